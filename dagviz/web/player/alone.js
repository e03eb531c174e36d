// @ts-check
// The player as a page of its own. With no Python to ask, it picks among the pictures that the page brought.

/** @import { PlayerOptions, SavedParts, SavedScene } from "./types.js" */
/** @import { ReadPart } from "./scene.js" */

import { unpacked } from "./icicle.js";
import { Player } from "./player.js";
import { readScene } from "./scene.js";

export const PHONE = 500; // pixels: any narrower window

/** @param {SavedParts[string]} part It is gzipped, unless it must stay readable in the file. */
export async function partText(part) {
  if (typeof part !== "string") return JSON.stringify(part);
  return new Response(
    new Blob([unpacked(part, Uint8Array)]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).text();
}

/** @param {{ scene: SavedScene, parts: SavedParts, options: PlayerOptions }} page */
export default async function start({ scene: { pictures, explanations }, parts, options }) {
  const decoded = new Map();
  /** @type {ReadPart} */
  const read = (name, decode = (data) => data) => {
    if (!decoded.has(name)) decoded.set(name, partText(parts[name]).then(JSON.parse).then(decode));
    return decoded.get(name);
  };
  /** @type {PlayerOptions & { layout?: string, unfold?: string | null }} What a link holds in the app. */
  const view = { ...options, listsCells: true };

  const wanted = () => {
    const { layout, unfold } = view;
    const layouts = pictures.find(([{ from }]) => innerWidth >= from) ?? pictures[0];
    const { index, unfolded } = layouts.find((each) => each.layout === layout) ?? layouts[0];
    return unfold ? (unfolded[""] ?? unfolded[unfold] ?? index) : index;
  };
  const show = async () => {
    const [name, unfolded] = [wanted(), Boolean(view.unfold)];
    const scene = await readScene(await read(name), read);
    if (name === wanted())
      player.load(scene, { ...view, unfolded, anchor: view.unfold, legible: view.legible || unfolded });
  };
  /** @param {object} change */
  const send = (change) => {
    Object.assign(view, change);
    show();
  };
  const [first, known] = await Promise.all([readScene(await read(wanted()), read), read(explanations)]);
  const player = new Player(document.getElementsByTagName("main")[0], first, { send });
  player.selection.explanations = known;
  addEventListener("resize", show);
  await show();
}

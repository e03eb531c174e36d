// @ts-check
// The player as a page of its own. With no Python to ask, it picks among the pictures that the page brought.

/** @import { Host, PlayerOptions, SavedParts, SavedScene, Size } from "./types.js" */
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
export default async function start({ scene: { pictures, phone, explanations }, parts, options }) {
  const decoded = new Map();
  /** @type {ReadPart} */
  const read = (name, decode = (data) => data) => {
    if (!decoded.has(name)) decoded.set(name, partText(parts[name]).then(JSON.parse).then(decode));
    return decoded.get(name);
  };
  let [picture, chosenAt] = [0, innerWidth];
  /** @type {PlayerOptions & { layout?: string, unfold?: string | null }} What a link holds in the app. */
  const view = { ...options, listsCells: true };

  const wanted = () => {
    const { layout, unfold } = view;
    if (phone && innerWidth < PHONE && layout !== "graph" && !unfold) return phone;
    const { index, unfolded } = pictures[picture].find((each) => each.layout === layout) ?? pictures[picture][0];
    return unfold ? (unfolded[""] ?? unfolded[unfold] ?? index) : index;
  };
  const show = async () => {
    const [name, unfolded] = [wanted(), Boolean(view.unfold)];
    const scene = await readScene(await read(name), read);
    if (name === wanted())
      player.load(scene, { ...view, unfolded, anchor: view.unfold, legible: view.legible || unfolded });
  };
  /** @type {Host} */
  const host = {
    send(change) {
      Object.assign(view, change);
      show();
    },
    onRoom({ width, height }) {
      /** @param {Size} size */
      const readable = (size) => Math.min(width / size.width, height / size.height) >= first.style.zoom.legible;
      const best = pictures.findIndex(([{ room }], k) => readable(room) || k === pictures.length - 1);
      // Another picture has another legend, which changes the room. So only a wider window brings back a larger one.
      if (best === picture || view.unfold || view.layout || (best < picture && innerWidth <= chosenAt)) return;
      [picture, chosenAt] = [best, innerWidth];
      requestAnimationFrame(show);
    },
  };
  const [first, known] = await Promise.all([readScene(await read(wanted()), read), read(explanations)]);
  const player = new Player(document.getElementsByTagName("main")[0], first, host);
  player.selection.explanations = known;
  addEventListener("resize", show);
  await show();
}

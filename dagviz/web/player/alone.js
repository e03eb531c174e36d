// @ts-check
// The player as a page of its own. With no Python to ask, it picks among the pictures that the page brought.

/** @import { PlayerOptions, SavedParts, SavedScene, Size } from "./types.js" */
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
  /** @type {string | null} The term whose fold is open. Only one is at a time. */
  let opened = null;
  let shown = "";
  /** @type {"graph" | "scale" | null} Until the user chooses, each picture has its own. */
  let chosen = null;

  const wanted = () => {
    if (phone && innerWidth < PHONE && chosen !== "graph" && opened === null) return phone;
    const { index, unfolded } = pictures[picture].find(({ layout }) => layout === chosen) ?? pictures[picture][0];
    return opened === null ? index : (unfolded[""] ?? unfolded[opened] ?? index);
  };
  const [first, known] = await Promise.all([readScene(await read(wanted()), read), read(explanations)]);
  const player = new Player(document.getElementsByTagName("main")[0], first);
  const show = async () => {
    const name = wanted();
    const scene = await readScene(await read(name), read);
    const folds = { unfolded: opened !== null, anchor: opened, legible: options.legible || opened !== null };
    shown = name;
    if (name === wanted()) player.load(scene, { ...options, ...folds, alone: true }, known);
  };
  player.send = ({ unfold = opened, layout = chosen }) => {
    if (unfold === opened && layout === chosen) return;
    [opened, chosen] = [unfold, layout];
    show();
  };
  player.onRoom = ({ width, height }) => {
    /** @param {Size} size */
    const readable = (size) => Math.min(width / size.width, height / size.height) >= first.style.zoom.legible;
    const best = pictures.findIndex(([{ room }], k) => readable(room) || k === pictures.length - 1);
    // Another picture has another legend, which changes the room. So only a wider window brings back a larger one.
    if (best === picture || opened !== null || chosen || (best < picture && innerWidth <= chosenAt)) return;
    [picture, chosenAt] = [best, innerWidth];
    requestAnimationFrame(show);
  };
  addEventListener("resize", () => wanted() !== shown && show());
  await show();
  return player;
}

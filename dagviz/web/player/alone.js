// @ts-check
// The player as a page of its own. With no Python to ask, it picks among the pictures that the page brought.

/** @import { PlayerOptions, SavedParts, SavedScene, Size } from "../types.js" */
/** @import { ReadPart } from "./scene.js" */

import { unpacked } from "./icicle.js";
import { Player } from "./player.js";
import { readScene } from "./scene.js";

const PHONE = 500; // pixels: any narrower window

/**
 * @param {SavedParts} parts
 * @returns {ReadPart}
 */
export function partReader(parts) {
  const read = new Map();
  return (name, decode = (data) => data) => {
    const part = parts[name];
    if (typeof part !== "string") return Promise.resolve(part);
    if (!read.has(name)) {
      const bytes = new Blob([unpacked(part, Uint8Array)]).stream();
      read.set(name, new Response(bytes.pipeThrough(new DecompressionStream("gzip"))).json().then(decode));
    }
    return read.get(name);
  };
}

/**
 * @param {Element} parent
 * @param {SavedScene} saved
 * @param {ReadPart} read
 * @param {PlayerOptions} options
 */
export async function standAlone(parent, { pictures, phone, explanations }, read, options) {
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
  const player = new Player(parent, first);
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
  addEventListener("resize", () => wanted() !== shown && show(), { signal: player.listening.signal });
  await show();
  return player;
}

/** @param {{ scene: SavedScene, parts: SavedParts, options: PlayerOptions }} page */
export default function start({ scene, parts, options }) {
  return standAlone(document.getElementsByTagName("main")[0], scene, partReader(parts), options);
}

// The player as a page of its own. With no Python to ask, it picks among the pictures that the page brought.

import { unpacked } from "./icicle.js";
import { Player } from "./player.js";

export function inflated(packed) {
  const bytes = new Blob([unpacked(packed, Uint8Array)]).stream();
  return new Response(bytes.pipeThrough(new DecompressionStream("gzip"))).json();
}

export function standAlone(parent, { scene, ...options }) {
  const player = new Player(parent);
  let [picture, opened, chosenAt] = [0, null, innerWidth];

  const show = async () => {
    const [{ parts, unfolded }, key] = [scene.pictures[picture], [picture, opened].join()];
    const packed = opened === null ? parts : (unfolded[""] ?? unfolded[opened]);
    const instead = packed && (await inflated(packed));
    if (key !== [picture, opened].join()) return;
    const folds = { unfolded: opened !== null, anchor: opened, legible: options.legible || opened !== null };
    player.load({ ...options, ...folds, scene: { ...scene, ...instead, key } });
  };
  // One fold is open at a time.
  player.send = ({ unfold }) => {
    if (unfold === undefined) return;
    opened = unfold;
    show();
  };
  player.onRoom = ({ width, height }) => {
    const readable = ({ size }) => Math.min(width / size[0], height / size[1]) >= scene.graph.scales[0];
    const best = scene.pictures.findIndex((each, k) => readable(each) || k === scene.pictures.length - 1);
    // Another picture has another legend, which changes the room. So only a wider window brings back a larger one.
    if (best === picture || opened !== null || (best < picture && innerWidth <= chosenAt)) return;
    [picture, chosenAt] = [best, innerWidth];
    requestAnimationFrame(show);
  };
  show();
  return player;
}

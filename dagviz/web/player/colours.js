// @ts-check
// How deep the fill of a box or a cell is.

/** @import { Cells } from "./icicle.js" */
/** @import { Player } from "./player.js" */

/**
 * Return how far a term's score lies from its mean over all panels, at the step that is shown.
 * @param {Player} player
 * @param {number} node
 * @param {number} score
 */
export function fromMean({ panels }, node, score) {
  let sum = 0;
  for (const { map } of panels) sum += map?.cells.score[node] ?? score;
  return score - sum / panels.length;
}

/**
 * Return how deep a term's colour is, from −1 to 1, on the scale that drawing/colours.py defines.
 * @param {Player} player
 * @param {Cells | undefined} cells Without a map, the colour is always the score.
 * @param {number} node
 * @param {number} score
 */
export function tint(player, cells, node, score) {
  if (player.colour === "score" || !cells) return score;
  const { full, power } = player.scene.style.scale;
  const difference = (player.colour === "change" ? score - cells.flat[node] : fromMean(player, node, score)) || 0;
  return Math.sign(difference) * Math.min(Math.abs(difference) / full, 1) ** power;
}

// @ts-check
// A cell of the map in words.

/** @import { Cells } from "./icicle.js" */
/** @import { Player } from "./player.js" */

import { fromMean } from "./colours.js";

/**
 * Return the name, and then a line for each fact.
 * @param {Player} player
 * @param {Cells} cells
 * @param {number} node
 */
export function cellInWords(player, cells, node) {
  const { scene, terms } = player;
  const { strict, rules } = scene.style;
  // Python has chosen the decimals, as it does for a table's row. Halves go up, as they do there.
  const decimals = cells.decimals[node];
  /** @param {number} number */
  const written = (number) => (number + Math.min(strict, 10 ** -(decimals + 2))).toFixed(decimals);
  const [score, flat, gap] = [cells.score[node], cells.flat[node], written(cells.gap[node])];
  const was = Math.abs(score - flat) > strict ? `${written(flat)} → ` : "";
  const id = terms.id(node) === terms.name(node) ? "" : `${terms.id(node)} · `;
  const [rule, apart] = [rules[cells.rule[node]], fromMean(player, node, score)];
  const distance = written(Math.abs(apart));
  return [
    terms.name(node),
    `${id}level ${scene.map?.level[node]} · ${cells.absent.has(node) ? "no score here" : was + written(score)}`,
    rule && (rule === "enforced" ? `no longer outscores a parent; it did by ${gap}` : `outscores a parent by ${gap}`),
    Number(distance) > 0 && `${distance} ${apart > 0 ? "above" : "below"} the methods’ mean`,
  ].filter(Boolean);
}

// @ts-check
// The fill of a box or a cell, and the theme's colours for a canvas.

/** @import { Cells } from "./icicle.js" */
/** @import { Player } from "./player.js" */

import { html } from "../dom.js";

const NAMES = ["paper", "ink", "quiet", "cell", "high", "below", "band", "flow", "bad", "good", "accent"];
NAMES.push("up", "up-band", "down", "down-band");
const SHADES = 32;

/** @typedef {Record<string, string>} Colours By their names in colours.css. */

/**
 * Return how far a term's score lies from its mean over all panels, at the step that is shown.
 * @param {Player} player
 * @param {number} node
 * @param {number} score
 */
export function fromMean({ panels }, node, score) {
  let sum = 0;
  for (const { map } of panels) sum += map?.cells?.score[node] ?? score;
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

export class Palette {
  /** @type {{ colours: Colours, fill: (tint: number) => string } | null} */
  known = null;

  /**
   * A canvas cannot use CSS variables, so it reads them off probes. Their transitions tell of a new theme.
   * @param {() => void} onChange
   */
  constructor(onChange) {
    const probes = NAMES.map((name) => html("i", { style: `color: var(--${name}); transition: color 1ms` }));
    this.element = html("div", { class: "definitions" }, probes);
    probes[0].addEventListener("transitionend", () => {
      this.known = null;
      onChange();
    });
  }

  get theme() {
    this.known ??= this.read();
    return this.known;
  }

  read() {
    const colours = Object.fromEntries(
      NAMES.map((name, k) => [name, getComputedStyle(this.element.children[k]).color]),
    );
    const [cell, high, below] = ["cell", "high", "below"].map((name) =>
      colours[name].split(/\D+/, 4).slice(1).map(Number),
    );
    const ramp = Array.from({ length: 2 * SHADES + 1 }, (_, k) => {
      const [end, share] = [k < SHADES ? below : high, Math.abs(k / SHADES - 1)];
      return `rgb(${cell.map((from, part) => Math.round(from + (end[part] - from) * share))})`;
    });
    return { colours, fill: (/** @type {number} */ value) => ramp[Math.round((value + 1) * SHADES)] };
  }
}

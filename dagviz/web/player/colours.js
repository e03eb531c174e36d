// The fill of a box or a cell, on the scale of colours.py, and the theme's colours for a canvas.

import { html } from "../dom.js";

const NAMES = ["paper", "ink", "quiet", "cell", "high", "below", "band", "flow", "bad", "good", "accent"];
const SHADES = 32;

/** From −1 to 1. `cells` is null when there is no map, and the colour is then always the score. */
export function tint(colour, cells, node, score) {
  if (colour === "score") return score;
  const difference = (colour === "change" ? score - cells.flat[node] : cells.fromMean[node]) || 0;
  return Math.sign(difference) * Math.sqrt(Math.min(Math.abs(difference) / cells.full, 1));
}

export class Palette {
  /** A canvas cannot use CSS variables, so it reads them off probes. Their transitions tell of a new theme. */
  constructor(onChange) {
    const probes = NAMES.map((name) => html("i", { style: `color: var(--${name}); transition: color 1ms` }));
    this.element = html("div", { class: "definitions" }, probes);
    probes[0].addEventListener("transitionend", () => {
      this.known = null;
      onChange();
    });
  }

  get colours() {
    this.known ??= this.read();
    return this.known;
  }

  read() {
    const colours = Object.fromEntries(
      NAMES.map((name, k) => [name, getComputedStyle(this.element.children[k]).color]),
    );
    const [cell, high, below] = ["cell", "high", "below"].map((name) => colours[name].match(/\d+/g).map(Number));
    const ramp = Array.from({ length: 2 * SHADES + 1 }, (_, k) => {
      const [end, share] = [k < SHADES ? below : high, Math.abs(k / SHADES - 1)];
      return `rgb(${cell.map((from, part) => Math.round(from + (end[part] - from) * share))})`;
    });
    return { ...colours, fill: (value) => ramp[Math.round((value + 1) * SHADES)] };
  }
}

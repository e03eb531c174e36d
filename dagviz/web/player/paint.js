// @ts-check
// Drawing the map on canvases: thousands of SVG elements could not keep up with the steps.

/** @import { Step, Style } from "./types.js" */
/** @import { Cell, Geometry } from "./geometry.js" */
/** @import { Cells } from "./icicle.js" */
/** @import { Selection } from "./selection.js" */
/** @import { Terms } from "./terms.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

import { NAMED_ROW } from "./geometry.js";

const COLOURS = "paper ink quiet cell high below band flow bad good accent up up-band down down-band".split(" ");
const SHADES = 32; // on each side of 0
/** @type {Record<string, string>} */
const ARROWS = { up: "↑", down: "↓" };

export class Painter {
  /** @type {Record<string, string>} By their names in colours.css. */
  colours = {};

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Geometry} geometry
   * @param {Style} style
   * @param {Terms} terms
   */
  constructor(canvas, geometry, style, terms) {
    this.geometry = geometry;
    this.style = style;
    // A pen cannot use CSS variables, so the canvas wears each colour in turn.
    for (const name of COLOURS) {
      canvas.style.color = `var(--${name})`;
      this.colours[name] = getComputedStyle(canvas).color;
    }
    const [cell, high, below] = ["cell", "high", "below"].map((name) => this.colours[name].split(/\D+/, 4).slice(1));
    this.ramp = Array.from({ length: 2 * SHADES + 1 }, (_, k) => {
      const [end, share] = [k < SHADES ? below : high, Math.abs(k / SHADES - 1)];
      return `rgb(${cell.map((from, part) => Math.round(Number(from) * (1 - share) + Number(end[part]) * share))})`;
    });
    this.pen = this.cleared(canvas);
    this.labels = this.cellLabels(terms);
  }

  /** @param {HTMLCanvasElement} canvas */
  cleared(canvas) {
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    const [width, height] = [this.geometry.width, this.geometry.height].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.geometry.width, this.geometry.height);
    const font = `${this.style.sizes.font}px "dagviz Sans", sans-serif`;
    return Object.assign(pen, { font, textBaseline: "middle", lineJoin: "round" });
  }

  /** @type {(from: HTMLCanvasElement, to: HTMLCanvasElement) => void} */
  copy(from, to) {
    this.cleared(to).drawImage(from, 0, 0, this.geometry.width, this.geometry.height);
  }

  /**
   * Return the cells that get a label, by its text: as many whole words of a name as fit. No two get the same.
   * @type {(terms: Terms) => Map<string, Cell>}
   */
  cellLabels(terms) {
    const [{ sizes, commonStart }, labels] = [this.style, new Map()];
    for (const cell of this.geometry.rows.flat()) {
      if (cell.width < sizes.named || cell.height < NAMED_ROW - 1) continue;
      const name = terms.name(cell.node);
      const room = cell.width - 2 * sizes.padding - (terms.drawn.has(cell.node) ? sizes.dotRoom : 0);
      const words = name.replace(new RegExp(commonStart), "…").split(" ");
      const starts = words.map((_, left) => words.slice(0, words.length - left).join(" ") + (left ? "…" : ""));
      const text = [name, ...starts.filter((each) => /\p{L}{3}/u.test(each))].find(
        (each) => this.pen.measureText(each).width <= room,
      );
      if (text && !labels.has(text)) labels.set(text, cell);
    }
    return labels;
  }

  /** @type {(row: number, ground: string, cells: Cells, tintOf: (node: number) => number) => void} */
  paintRow(row, ground, cells, tintOf) {
    const [{ pen, geometry, colours }, [top, height]] = [this, this.geometry.strip(row)];
    pen.save();
    pen.beginPath();
    pen.rect(0, top, geometry.width, Math.max(height, 1));
    pen.clip();
    pen.fillStyle = colours[ground] ?? colours.band;
    pen.fill();
    this.fills(pen, geometry.rows[row], tintOf);
    this.bars(pen, geometry.rows[row], cells);
    Object.assign(pen, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 2 });
    for (const [text, { node, x, y, height }] of this.labels) {
      if (geometry.icicle.rowOf(node) !== row) continue;
      const [left, middle] = [Math.round(x + this.style.sizes.padding), Math.round(y + height / 2 + 0.5)];
      if (cells.gap[node] * height > height / 2 - 4) pen.strokeText(text, left, middle); // a bar reaches the letters
      pen.fillText(text, left, middle);
    }
    pen.restore();
  }

  /** @type {(pen: Pen, row: Cell[], tintOf: (node: number) => number) => void} */
  fills(pen, row, tintOf) {
    /** @type {(x: number, width: number, tint: number) => void} */
    const fill = (x, width, tint) => {
      pen.fillStyle = this.ramp[Math.round((tint + 1) * SHADES)];
      pen.fillRect(x, row[0].y, width, row[0].height);
    };
    // Many cells share a pixel, which shows the deepest colour among them.
    const slivers = new Map();
    for (const { node, x, width } of row) {
      const [tint, pixel] = [tintOf(node), Math.floor(x + width / 2)];
      if (width >= 1) fill(x, width, tint);
      else if (!(Math.abs(slivers.get(pixel)) >= Math.abs(tint))) slivers.set(pixel, tint);
    }
    for (const [pixel, tint] of slivers) fill(pixel, 1, tint);
  }

  /**
   * A violation hangs from the top of its cell. Once repaired it rests on the bottom, so colour is not the only sign.
   * @type {(pen: Pen, row: Cell[], cells: Cells) => void}
   */
  bars(pen, row, { rule, gap }) {
    const { rules, notable, sizes } = this.style;
    const [enforcedRule, leastWidth] = [rules.indexOf("enforced"), this.geometry.isNarrow ? 1 : sizes.barWidth];
    for (const enforced of [true, false]) {
      pen.fillStyle = enforced ? this.colours.good : this.colours.bad;
      // Thousands of thin cells can share a row. A bar is left out where a higher one covers its pixel already.
      let [pixel, covered] = [-1, 0];
      for (const { node, x, y, width, height } of row) {
        if (!rule[node] || (rule[node] === enforcedRule) !== enforced) continue;
        const isNotable = gap[node] > notable;
        const bar = Math.max(gap[node] * height, isNotable ? Math.ceil(Math.min(sizes.barHeight, height / 2)) : 0);
        if (width < 1 && Math.floor(x) === pixel && bar <= covered) continue;
        if (isNotable) [pixel, covered] = [Math.floor(x), bar];
        pen.fillRect(x, enforced ? y + height - bar : y, Math.max(width, isNotable ? leastWidth : 0), bar);
      }
    }
  }

  /** @type {(canvas: HTMLCanvasElement, step: Step, selection: Selection, drawn: Set<number>) => void} */
  paintMarks(canvas, step, { node, hovered, hits }, drawn) {
    const pen = this.cleared(canvas);
    if (hits) this.hits(pen, hits);
    this.dots(pen, drawn);
    this.levels(pen, step);
    if (node !== null && node >= 0) this.selected(pen, node);
    if (hovered !== null && hovered >= 0) this.outline(pen, hovered, this.colours.accent);
  }

  /**
   * The levels' numbers, as many as have room. The level at work always has its number, and a frame.
   * @type {(pen: Pen, step: Step) => void}
   */
  levels(pen, { band, kind }) {
    const [{ icicle, tops, isNarrow, width }, { colours }] = [this.geometry, this];
    const middles = icicle.rows.map((_, row) => (tops[row] + tops[row + 1]) / 2);
    const atWork = band && band.first === band.last ? band.first - icicle.top : -1;
    let free = 0;
    for (const [row, middle] of middles.entries()) {
      if (row !== atWork && (middle < free || Math.abs(middle - middles[atWork]) < 10)) continue;
      free = middle + 10.5;
      pen.fillStyle = row === atWork ? colours.ink : colours.quiet;
      const arrow = (row === atWork && ARROWS[kind]) || "";
      pen.fillText(`${isNarrow ? "" : "level "}${row + icicle.top}${arrow}`, 3, middle);
    }
    if (atWork < 0) return;
    const [top, height] = this.geometry.strip(atWork);
    Object.assign(pen, { strokeStyle: colours[kind] ?? colours.flow, lineWidth: 2 });
    pen.strokeRect(1, top, width - 2, height + 1);
  }

  /** @type {(pen: Pen, drawn: Set<number>) => void} On the terms that the graph draws. */
  dots(pen, drawn) {
    const { dot, dotInset } = this.style.sizes;
    Object.assign(pen, { fillStyle: this.colours.ink, strokeStyle: this.colours.paper, lineWidth: 2 });
    for (const { x, y, width, height } of Array.from(drawn, (node) => this.geometry.cell(node))) {
      if (!(width > 0)) continue;
      pen.beginPath();
      pen.arc(x + width - Math.min(width / 2, dotInset), y + height / 2, dot, 0, 2 * Math.PI);
      pen.stroke();
      pen.fill();
    }
  }

  /** @type {(pen: Pen, hits: number[]) => void} Everything but the hits goes behind a veil. */
  hits(pen, hits) {
    const { geometry, colours } = this;
    Object.assign(pen, { fillStyle: colours.paper, globalAlpha: 0.72 });
    pen.fillRect(geometry.gutter, 0, geometry.width, geometry.height);
    Object.assign(pen, { fillStyle: colours.accent, strokeStyle: colours.accent, lineWidth: 1.5, globalAlpha: 1 });
    for (const { x, y, width, height } of hits.map((node) => geometry.cell(node))) {
      if (width > 6) {
        pen.clearRect(x, y, width, height);
        pen.strokeRect(x, y, width, height);
      } else if (width > 0) {
        pen.fillRect(x, y, Math.max(width, 2), height);
      }
    }
  }

  /** @type {(pen: Pen, node: number) => void} A term sits under one parent only, so lines lead to them all. */
  selected(pen, node) {
    const [{ geometry, colours }, { x, y, width }] = [this, this.geometry.cell(node)];
    for (const parent of geometry.icicle.parents[node]) {
      const above = geometry.cell(parent);
      Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 1 });
      pen.beginPath();
      pen.moveTo(x + width / 2, y);
      pen.lineTo(Math.min(Math.max(x + width / 2, above.x), above.x + above.width), above.y + above.height);
      if (width > 0) pen.stroke();
      this.outline(pen, parent, colours.flow, colours.ink);
    }
    this.outline(pen, node, colours.ink);
  }

  /** @type {(pen: Pen, node: number, colour: string, rim?: string) => void} It lies outside the cell and its name. */
  outline(pen, node, colour, rim = this.colours.paper) {
    const { x, y, width, height } = this.geometry.cell(node);
    if (width <= 0) return;
    const spare = Math.max(3 - width, 0) / 2;
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
    pen.strokeRect(x - spare - 1, y - 1, width + 2 * spare + 2, height + 2);
    Object.assign(pen, { strokeStyle: rim, lineWidth: 1 });
    pen.strokeRect(x - spare - 2.5, y - 2.5, width + 2 * spare + 5, height + 5);
  }
}

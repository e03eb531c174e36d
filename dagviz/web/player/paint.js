// @ts-check
// Drawing the map on canvases: thousands of SVG elements could not keep up with the steps.

/** @import { MapSizes, Size, Step, Style } from "./types.js" */
/** @import { Colours } from "./colours.js" */
/** @import { Cell, Geometry } from "./geometry.js" */
/** @import { Cells } from "./icicle.js" */
/** @import { Terms } from "./terms.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

import { NAMED_ROW } from "./geometry.js";

/** @type {Record<string, string>} */
const ARROWS = { up: "↑", down: "↓" };
/** @param {MapSizes} sizes */
const font = (sizes) => `${sizes.font}px "dagviz Sans", sans-serif`;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Size} size
 */
export function cleared(canvas, { width, height }) {
  const size = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== size[0] || canvas.height !== size[1]) {
    [canvas.width, canvas.height] = size;
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return Object.assign(pen, { textBaseline: "middle", textAlign: "left", lineJoin: "round" });
}

/**
 * The levels' numbers, as many as have room, and always that of the level at work.
 * @type {(pen: Pen, geometry: Geometry, colours: Colours, step?: Step) => void}
 */
export function paintLevels(pen, { icicle, tops, isNarrow, sizes }, colours, step) {
  const { band, kind = "" } = step ?? {};
  const middles = icicle.rows.map((_, row) => (tops[row] + tops[row + 1]) / 2);
  const atWork = band && band.first === band.last ? middles[band.first - icicle.top] : Number.NaN;
  let free = 0;
  pen.font = font(sizes);
  middles.forEach((middle, row) => {
    if (middle !== atWork && (middle < free || Math.abs(middle - atWork) < 10)) return;
    free = middle + 10.5;
    pen.fillStyle = middle === atWork ? colours.ink : colours.quiet;
    const arrow = (middle === atWork && ARROWS[kind]) || "";
    pen.fillText(`${isNarrow ? "" : "level "}${row + icicle.top}${arrow}`, 3, middle);
  });
}

/**
 * @param {Pen} pen
 * @param {Cell[]} seen One row, from left to right.
 * @param {(tint: number) => string} fill
 * @param {(node: number) => number} tintOf
 */
export function paintCells(pen, seen, fill, tintOf) {
  // Many cells share a pixel, which shows the deepest colour among them.
  const slivers = new Map();
  for (const { node, x, y, width, height } of seen) {
    const value = tintOf(node);
    const pixel = Math.floor(x + width / 2);
    if (width >= 1) {
      pen.fillStyle = fill(value);
      pen.fillRect(x, y, width, height);
    } else if (!(Math.abs(slivers.get(pixel)) >= Math.abs(value))) {
      slivers.set(pixel, value);
    }
  }
  for (const [pixel, value] of slivers) {
    pen.fillStyle = fill(value);
    pen.fillRect(pixel, seen[0].y, 1, seen[0].height);
  }
}

/**
 * A violation hangs from the top of its cell. Once enforced it rests on the bottom: not only colour tells.
 * @param {Pen} pen
 * @param {Cell[]} seen One row, from left to right.
 * @param {Colours} colours
 * @param {Cells} cells
 * @param {Style} style
 * @param {boolean} isNarrow
 */
export function paintBars(pen, seen, colours, { rule, gap }, { rules, notable, sizes }, isNarrow) {
  const [enforcedRule, leastWidth] = [rules.indexOf("enforced"), isNarrow ? 1 : sizes.barWidth];
  for (const enforced of [true, false]) {
    pen.fillStyle = enforced ? colours.good : colours.bad;
    // Thousands of thin cells can share a row. A bar is left out where a higher one covers its pixel already.
    let [pixel, covered] = [-1, 0];
    for (const { node, x, y, width, height } of seen) {
      if (!rule[node] || (rule[node] === enforcedRule) !== enforced) continue;
      const isNotable = gap[node] > notable;
      const bar = Math.max(gap[node] * height, isNotable ? Math.ceil(Math.min(sizes.barHeight, height / 2)) : 0);
      if (width < 1 && Math.floor(x) === pixel && bar <= covered) continue;
      if (isNotable) [pixel, covered] = [Math.floor(x), bar];
      pen.fillRect(x, enforced ? y + height - bar : y, Math.max(width, isNotable ? leastWidth : 0), bar);
    }
  }
}

/**
 * Return the cells' labels, by node: as many whole words of a name as fit. No two cells get the same label.
 * @type {(pen: Pen, geometry: Geometry, style: Style, terms: Terms) => Map<number, string>}
 */
export function cellLabels(pen, geometry, { sizes, commonStart }, terms) {
  const [common, byText] = [new RegExp(commonStart), new Map()];
  pen.font = font(sizes);
  for (const { node, width, height } of geometry.icicle.rows.flatMap((_, row) => geometry.seen(row))) {
    if (width < sizes.named || height < NAMED_ROW - 1) continue;
    const [name, room] = [terms.name(node), width - 2 * sizes.padding - (terms.drawn.has(node) ? sizes.dotRoom : 0)];
    const words = name.replace(common, "…").split(" ");
    const starts = words.map((_, left) => words.slice(0, words.length - left).join(" ") + (left ? "…" : ""));
    const text = [name, ...starts.filter((each) => /\p{L}{3}/u.test(each))].find(
      (each) => pen.measureText(each).width <= room,
    );
    if (text && !byText.has(text)) byText.set(text, node);
  }
  return new Map(Array.from(byText, ([text, node]) => [node, text]));
}

/**
 * @param {Pen} pen
 * @param {Cell[]} seen
 * @param {Colours} colours
 * @param {MapSizes} sizes
 * @param {Map<number, string>} labels
 * @param {Float32Array} gaps
 */
export function paintNames(pen, seen, colours, sizes, labels, gaps) {
  Object.assign(pen, { font: font(sizes), fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 2 });
  for (const { node, x, y, height } of seen) {
    const text = labels.get(node);
    if (!text) continue;
    const [left, middle] = [Math.round(x + sizes.padding), Math.round(y + height / 2 + 0.5)];
    if (gaps[node] * height > height / 2 - 4) pen.strokeText(text, left, middle); // a bar reaches the letters
    pen.fillText(text, left, middle);
  }
}

/**
 * On the terms that the graph draws.
 * @type {(pen: Pen, geometry: Geometry, colours: Colours, drawn: Set<number>) => void}
 */
export function paintDots(pen, geometry, colours, drawn) {
  const { dot, dotInset } = geometry.sizes;
  Object.assign(pen, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 2 });
  for (const { x, y, width, height } of Array.from(drawn, (node) => geometry.cell(node))) {
    if (!(width > 0)) continue;
    pen.beginPath();
    pen.arc(x + width - Math.min(width / 2, dotInset), y + height / 2, dot, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
  }
}

/** @type {(pen: Pen, geometry: Geometry, colours: Colours, step?: Step) => void} */
export function paintBand(pen, geometry, colours, step) {
  const { band, kind = "" } = step ?? {};
  if (!band || band.first !== band.last || band.first < geometry.icicle.top) return;
  const [top, height] = geometry.strip(band.first - geometry.icicle.top);
  Object.assign(pen, { strokeStyle: colours[kind] ?? colours.flow, lineWidth: 2 });
  pen.strokeRect(1, top, geometry.width - 2, height + 1);
}

/**
 * Everything but the hits goes behind a veil.
 * @type {(pen: Pen, geometry: Geometry, colours: Colours, hits: number[]) => void}
 */
export function paintHits(pen, geometry, colours, hits) {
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

/** @type {(pen: Pen, geometry: Geometry, node: number, colour: string, ground: string) => void} */
export function paintOutline(pen, geometry, node, colour, ground) {
  const { x, y, width, height } = geometry.cell(node);
  if (width <= 0) return;
  const spare = Math.max(3 - width, 0) / 2;
  // Both lines lie outside the cell, whose name needs all its height.
  /** @type {(strokeStyle: string, lineWidth: number, away: number) => void} */
  const ring = (strokeStyle, lineWidth, away) => {
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.strokeRect(x - spare - away, y - away, width + 2 * (spare + away), height + 2 * away);
  };
  ring(colour, 2, 1);
  ring(ground, 1, 2.5);
}

/**
 * A term sits under one parent only, so lines lead to them all.
 * @type {(pen: Pen, geometry: Geometry, colours: Colours, node: number) => void}
 */
export function paintParents(pen, geometry, colours, node) {
  const { x, y, width } = geometry.cell(node);
  for (const parent of geometry.icicle.parentsOf(node)) {
    const above = geometry.cell(parent);
    Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 1 });
    pen.beginPath();
    pen.moveTo(x + width / 2, y);
    pen.lineTo(Math.min(Math.max(x + width / 2, above.x), above.x + above.width), above.y + above.height);
    if (width > 0) pen.stroke();
    paintOutline(pen, geometry, parent, colours.flow, colours.ink);
  }
}

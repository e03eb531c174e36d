// Drawing the map on canvases: thousands of SVG elements could not keep up with the steps.

const NAMED_ROW = 13; // pixels: the least height and width that hold a name
const NAMED_WIDTH = 34;
const THIN_ROW = 5;
const TALLEST_ROW = 44;
const LEAST_BAR = 3; // the height of a notable gap's bar
const FONT = '11px "dagviz Sans", sans-serif';

/** From the map's own places to the pixels of one canvas. */
export class Geometry {
  constructor(icicle, zoom, width, height) {
    Object.assign(this, { icicle, width, height, rows: [] });
    this.gutter = width > 600 ? 54 : 22;
    [this.from, this.to] = zoom.shown;
    this.stretch = (width - this.gutter) / (this.to - this.from);
    this.tops = [4];
    const first = zoom.branch === null ? 0 : icicle.rowOf(zoom.branch);
    for (const each of rowHeights(icicle.rows.length, height - 6, first)) this.tops.push(this.tops.at(-1) + each);
  }

  /** x, y, width and height, cut off at the sides. The width is not positive for a cell that is out of sight. */
  cell(node) {
    const [left, row] = [this.icicle.left[node] - this.from, this.icicle.rowOf(node)];
    const x = Math.max(left, 0) * this.stretch;
    const width = Math.min(left + this.icicle.width[node], this.to - this.from) * this.stretch - x;
    const [top, height] = this.strip(row);
    const seam = Number(height > 3);
    return [this.gutter + x, top + seam, width > 3 ? width - 1 : width, Math.max(height - seam, 1)];
  }

  /** The cells of a row that are in sight, each as its node and its rectangle. */
  seen(row) {
    this.rows[row] ??= this.icicle.between(row, this.from, this.to).map((node) => [node, ...this.cell(node)]);
    return this.rows[row];
  }

  /** A row's top and height, with the seam above it. */
  strip(row) {
    const [top, bottom] = [this.tops[row], this.tops[row + 1]].map(Math.round);
    return [top - 1, bottom - top];
  }

  placeAt(x) {
    return this.from + (x - this.gutter) / this.stretch;
  }

  rowAt(y) {
    return this.tops.findIndex((top) => top > y) - 1;
  }
}

/** Where not all rows can be high enough for names, those from `first` down get the room. */
function rowHeights(count, room, first) {
  if (room / count >= NAMED_ROW || room / count <= THIN_ROW)
    return Array(count).fill(Math.min(room / count, TALLEST_ROW));
  const named = Math.floor((room - count * THIN_ROW) / (NAMED_ROW - THIN_ROW));
  const [start, rest] = [Math.min(first, count - named), (room - named * NAMED_ROW) / (count - named)];
  return Array.from({ length: count }, (_, row) => (row >= start && row < start + named ? NAMED_ROW : rest));
}

export function cleared(canvas, { width, height }) {
  const size = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== size[0] || canvas.height !== size[1]) {
    [canvas.width, canvas.height] = size;
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return Object.assign(pen, { font: FONT, textBaseline: "middle", textAlign: "left", lineJoin: "round" });
}

/** The levels' numbers, as many as have room, and always that of the level at work. */
export function paintLevels(pen, { icicle, tops, gutter }, colours, [first, last]) {
  const middles = icicle.rows.map((_, row) => (tops[row] + tops[row + 1]) / 2);
  const atWork = first === last ? middles[first - icicle.top] : undefined;
  let free = 0;
  middles.forEach((middle, row) => {
    if (middle !== atWork && (middle < free || Math.abs(middle - atWork) < 10)) return;
    free = middle + 10.5;
    pen.fillStyle = middle === atWork ? colours.ink : colours.quiet;
    pen.fillText(`${gutter > 40 ? "level " : ""}${row + icicle.top}`, 5, middle);
  });
}

export function paintCells(pen, seen, colours, tintOf) {
  // Many cells share a pixel, which shows the deepest colour among them.
  const slivers = new Map();
  for (const [node, x, y, width, height] of seen) {
    const [value, pixel] = [tintOf(node), Math.floor(x + width / 2)];
    if (width >= 1) {
      pen.fillStyle = colours.fill(value);
      pen.fillRect(x, y, width, height);
    } else if (!(Math.abs(slivers.get(pixel)) >= Math.abs(value))) {
      slivers.set(pixel, value);
    }
  }
  for (const [pixel, value] of slivers) {
    pen.fillStyle = colours.fill(value);
    pen.fillRect(pixel, seen[0][2], 1, seen[0][4]);
  }
}

/** A violation hangs from the top of its cell. Once enforced it rests on the bottom: not only colour tells. */
export function paintBars(pen, seen, colours, cells, leastWidth) {
  for (const enforced of [true, false]) {
    pen.fillStyle = enforced ? colours.good : colours.bad;
    for (const [node, x, y, width, height] of seen) {
      if (!cells.rule[node] || (cells.rule[node] === cells.enforced) !== enforced) continue;
      const [wide, high] = cells.gap[node] > cells.notable ? [leastWidth, Math.min(LEAST_BAR, height / 2)] : [0, 0];
      const bar = Math.max(cells.gap[node] * height, Math.ceil(high));
      pen.fillRect(x, enforced ? y + height - bar : y, Math.max(width, wide), bar);
    }
  }
}

export function paintNames(pen, seen, colours, nameOf, drawn, gaps) {
  Object.assign(pen, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 2 });
  for (const [node, x, y, width, height] of seen) {
    if (width < NAMED_WIDTH || height < NAMED_ROW - 1) continue;
    const text = clipped(pen, nameOf(node), width - (drawn.has(node) ? 13 : 6));
    const place = [Math.round(x + 3), Math.round(y + height / 2 + 0.5)];
    if (gaps[node] * height > height / 2 - 4) pen.strokeText(text, ...place); // a bar reaches the letters
    pen.fillText(text, ...place);
  }
}

/** On the terms that the graph draws. */
export function paintDots(pen, geometry, colours, drawn) {
  Object.assign(pen, { fillStyle: colours.ink, strokeStyle: colours.paper, lineWidth: 2 });
  for (const [x, y, width, height] of Array.from(drawn, (node) => geometry.cell(node))) {
    if (!(width > 0)) continue;
    pen.beginPath();
    pen.arc(x + width - Math.min(width / 2, 5), y + height / 2, 2.2, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
  }
}

function clipped(pen, text, width) {
  if (pen.measureText(text).width <= width) return text;
  let end = Math.min(text.length, Math.ceil(width / 4));
  while (end && pen.measureText(`${text.slice(0, end)}…`).width > width) end--;
  return `${text.slice(0, end).trimEnd()}…`;
}

export function paintBand(pen, geometry, colours, [first, last]) {
  if (first !== last || first < geometry.icicle.top) return;
  const [top, height] = geometry.strip(first - geometry.icicle.top);
  Object.assign(pen, { strokeStyle: colours.flow, lineWidth: 2 });
  pen.strokeRect(1, top, geometry.width - 2, height + 1);
}

/** Everything but the hits goes behind a veil. */
export function paintHits(pen, geometry, colours, hits) {
  Object.assign(pen, { fillStyle: colours.paper, globalAlpha: 0.72 });
  pen.fillRect(geometry.gutter, 0, geometry.width, geometry.height);
  Object.assign(pen, { fillStyle: colours.accent, strokeStyle: colours.accent, lineWidth: 1.5, globalAlpha: 1 });
  for (const [x, y, width, height] of hits.map((node) => geometry.cell(node))) {
    if (width > 6) {
      pen.clearRect(x, y, width, height);
      pen.strokeRect(x, y, width, height);
    } else if (width > 0) {
      pen.fillRect(x, y, Math.max(width, 2), height);
    }
  }
}

export function paintOutline(pen, geometry, node, colour, ground) {
  const [x, y, width, height] = geometry.cell(node);
  if (width <= 0) return;
  const spare = Math.max(3 - width, 0) / 2;
  // Both lines lie outside the cell, whose name needs all its height.
  const ring = (strokeStyle, lineWidth, away) => {
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.strokeRect(x - spare - away, y - away, width + 2 * (spare + away), height + 2 * away);
  };
  ring(colour, 2, 1);
  ring(ground, 1, 2.5);
}

/** A term sits under one parent only, so lines lead to them all. */
export function paintParents(pen, geometry, colours, node) {
  const [x, y, width] = geometry.cell(node);
  for (const parent of geometry.icicle.parentsOf(node)) {
    const [left, top, wide, high] = geometry.cell(parent);
    Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 1 });
    pen.beginPath();
    pen.moveTo(x + width / 2, y);
    pen.lineTo(Math.min(Math.max(x + width / 2, left), left + wide), top + high);
    if (width > 0) pen.stroke();
    paintOutline(pen, geometry, parent, colours.flow, colours.ink);
  }
}

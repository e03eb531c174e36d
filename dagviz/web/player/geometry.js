// @ts-check
// From the map's own places to the pixels of one canvas.

/** @import { MapSizes, Size } from "./types.js" */
/** @import { Branch } from "./branch.js" */
/** @typedef {{ node: number, x: number, y: number, width: number, height: number }} Cell */

// These have no counterpart in a still picture, whose rows are all alike and whose map is never narrow.
export const NAMED_ROW = 13; // pixels: the least height that holds a name
const THIN_ROW = 5;
const TALLEST_ROW = 44;
const NARROW_MAP = 600;
const NARROW_GUTTER = 22;

export class Geometry {
  tops = [4];

  /**
   * @param {Branch} branch
   * @param {Size} size
   * @param {MapSizes} sizes
   */
  constructor({ icicle, shown, node }, { width, height }, sizes) {
    this.icicle = icicle;
    this.width = width;
    this.height = height;
    this.sizes = sizes;
    this.isNarrow = width <= NARROW_MAP;
    this.gutter = this.isNarrow ? NARROW_GUTTER : sizes.gutter;
    this.from = shown[0];
    this.to = shown[1];
    this.stretch = (width - this.gutter) / (this.to - this.from);
    const first = node === null ? 0 : icicle.rowOf(node);
    for (const [row, each] of rowHeights(icicle.rows.length, height - 6, first).entries()) {
      this.tops.push(this.tops[row] + each);
    }
    /** @type {Cell[][]} The cells that are in sight. */
    this.rows = icicle.rows.map((row) => row.map((each) => this.cell(each)).filter((cell) => cell.width > 0));
  }

  /**
   * Return a cell, cut off at the sides. Its width is not positive if it is out of sight.
   * @param {number} node
   * @returns {Cell}
   */
  cell(node) {
    const left = this.icicle.left[node] - this.from;
    const x = Math.max(left, 0) * this.stretch;
    const width = Math.min(left + this.icicle.width[node], this.to - this.from) * this.stretch - x;
    const [top, height] = this.strip(this.icicle.rowOf(node));
    const [beside, above] = [Number(width > this.sizes.seam), Number(height > this.sizes.seam)];
    return { node, x: this.gutter + x, y: top + above, width: width - beside, height: Math.max(height - above, 1) };
  }

  /**
   * Return a row's top and height, with the seam above it.
   * @param {number} row
   */
  strip(row) {
    const top = Math.round(this.tops[row]);
    return [top - 1, Math.round(this.tops[row + 1]) - top];
  }

  /** @param {number} y */
  rowAt(y) {
    return this.tops.findIndex((top) => top > y) - 1;
  }
}

/**
 * Where not all rows can be high enough for names, those from `first` down get the room.
 * @type {(count: number, room: number, first: number) => number[]}
 */
function rowHeights(count, room, first) {
  if (room / count >= NAMED_ROW || room / count <= THIN_ROW)
    return Array(count).fill(Math.min(room / count, TALLEST_ROW));
  const named = Math.floor((room - count * THIN_ROW) / (NAMED_ROW - THIN_ROW));
  const [start, rest] = [Math.min(first, count - named), (room - named * NAMED_ROW) / (count - named)];
  return Array.from({ length: count }, (_, row) => (row >= start && row < start + named ? NAMED_ROW : rest));
}

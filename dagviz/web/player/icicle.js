// @ts-check
// The map's numbers: where each cell lies, and what it holds at a step.

/** @import { CellChanges, MapPart, Packed } from "./types.js" */

/**
 * @template T
 * @param {Packed} text
 * @param {new (bytes: ArrayBuffer) => T} Kind
 */
export function unpacked(text, Kind) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Kind(bytes.buffer);
}

/** Places run from 0 to 1 across the whole map. */
export class Icicle {
  /** @param {MapPart} map */
  constructor(map) {
    this.left = unpacked(map.left, Float32Array);
    this.width = unpacked(map.width, Float32Array);
    this.level = map.level;
    this.holder = map.holder;
    this.parents = map.parents;
    this.top = this.level[0];
    /** @type {number[][]} Each row's nodes, from left to right. */
    this.rows = Array.from({ length: this.rowOf(this.level.length - 1) + 1 }, () => []);
    for (let node = 0; node < this.level.length; node++) this.rows[this.rowOf(node)].push(node);
    for (const row of this.rows) row.sort((a, b) => this.left[a] - this.left[b]);
  }

  /** @param {number} node */
  rowOf(node) {
    return this.level[node] - this.top;
  }

  /** @param {number | null} node Null is the whole map. */
  extent(node) {
    return node === null ? [0, 1] : [this.left[node], this.left[node] + this.width[node]];
  }

  /** @type {(upper: number, node: number) => boolean} Whether a term is `upper`, or sits somewhere under it. */
  holds(upper, node) {
    return node === upper || (node > upper && this.holds(upper, this.holder[node]));
  }

  /** @param {number} node */
  holderOf(node) {
    return this.holder[node] < 0 ? null : this.holder[node];
  }

  /**
   * The widest of the terms that sit under this one.
   * @param {number} node
   */
  under(node) {
    return this.rows[this.rowOf(node) + 1]?.find((other) => this.holder[other] === node) ?? null;
  }

  /**
   * @param {number} node
   * @param {1 | -1} direction
   * @returns {number | null}
   */
  beside(node, direction) {
    const row = this.rows[this.rowOf(node)];
    return row[row.indexOf(node) + direction] ?? null;
  }
}

/** One variant's cells. Steps arrive as changes from the step before, so going back replays them from the start. */
export class Cells {
  step = -1;

  /**
   * @param {CellChanges[]} changes
   * @param {number[]} absent
   */
  constructor(changes, absent) {
    this.changes = changes;
    this.absent = new Set(absent);
    this.flat = changes[0]?.scores ?? [];
    this.score = new Float64Array(this.flat.length);
    this.gap = new Float32Array(this.flat.length);
    this.rule = new Uint8Array(this.flat.length);
    this.decimals = new Uint8Array(this.flat.length);
  }

  /**
   * @param {number} step
   * @param {(node: number) => void} onChange Is told of each node that may have changed.
   */
  go(step, onChange) {
    for (const changes of this.changes.slice(step < this.step ? 0 : this.step + 1, step + 1)) {
      const { strides, moved, scores, gaps, rules, decimals } = changes;
      for (let k = 0, node = 0, nextScore = 0; k < strides.length; k++) {
        node += strides[k];
        if (moved[k]) this.score[node] = scores[nextScore++];
        this.gap[node] = gaps[k];
        this.rule[node] = rules[k];
        this.decimals[node] = decimals[k];
        onChange(node);
      }
    }
    this.step = step;
  }
}

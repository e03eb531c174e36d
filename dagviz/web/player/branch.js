// @ts-check
// The branch that is spread over the map's width. All the maps of a player share it.

/** @import { Icicle } from "./icicle.js" */

import { isCalm } from "../dom.js";

const GLIDE = 260; // milliseconds

export class Branch {
  /** @type {number | null} The term at its top, or null for the whole map. */
  node = null;
  shown = [0, 1]; // from and to, which lag behind while gliding
  gliding = 0;

  /**
   * @param {Icicle} icicle
   * @param {() => void} onChange
   */
  constructor(icicle, onChange) {
    this.icicle = icicle;
    this.onChange = onChange;
  }

  /** @param {number | null} node */
  go(node) {
    const [start, from, to] = [performance.now(), this.shown, this.icicle.extent(node)];
    const tick = () => {
      const left = isCalm() ? 0 : Math.max(1 - (performance.now() - start) / GLIDE, 0) ** 3;
      this.shown = to.map((end, k) => end + (from[k] - end) * left);
      this.onChange();
      if (left) this.gliding = requestAnimationFrame(tick);
    };
    this.node = node;
    cancelAnimationFrame(this.gliding);
    tick();
  }

  /**
   * Terms that are about as wide as the present branch are passed over, since they would change nothing.
   * @param {number} direction 1 for in, −1 for out and 0 for the whole map.
   * @param {number | null} towards The term to zoom in on. By default it is the widest.
   */
  zoom(direction, towards = null) {
    const { icicle } = this;
    const span = this.node === null ? 1 : icicle.width[this.node];
    /** @type {number | null} */
    let node = direction > 0 ? (towards ?? this.node ?? icicle.rows[0][0]) : direction < 0 ? this.node : null;
    while (node !== null && (direction > 0 ? icicle.width[node] > 0.95 * span : icicle.width[node] < 1.05 * span)) {
      node = direction > 0 ? icicle.under(node) : icicle.holderOf(node);
    }
    if (node !== null || direction <= 0) this.go(node);
  }

  /** @param {number} node The map is zoomed out until this term is in sight. */
  reveal(node) {
    const { icicle } = this;
    let branch = this.node;
    while (branch !== null && !icicle.holds(branch, node) && !icicle.holds(node, branch)) {
      branch = icicle.holderOf(branch);
    }
    if (branch !== this.node) this.go(branch);
  }
}

// Which part of the map is spread over its width. All the maps of a player share it.

import { isCalm } from "../dom.js";

const GLIDE = 260; // milliseconds
const NARROWEST = 1e-6;

export class Zoom {
  from = 0;
  to = 1;
  shown = [0, 1]; // lags behind while gliding
  branch = null; // the term that was zoomed into

  constructor(onChange) {
    this.onChange = onChange;
  }

  get span() {
    return this.to - this.from;
  }

  get whole() {
    return this.span > 0.9999;
  }

  load(icicle, keep) {
    this.icicle = icicle;
    if (keep) return;
    cancelAnimationFrame(this.gliding);
    Object.assign(this, { from: 0, to: 1, shown: [0, 1], branch: null });
  }

  /** `null` is the whole map. */
  onto(node) {
    const { left, width } = this.icicle;
    this.branch = node;
    if (node === null) this.move(0, 1, true);
    else this.move(left[node], width[node], true);
  }

  /** Into this term's branch. If that fills the map already, into the widest below it. */
  into(node) {
    let branch = node ?? this.branch ?? this.icicle.rows[0][0];
    while (branch !== null && this.icicle.width[branch] > 0.95 * this.span) {
      const middle = this.icicle.between(this.icicle.rowOf(branch) + 1, this.from + NARROWEST, this.to - NARROWEST);
      branch = middle[0] ?? null;
    }
    if (branch !== null) this.onto(branch);
  }

  out() {
    let branch = this.branch;
    if (branch === null) return this.scale(0.5, 0.5, true);
    while (branch !== null && this.icicle.width[branch] < 1.05 * this.span) branch = this.icicle.holderOf(branch);
    this.onto(branch);
  }

  /** Bring a term into sight, if it is not. */
  reveal(node) {
    const [left, width] = [this.icicle.left[node], this.icicle.width[node]];
    if (left + width > this.from + NARROWEST / 10 && left < this.to - NARROWEST / 10) return;
    this.branch = null;
    this.move(left + width / 2 - this.span / 2, this.span, true);
  }

  /** `fixed` is the share of the width that stays under the pointer. */
  scale(factor, fixed, glide) {
    const span = Math.min(Math.max(this.span / factor, NARROWEST), 1);
    this.branch = null;
    this.move(this.from + (this.span - span) * fixed, span, glide);
  }

  pan(share) {
    this.branch = null;
    this.move(this.from - share * this.span, this.span, false);
  }

  move(from, span, glide) {
    this.from = Math.max(Math.min(from, 1 - span), 0);
    this.to = this.from + span;
    const [start, was] = [performance.now(), this.shown];
    const tick = () => {
      const left = glide && !isCalm() ? Math.max(1 - (performance.now() - start) / GLIDE, 0) ** 3 : 0;
      this.shown = [this.from, this.to].map((end, k) => end + (was[k] - end) * left);
      this.onChange();
      if (left) this.gliding = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(this.gliding);
    tick();
  }
}

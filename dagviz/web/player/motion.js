// @ts-check
// Putting a step on the graph or the scale: scores travel, markers move, and then the numbers and the marks follow.
// For a still picture, drawing/graph/painting.py does this.

/** @import { GraphPart, Look, Step, Style, Timing } from "./types.js" */

import { svg } from "../dom.js";

const PARTS = /** @type {const} */ (["filling", "trail", "difference", "own", "flat", "marker", "was", "now"]);

/** @type {(element: Element, name: string, value: string) => void} Each change costs a layout, so skip needless ones. */
function set(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** @type {(element: Element, text: string) => void} */
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {(curve: number[], time: number, duration: number) => number} Read off a curve from drawing/timing.py. */
function progress(curve, time, duration) {
  const place = (curve.length - 1) * (duration ? Math.min(Math.max(time / duration, 0), 1) : 1);
  const [before, after] = [curve[Math.floor(place)], curve[Math.ceil(place)]];
  return before + (after - before) * (place % 1);
}

export class Motion {
  /** @type {number[]} By box: where its marker is now. */
  scores = [];
  /** @type {string[]} By link: how it is shown to stand with the rule. */
  rules = [];
  /** @type {Record<number, string>} */
  lit = {};
  /** @type {{ route: SVGPathElement, length: number, box: number, wake: Element, pull: Element, head: Element }[]} */
  flights = [];
  request = 0;
  /** Brings the step under way to its end. */
  finish = () => {};

  /**
   * @param {Element} root
   * @param {GraphPart} part
   * @param {Style} style
   */
  constructor(root, part, style) {
    this.part = part;
    this.style = style;
    this.terms = Array.from(root.querySelectorAll(".term"), (term) => {
      const found = PARTS.map((name) => [name, term.querySelector(`.${name}`)]);
      return /** @type {Record<(typeof PARTS)[number], Element>} */ (Object.fromEntries(found));
    });
    this.edges = [...root.querySelectorAll(".edge")];
    this.layer = /** @type {Element} */ (root.querySelector(".flights"));
  }

  /**
   * @param {Step} step
   * @param {Look[]} looks
   * @param {string[]} rules
   * @param {Timing | null} timing With none, the step is there at once.
   */
  show(step, looks, rules, timing) {
    cancelAnimationFrame(this.request);
    const from = [...this.scores];
    this.lit = step.lit;
    this.launch(step);
    for (const [box, { flat, own }] of looks.entries()) this.anchor(box, flat, own);
    this.finish = () => {
      cancelAnimationFrame(this.request);
      this.finish = () => {};
      this.rules = rules;
      this.fly(1);
      this.place(looks.map(({ score }) => score));
      for (const [box, { was, text }] of looks.entries()) this.number(box, was, text);
    };
    if (!timing?.move || looks.every(({ score }, box) => score === from[box])) return this.finish();

    const start = performance.now();
    let hasLanded = false;
    const tick = () => {
      const time = performance.now() - start;
      if (time >= timing.travel + timing.move) return this.finish();
      const moved = progress(this.style.curves.move, time - timing.travel, timing.move);
      if (!hasLanded) this.fly(progress(this.style.curves.travel, time, timing.travel));
      if (moved) this.place(looks.map(({ score }, box) => from[box] + (score - from[box]) * moved));
      hasLanded = time >= timing.travel;
      this.request = requestAnimationFrame(tick);
    };
    this.place(from, false);
    tick();
  }

  /** @param {Step} step */
  launch({ flights, kind }) {
    this.flights = flights.map(({ points, box }) => {
      const [route, [x1, y1], [x, y]] = [
        svg("path", { d: `M${points.join(" ")}` }),
        points[0],
        points[points.length - 1],
      ];
      const wake = svg("line", { class: "wake", x1, y1 });
      const pull = svg("line", { class: "pull", x1: x, x2: x, y1: y, y2: y });
      return { route, length: route.getTotalLength(), box, wake, pull, head: svg("use", { href: `#icon-${kind}` }) };
    });
    this.layer.replaceChildren(...this.flights.flatMap(({ wake, pull, head }) => [wake, pull, head]));
  }

  /** @param {number} share Of their way. */
  fly(share) {
    for (const { route, length, wake, head } of this.flights) {
      const { x, y } = route.getPointAtLength(share * length);
      set(head, "transform", `translate(${x} ${y})`);
      set(wake, "x2", String(x));
      set(wake, "y2", String(y));
    }
  }

  /** @type {(link: number, state: string) => void} Until the next step. */
  light(link, state) {
    this.lit = { ...this.lit, [link]: state };
  }

  /** @param {number} score */
  along(score) {
    return (score * this.part.length).toFixed(2);
  }

  /** @type {(box: number, flat: number, own: number) => void} Place what a marker's trail and bar lead from. */
  anchor(box, flat, own) {
    const term = this.terms[box];
    set(term.flat, "cx", this.along(flat));
    set(term.trail, "x1", this.along(flat));
    set(term.difference, "x1", this.along(own));
    for (const end of ["x1", "x2"]) set(term.own, end, this.along(own));
  }

  /** @type {(box: number, was: string, text: string) => void} */
  number(box, was, text) {
    write(this.terms[box].was, was);
    write(this.terms[box].now, text);
  }

  /** @param {number[]} scores */
  place(scores, hasLanded = true) {
    const { links, zeros, length, isScale } = this.part;
    const { thinnest, widening } = this.style.violation;
    for (const [box, term] of this.terms.entries()) {
      if (scores[box] === this.scores[box]) continue;
      set(term.marker, "cx", this.along(scores[box]));
      for (const line of [term.filling, term.trail, term.difference]) set(line, "x2", this.along(scores[box]));
    }
    this.scores = scores;
    const dots = zeros.map(([x, y], box) => [Number((x + scores[box] * length).toFixed(1)), y]);
    if (hasLanded) for (const { pull, box } of this.flights) set(pull, "x2", String(dots[box][0]));
    for (const [link, [parent, child]] of links.entries()) {
      const [edge, rule] = [this.edges[link], this.rules[link]];
      set(edge, "class", `edge ${rule} ${this.lit[link] ?? ""}`.trim());
      if (isScale) this.join(link, dots[parent], dots[child]);
      const width =
        rule.includes("violated") && thinnest + widening * Math.max(scores[child] - scores[parent], 0) ** 0.5;
      set(edge.children[1], "style", width ? `stroke-width: ${width.toFixed(2)}` : "");
    }
  }

  /** @type {(link: number, parent: number[], child: number[]) => void} */
  join(link, [x, y], [u, v]) {
    const [[glow, line], { states, depth }] = [this.edges[link].children, this.style.bow];
    const [straight, bowed] = [`L${u} ${v}`, `Q${x - depth * Math.abs(v - y) ** 0.5} ${(y + v) / 2} ${u} ${v}`];
    set(line, "d", `M${x} ${y}${straight}`);
    set(glow, "d", `M${x} ${y}${states.includes(this.lit[link]) ? bowed : straight}`);
  }
}

// @ts-check
// Moving a term's flat score, by dragging its gauge or with the arrow keys. Python works out all that follows from it.

/** @import { Graph } from "./graph.js" */
/** @import { Player } from "./player.js" */
/** @typedef {{ gauge: SVGGElement, graph: Graph, box: number, node: number, panel: number, flat: number }} Slider */

import { hundredths } from "../dom.js";

const DRAG_START = 4; // pixels; anything less is a click
/** @type {Record<string, number>} */
const NUDGES = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
/** @type {(score: number, steps: number) => number} */
const tidy = (score, steps) => Math.round(steps * Math.min(Math.max(score, 0), 1)) / steps;

export class Sliders {
  /** @type {Map<number, number>} By node: scores that the scene has yet to catch up with. */
  wanted = new Map();
  dragged = false;
  /** @type {Slider[]} */
  all = [];
  /** @type {(Slider & { x: number, from: number, width: number }) | null} */
  held = null;

  /**
   * @param {Player} player
   * @param {AbortSignal} [signal]
   */
  constructor(player, signal) {
    this.player = player;
    // On the window, since each answer replaces the gauges.
    addEventListener("pointermove", (event) => this.drag(event), { signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => this.release(), { signal });
  }

  /**
   * Turn the gauges of the player's new graphs into sliders.
   * @param {boolean} isSameSubject
   */
  attach(isSameSubject) {
    if (!isSameSubject) {
      this.wanted.clear();
      this.held = null;
    }
    this.all = this.player.graphs.flatMap((graph, panel) =>
      graph.nodes.flatMap((node, box) => (graph.part.sliders && node >= 0 ? this.prepare(graph, panel, box) : [])),
    );
  }

  /** @type {(graph: Graph, panel: number, box: number) => Slider} */
  prepare(graph, panel, box) {
    const [{ element }, node] = [graph.boxes[box], graph.nodes[box]];
    const gauge = /** @type {SVGGElement} */ (element.querySelector(".gauge"));
    const slider = { gauge, graph, box, node, panel, flat: graph.looks[0][box].flat };
    const name = `Flat score of ${this.player.terms.name(node)}`;
    const attributes = {
      role: "slider",
      tabindex: "0",
      "aria-label": name,
      "aria-valuemin": "0",
      "aria-valuemax": "1",
    };
    for (const [key, value] of Object.entries(attributes)) gauge.setAttribute(key, value);
    gauge.classList.add("slider");
    element.setAttribute("role", "group"); // a button may hold no control
    element.addEventListener("pointerdown", (event) => this.press(event, slider));
    gauge.addEventListener("keydown", (event) => {
      if (!NUDGES[event.key] || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.move(node, tidy(this.scoreOf(slider) + NUDGES[event.key] * (event.shiftKey ? 0.01 : 0.05), 100));
    });
    return slider;
  }

  /** @param {Slider} slider */
  scoreOf({ node, flat }) {
    return this.wanted.get(node) ?? flat;
  }

  get focused() {
    return this.all.find(({ gauge }) => gauge === this.player.focused);
  }

  /** @param {Slider} slider */
  focus({ node, panel }) {
    this.all.find((each) => each.node === node && each.panel === panel)?.gauge.focus({ preventScroll: true });
  }

  /** @type {(event: PointerEvent, slider: Slider) => void} */
  press(event, slider) {
    if (event.button !== 0) return;
    const width = slider.graph.part.length * this.player.viewport.scale;
    this.held = { ...slider, x: event.clientX, from: this.scoreOf(slider), width };
  }

  /** @param {PointerEvent} event */
  drag({ clientX, pointerId }) {
    const { held } = this;
    if (!held || (!this.dragged && Math.abs(clientX - held.x) < DRAG_START)) return;
    // In an iframe, a touch would end as soon as the gauge that it began on is replaced.
    this.player.stage.setPointerCapture(pointerId);
    this.dragged = true;
    this.focus(held);
    this.move(held.node, tidy(held.from + (clientX - held.x) / held.width, 20));
  }

  release() {
    this.held = null;
    setTimeout(() => {
      this.dragged = false; // once the click that ends a drag has gone by
    });
  }

  /** @type {(node: number, score: number) => void} */
  move(node, score) {
    if (this.all.some((each) => each.node === node && this.scoreOf(each) === score)) return;
    this.player.playback.pause();
    this.wanted.set(node, score);
    this.show();
    this.player.host.send({ slide: this.player.terms.id(node), score });
  }

  /** The scene shows all that was sent. */
  caughtUp() {
    this.wanted.clear();
    this.show();
  }

  /** The ring follows the pointer at once. Before the first pass, so does the marker, since that is the same score. */
  show() {
    for (const slider of this.all) {
      const [score, { gauge, graph, box }] = [this.scoreOf(slider), slider];
      const { motion, shown } = graph;
      gauge.setAttribute("aria-valuenow", String(score));
      motion.anchor(box, score, shown[box].own);
      if (!this.player.isBeforePasses || !this.wanted.has(slider.node)) continue;
      motion.place(motion.scores.with(box, score));
      motion.number(box, "", hundredths(score));
    }
  }
}

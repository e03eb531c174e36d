// Moving a term's flat score, by dragging its box or with the arrow keys. Python works out all that follows from it.

import { hundredths } from "../dom.js";
import { DRAG_START } from "./view.js";

const NUDGES = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const tidy = (score, steps) => Math.round(steps * Math.min(Math.max(score, 0), 1)) / steps;

export class Sliders {
  wanted = new Map(); // by node: scores that the scene has yet to catch up with
  unsent = new Set();
  waiting = false; // for the answer to a message; meanwhile only the latest score is kept
  dragged = false;
  all = [];

  constructor(player, signal) {
    this.player = player;
    // On the window, since each answer replaces the boxes.
    addEventListener("pointermove", (event) => this.drag(event), { signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => this.release(), { signal });
  }

  /** Take over the sliders of new graphs. */
  attach(graphs, same) {
    if (!same) this.forget();
    this.all = graphs.flatMap((graph, panel) =>
      graph.boxes.flatMap(({ element, columns }, box) => {
        const [slider, node] = [element.querySelector(".slider"), graph.nodes[box]];
        return slider
          ? this.prepare({ slider, element, node, panel, text: columns[0], flat: graph.looks[0][box].flat })
          : [];
      }),
    );
  }

  prepare(each) {
    const name = `Flat score of ${this.player.terms.name(each.node)}`;
    const attributes = { role: "slider", tabindex: 0, "aria-label": name, "aria-valuemin": 0, "aria-valuemax": 1 };
    for (const attribute of Object.entries(attributes)) each.slider.setAttribute(...attribute);
    each.element.setAttribute("role", "group"); // a button may hold no control
    each.element.addEventListener("pointerdown", (event) => this.press(event, each));
    each.slider.addEventListener("keydown", (event) => {
      if (!NUDGES[event.key] || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.move(each.node, tidy(this.scoreOf(each) + NUDGES[event.key] * (event.shiftKey ? 0.01 : 0.05), 100));
    });
    return each;
  }

  forget() {
    this.wanted.clear();
    this.unsent.clear();
    this.held = null;
  }

  scoreOf({ node, flat }) {
    return this.wanted.get(node) ?? flat;
  }

  get focused() {
    return this.all.find(({ slider }) => slider === this.player.focused);
  }

  focus({ node, panel }) {
    this.all.find((each) => each.node === node && each.panel === panel)?.slider.focus({ preventScroll: true });
  }

  press(event, each) {
    if (event.button !== 0) return;
    event.stopPropagation(); // or the graph would pan
    this.player.view.dragged = false;
    this.dragged = false;
    const { width } = each.slider.firstElementChild.getBoundingClientRect();
    this.held = { ...each, x: event.clientX, from: this.scoreOf(each), width };
  }

  drag({ clientX }) {
    const { held } = this;
    if (!held || (!this.dragged && Math.abs(clientX - held.x) < DRAG_START)) return;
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

  move(node, score) {
    if (score === this.scoreOf(this.all.find((each) => each.node === node))) return;
    this.player.pause();
    this.wanted.set(node, score);
    this.unsent.add(node);
    this.show();
    if (!this.waiting) this.send();
  }

  send() {
    this.waiting = this.unsent.size > 0;
    for (const node of this.unsent)
      this.player.send({ slide: this.player.terms.id(node), score: this.wanted.get(node) });
    this.unsent.clear();
  }

  /** Python has acknowledged all that was sent, and the scene shows it. */
  caughtUp() {
    for (const node of this.wanted.keys()) if (!this.unsent.has(node)) this.wanted.delete(node);
    this.send();
    this.show();
  }

  show() {
    for (const each of this.all) {
      const [score, [track, thumb]] = [this.scoreOf(each), each.slider.children];
      thumb.setAttribute("cx", score * track.getAttribute("width"));
      each.slider.setAttribute("aria-valuenow", score);
      if (score !== each.flat) each.text.textContent = hundredths(score);
    }
  }
}

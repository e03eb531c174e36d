// @ts-check
// One variant's copy of the graph or the scale: its terms' states, the selection and the keyboard's place.

/** @import { GraphPart, Look, PanelData, Timing } from "./types.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */

import { html, origin, parsed, svg } from "../dom.js";
import { tint } from "./colours.js";
import { Motion } from "./motion.js";

const FAR = 0.45; // below this scale, motion costs time and shows nothing

/**
 * Steps arrive as changes from the step before.
 * @template T
 * @param {Record<number, T>[]} changes
 */
function accumulated(changes) {
  /** @type {T[]} */
  let state = [];
  return changes.map((change) => {
    state = Object.assign([...state], change);
    return state;
  });
}

export class Graph {
  /** @type {Look[][]} By step and box. */
  looks = [];
  /** @type {string[][]} By step and link. */
  rules = [];
  /** @type {Look[]} The looks that the boxes have now. */
  shown = [];

  /**
   * @param {Player} player
   * @param {Panel} panel
   * @param {GraphPart} part
   */
  constructor(player, panel, part) {
    this.player = player;
    this.panel = panel;
    this.part = part;
    this.nodes = part.nodes;
    this.root = /** @type {SVGGElement} */ (parsed(part.markup));
    this.picture = svg("svg", { role: "none" }, this.root);
    this.canvas = html("div", { class: "canvas", role: "group", tabindex: -1 }, this.picture);
    /** @param {string} selector */
    const every = (selector) => /** @type {SVGGElement[]} */ ([...this.root.querySelectorAll(selector)]);
    if (panel.place) for (const element of every(".once")) element.remove();
    this.layoutClasses = this.root.getAttribute("class");
    this.motion = new Motion(this.root, part, player.scene.style);
    this.bands = every(".band");
    this.edges = every(".edge");
    this.boxes = every(".term").map((element, box) => {
      const before = /** @type {SVGGElement} */ (element.previousElementSibling);
      const fold = before.matches(".fold") ? before : null;
      for (const each of [element, fold]) each?.setAttribute("role", "button");
      element.onpointerenter = () => player.selection.hover(this.nodes[box]);
      element.onpointerleave = () => player.selection.hover(null);
      return { element, fold, shade: /** @type {SVGElement | null} */ (element.querySelector(".shade")) };
    });
    this.setTabStop(part.order[0]);
    this.canvas.onclick = (event) => player.sliders.dragged || this.activate(origin(event));
    this.canvas.onkeydown = (event) => this.onKey(event);
  }

  get data() {
    return this.panel.data;
  }

  /** @param {PanelData} data One variant's steps. */
  load({ steps, name }) {
    this.looks = accumulated(steps.map(({ boxes }) => boxes));
    this.rules = accumulated(steps.map(({ links }) => links));
    this.canvas.ariaLabel = `Graph of ${this.player.scene.title} under ${name}. Up and down arrows move between terms.`;
  }

  /** @param {Element} target A term, a fold or the background, which got a click or Enter. */
  activate(target) {
    const fold = target.closest(".fold");
    if (fold) this.player.host.send({ unfold: fold.getAttribute("data-fold") });
    else this.player.selection.choose(this.nodes[this.boxAt(target)] ?? null);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const [{ order }, box] = [this.part, this.boxAt(origin(event))];
    const way = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (box < 0 || way === undefined || event.defaultPrevented) return;
    event.preventDefault();
    if (!way) return this.activate(origin(event));
    const next = order[(order.indexOf(box) + way + order.length) % order.length];
    this.setTabStop(next);
    this.boxes[next].element.focus();
  }

  /** @param {number | null} node */
  boxOf(node) {
    return node === null ? undefined : this.boxes[this.nodes.indexOf(node)]?.element;
  }

  /** @param {Element} target */
  boxAt(target) {
    return this.boxes.findIndex(({ element, fold }) => element.contains(target) || fold?.contains(target));
  }

  /**
   * The data attributes and the labels have the step at once, however long its motion takes.
   * @param {number} step
   * @param {Timing | null} timing
   */
  show(step, timing) {
    const { player } = this;
    const [now, looks, rules] = [this.data.steps[step], this.looks[step], this.rules[step]];
    for (const [box, { element, fold, shade }] of this.boxes.entries()) {
      const [{ score, was, text, state, fold: folded }, node] = [looks[box], this.nodes[box]];
      const depth = player.colour === "score" ? 0 : tint(player, this.panel.map?.cells, node, score);
      shade?.style.setProperty("fill-opacity", String(Math.abs(depth)));
      shade?.classList.toggle("below", depth < 0);
      if (this.shown[box] === looks[box]) continue;
      Object.assign(element.dataset, { score, state });
      element.setAttribute("class", `term ${state}`);
      element.ariaLabel = `${player.terms.name(node)}: ${was}${text} ${state}`.trim();
      if (!fold) continue;
      fold.dataset.state = folded;
      fold.setAttribute("class", `fold ${folded}`);
      fold.ariaLabel = `${fold.firstChild?.textContent} ${folded}`.trim();
    }
    this.shown = looks;
    for (const [link, edge] of this.edges.entries()) {
      const state = `${rules[link]} ${now.lit[link] ?? ""}`.trim();
      if (edge.dataset.state !== state) edge.dataset.state = state;
    }
    this.motion.show(now, looks, rules, player.viewport.scale < FAR ? null : timing);
    this.band(step);
    this.canvas.classList.remove("asking");
    this.mark("asked", null);
  }

  /** @param {number} step */
  band(step) {
    const { band, kind } = this.data.steps[step];
    this.root.setAttribute("class", `${this.layoutClasses} in-${kind}`);
    for (const { classList, dataset } of this.bands) {
      classList.toggle("active", !!band && band.first <= Number(dataset.last) && Number(dataset.level) <= band.last);
    }
  }

  /**
   * Point at the term of a coming step, without giving away what it does.
   * @param {number} step
   */
  ask(step) {
    this.motion.finish();
    const { lit } = this.data.steps[step];
    // To find a top part one must see the block's edges, though not yet which of them it has.
    for (const [link, state] of Object.entries(lit)) {
      if (/searched|top/.test(state)) this.motion.light(Number(link), "block searched");
    }
    this.motion.place(this.motion.scores);
    this.band(step);
    this.canvas.classList.add("asking");
    this.mark("asked", this.data.steps[step].ask?.node ?? null);
  }

  /**
   * Give one term, or none, a mark that outlasts the steps.
   * @param {"hovered" | "selected" | "asked"} name
   * @param {number | null} marked
   */
  mark(name, marked) {
    for (const [box, { element }] of this.boxes.entries()) {
      element.toggleAttribute(`data-${name}`, this.nodes[box] === marked);
    }
  }

  showSelection() {
    const { node, hovered, explained } = this.player.selection;
    const lit = new Set(explained === null ? [] : this.data.lit[explained]);
    this.mark("selected", node);
    this.mark("hovered", hovered);
    for (const [link, edge] of this.edges.entries()) edge.toggleAttribute("data-explains", lit.has(link));
    for (const { element } of this.boxes) {
      if (element.role === "button") element.ariaPressed = String(element.hasAttribute("data-selected"));
    }
  }

  /** @param {number} stop The one box that Tab reaches, with its fold. */
  setTabStop(stop) {
    for (const [box, { element, fold }] of this.boxes.entries()) {
      for (const each of [element, fold]) each?.setAttribute("tabindex", box === stop ? "0" : "-1");
    }
  }
}

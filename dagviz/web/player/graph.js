// One variant's copy of the picture, and putting a step on it.

import { parsed, svg } from "../dom.js";
import { tint } from "./colours.js";

const TWEEN = 550; // milliseconds at normal speed

/** Steps arrive as changes from the step before. */
function accumulated(steps, part) {
  let state = [];
  return steps.map((step) => {
    state = Object.assign([...state], step[part]);
    return state;
  });
}

/** Laying out SVG text is the dearest part of a step, so leave alone what is right already. */
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export class Graph {
  moving = [];
  marked = {};

  constructor(player, panel, graph) {
    this.part = graph;
    Object.assign(this, { player, panel, nodes: graph.nodes });
    this.canvas = svg("svg", { class: "canvas", role: "group" }, parsed(graph.markup));
    const every = (selector) => [...this.canvas.querySelectorAll(selector)];
    this.bands = every(".band");
    this.edges = every(".edge");
    this.edgeBadges = every(".edge-badge");
    this.boxes = every(".term").map((element, box) => {
      const parts = ["shade", "was", "now", "letter", "badge"].map((part) => [part, element.querySelector(`.${part}`)]);
      element.setAttribute("role", "button");
      element.setAttribute("tabindex", box === graph.order[0] ? 0 : -1);
      element.addEventListener("pointerenter", () => player.hover(this.nodes[box]));
      element.addEventListener("pointerleave", () => player.hover(null));
      const fold = element.previousElementSibling.matches(".fold") ? element.previousElementSibling : null;
      fold?.setAttribute("role", "button");
      fold?.setAttribute("tabindex", box === graph.order[0] ? 0 : -1);
      return { element, fold, columns: [...element.querySelectorAll(".column")], ...Object.fromEntries(parts) };
    });
    this.canvas.addEventListener("click", (event) => {
      player.aim = "graph";
      if (!player.view.dragged && !player.sliders.dragged) this.activate(event.target);
    });
  }

  /** Take one variant's steps. */
  load(data) {
    const { scene } = this.player;
    Object.assign(this, { scene, data, selection: null });
    this.looks = accumulated(data.steps, "boxes");
    this.states = accumulated(data.steps, "links");
    this.canvas.ariaLabel = `Graph of ${scene.title} under ${data.name}. Up and down arrows move between terms.`;
  }

  /** Handle a click, or Enter, on a box, a fold or the background. */
  activate(target) {
    const fold = target.closest(".fold");
    if (fold) this.player.send({ unfold: fold.dataset.fold });
    else this.player.select(this.nodes[this.boxAt(target)] ?? null);
  }

  boxOf(node) {
    return this.boxes[this.nodes.indexOf(node)]?.element;
  }

  boxAt(target) {
    const box = this.boxes.findIndex(({ element, fold }) => element.contains(target) || fold?.contains(target));
    return box < 0 ? null : box;
  }

  /** `speed` is 0 for no tween. */
  show(step, speed) {
    cancelAnimationFrame(this.tweening);
    for (const [element, , , text] of this.moving) write(element, text);
    const moving = [];
    this.moving = moving;
    this.looks[step].forEach((look, box) => {
      const part = this.boxes[box];
      const { score, was, text, state, pool, fold: folded, columns } = look;
      this.fill(part.shade, tint(this.player, this.panel.map?.cells, this.nodes[box], score));
      if (part.look === look) return;
      columns.forEach(({ text: words, when }, k) => {
        write(part.columns[k], words);
        write(part.columns[k].previousElementSibling, look.headings[k]);
        part.columns[k].dataset.stage = look.headings[k];
        part.columns[k].setAttribute("class", `column ${when}`);
        if (when === "now") part.now = part.columns[k];
      });
      if (speed && part.look && part.look.score !== score) moving.push([part.now, part.look.score, score, text]);
      part.look = look;
      if (part.was) write(part.was, was);
      write(part.now, text);
      write(part.letter, pool);
      part.element.dataset.score = score;
      const stages = part.columns
        .filter((each) => each.textContent)
        .map((each) => `${each.dataset.stage} ${each.textContent}`);
      const words = state.replace(/hue-\d/, pool);
      part.element.setAttribute(
        "aria-label",
        `${this.player.terms.name(this.nodes[box])}: ${stages.join(", ") || was + text} ${words}`.trim(),
      );
      this.setState(part.element, "term", state, part.badge);
      if (!part.fold) return;
      this.setState(part.fold, "fold", folded, part.fold.querySelector(".badge"));
      part.fold.setAttribute("aria-label", `${part.fold.firstChild.textContent} ${folded}`.trim());
    });
    this.states[step].forEach((state, link) => {
      if (this.edges[link].dataset.state !== state)
        this.setState(this.edges[link], "edge", state, this.edgeBadges[link]);
    });
    this.band(step);
    this.canvas.classList.remove("asking");
    this.mark("asked", null);
    if (moving.length && !this.canvas.classList.contains("far")) this.tween(moving, TWEEN / speed);
  }

  fill(shade, value) {
    shade.style.fillOpacity = Math.abs(value);
    shade.classList.toggle("below", value < 0);
  }

  band(step) {
    const { first, last } = this.data.steps[step].band ?? {};
    for (const band of this.bands) {
      band.classList.toggle("active", first <= band.dataset.last && band.dataset.level <= last);
    }
  }

  /** Point at the term of a coming step, without giving away what it does. */
  ask(step) {
    this.band(step);
    this.canvas.classList.add("asking");
    this.mark("asked", this.data.steps[step].ask.node);
  }

  setState(element, kind, state, badge) {
    element.dataset.state = state;
    element.setAttribute("class", `${kind} ${state}`);
    const name = this.scene.style.badges.find((each) => state.includes(each));
    if (name) badge.setAttribute("href", `#icon-${name}`);
    else badge.removeAttribute("href");
  }

  tween(moving, duration) {
    const start = performance.now();
    const tick = () => {
      const done = Math.min((performance.now() - start) / duration, 1);
      for (const [element, from, to, text] of moving) {
        write(element, done < 1 ? (to + (from - to) * (1 - done) ** 2).toFixed(this.scene.decimals) : text);
      }
      if (done < 1) this.tweening = requestAnimationFrame(tick);
    };
    tick();
  }

  /** Give one term, or none, a mark that outlasts the steps: "hovered", "selected" or "asked". */
  mark(name, marked) {
    if (this.marked[name] === marked) return;
    this.marked[name] = marked;
    this.boxes.forEach(({ element }, box) => {
      element.toggleAttribute(`data-${name}`, this.nodes[box] === marked);
    });
  }

  select(selected, explaining) {
    if (this.selection === `${selected} ${explaining}`) return;
    this.selection = `${selected} ${explaining}`;
    this.mark("selected", selected);
    const lit = new Set(explaining ? this.data.lit[selected] : []);
    for (const [link, edge] of this.edges.entries()) edge.toggleAttribute("data-explains", lit.has(link));
    for (const { element } of this.boxes) {
      if (element.getAttribute("role") === "button")
        element.setAttribute("aria-pressed", element.hasAttribute("data-selected"));
    }
  }

  focus(focused) {
    for (const [box, { element, fold }] of this.boxes.entries()) {
      for (const each of [element, fold]) each?.setAttribute("tabindex", box === focused ? 0 : -1);
    }
    this.boxes[focused].element.focus({ preventScroll: true });
  }
}

// @ts-check
// One variant's part of the stage: its heading, map, graph and notes.

/** @import { Timing } from "./types.js" */
/** @import { Player } from "./player.js" */

import { html, put } from "../dom.js";
import { Graph } from "./graph.js";
import { TermMap } from "./map.js";
import { counter, explained, stepNotes } from "./notes.js";
import { mapTools } from "./toolbar.js";
import { explanation } from "./why.js";

export class Panel {
  /** @type {TermMap | null} */
  map = null;
  /** @type {Graph | null} */
  graph = null;
  scrolled = false;

  /**
   * @param {Player} player
   * @param {number} place
   */
  constructor(player, place) {
    this.player = player;
    this.place = place;
    this.head = html("div", { class: "head" });
    this.views = html("div", { class: "views" });
    this.notes = html("div", { class: "notes", tabindex: 0, role: "group" });
    this.notes.addEventListener("scroll", () => {
      this.scrolled = true;
    });
    this.element = html("div", { class: "panel", style: `--column: ${place + 1}` }, this.head, this.views, this.notes);
  }

  get data() {
    return this.player.scene.panels[this.place];
  }

  /** Take the player's new scene. The map and the graph are built again only if their layouts have changed. */
  load() {
    const { player, data } = this;
    const { map, graph, panels } = player.scene;
    if (this.map?.icicle !== map) {
      this.map?.destroy();
      this.map = map && new TermMap(player, map);
      const tools = this.place === panels.length - 1 && mapTools(player);
      if (this.map) this.views.prepend(html("div", { class: "map" }, this.map.element, tools));
    }
    if (this.graph?.part !== graph || graph?.sliders) {
      this.graph?.canvas.remove();
      this.graph = graph && new Graph(player, this, graph);
      if (this.graph) this.views.append(this.graph.canvas);
    }
    this.map?.load(data);
    this.graph?.load(data);
    this.notes.dataset.variant = data.name;
    this.notes.ariaLabel = `Notes on ${data.name}`;
  }

  /**
   * @param {number} step
   * @param {Timing | null} timing With none, nothing moves.
   */
  show(step, timing) {
    const { name, steps, about } = this.data;
    const now = steps[step];
    this.map?.show(timing);
    this.graph?.show(step, timing);
    this.element.classList.toggle("waits", now.waits);
    const { glossary } = this.player.scene.style;
    // A predictor's name comes before the method's, and is the part that may be cut short.
    const parts = name.split(/(?=: (?!.*: ))/).map((part) => html("span", {}, part));
    const titles = [
      html("span", { class: "variant", title: parts.length > 1 ? name : about }, parts),
      html("strong", { class: "title" }, explained(now.title, glossary)),
    ];
    titles[1].hidden = Boolean(this.player.shared.title);
    put(this.head, titles, counter(now, Boolean(this.graph), glossary));
  }

  showNotes() {
    const { player, data } = this;
    this.graph?.select(player.selected, player.explaining);
    this.map?.paintMarks();
    if (player.quiz.isAsking) put(this.notes, player.quiz.question());
    else if (player.explaining && player.selected !== null) put(this.notes, explanation(player, this, player.selected));
    else put(this.notes, player.quiz.verdict(), stepNotes(player, data, data.steps[player.step]));
    // Setting this forces a layout, which a step can do without.
    if (this.scrolled) this.notes.scrollTop = 0;
    this.scrolled = false;
  }

  /** @param {number | null} node */
  hover(node) {
    this.graph?.mark("hovered", node);
    this.map?.paintMarks();
  }

  destroy() {
    this.map?.destroy();
    this.element.remove();
  }
}

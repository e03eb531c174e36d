// @ts-check
// One variant's part of the stage: its heading, map, graph and notes.

/** @import { Timing } from "./types.js" */
/** @import { Player } from "./player.js" */

import { html, put } from "../dom.js";
import { Graph } from "./graph.js";
import { TermMap } from "./map.js";
import { counter, explained, sharedWords, stepNotes } from "./notes.js";
import { mapTools } from "./toolbar.js";
import { explanation } from "./why.js";

export class Panel {
  /** @type {TermMap | null} */
  map = null;
  /** @type {Graph | null} */
  graph = null;
  head = html("div", { class: "head" });
  views = html("div", { class: "views" });
  notes = html("div", { class: "notes", tabindex: 0, role: "group" });
  /** It outlasts the steps, and so stays open or closed. It starts open only in a lesson. */
  pseudocode = html("details");

  /**
   * @param {Player} player
   * @param {number} place
   */
  constructor(player, place) {
    this.player = player;
    this.place = place;
    this.pseudocode.open = !player.options.captioned;
    this.element = html("div", { class: "panel", style: `--column: ${place + 1}` }, this.head, this.views, this.notes);
  }

  get data() {
    return this.player.scene.panels[this.place];
  }

  /** Take the player's new scene. The map and the graph are built again only if their layouts have changed. */
  load() {
    const { player, data } = this;
    const [{ branch }, { graph, panels }] = [player, player.scene];
    if (this.map?.branch !== branch) {
      this.map?.element.parentElement?.remove();
      this.map = branch && new TermMap(player, branch);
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
    const [{ name, steps, about }, { style, panels }] = [this.data, this.player.scene];
    const now = steps[step];
    this.map?.show(timing);
    this.graph?.show(step, timing);
    this.element.classList.toggle("waits", now.waits);
    // A predictor's name comes before the method's, and is the part that may be cut short.
    const parts = name.split(/(?=: (?!.*: ))/).map((part) => html("span", {}, part));
    const isShared = Boolean(sharedWords(panels, step).title);
    put(
      this.head,
      html("span", { class: "variant", title: parts.length > 1 ? name : about }, parts),
      html("strong", { class: "title", hidden: isShared }, explained(now.title, style.glossary)),
      counter(now, style.glossary),
    );
  }

  showNotes() {
    const { player } = this;
    const { explained } = player.selection;
    this.showSelection();
    if (player.quiz.isAsking) put(this.notes, player.quiz.question());
    else if (explained !== null) put(this.notes, explanation(player, this, explained));
    else put(this.notes, player.quiz.verdict(), stepNotes(player, this));
    this.notes.scrollTop = 0;
  }

  showSelection() {
    this.graph?.showSelection();
    this.map?.showSelection();
  }
}

// One variant's part of the stage: its heading, map, graph and notes.

import { html, put } from "../dom.js";
import { Graph } from "./graph.js";
import { TermMap } from "./map.js";
import { counter, stepNotes } from "./notes.js";
import { question, verdict } from "./quiz.js";
import { mapTools } from "./toolbar.js";
import { explanation } from "./why.js";

export class Panel {
  constructor(player, place) {
    const { scene } = player;
    Object.assign(this, scene.panels[place], { player, why: scene.terms.why[place] });
    this.map = scene.map && new TermMap(player, place);
    this.graph = scene.graph && new Graph(player, this);
    this.head = html("div", { class: "head" });
    this.notes = html("div", { class: "notes", tabindex: 0, role: "group", "aria-label": `Notes on ${this.name}` });
    this.notes.addEventListener("scroll", () => {
      this.scrolled = true;
    });
    const tools = this.map && place === scene.panels.length - 1 && mapTools(player);
    const views = [this.map && html("div", { class: "map" }, this.map.element, tools), this.graph?.canvas];
    this.element = html("div", { class: "panel" }, this.head, html("div", { class: "views" }, views), this.notes);
  }

  show(step, speed) {
    const now = this.steps[step];
    this.map?.show(step, speed);
    this.graph?.show(step, speed);
    this.element.classList.toggle("waits", now.waits);
    const titles = [html("span", { class: "variant" }, this.name), html("strong", { class: "title" }, now.title)];
    put(this.head, titles, counter(now, Boolean(this.graph)));
  }

  showNotes() {
    const { player } = this;
    this.graph?.select(player.selected, player.explaining);
    this.map?.paintMarks();
    if (player.asking) put(this.notes, question(player, player.step + 1));
    else if (player.explaining) put(this.notes, explanation(player, this, player.selected));
    else put(this.notes, verdict(player), stepNotes(player, this, this.steps[player.step]));
    // Setting this forces a layout, which a step can do without.
    if (this.scrolled) this.notes.scrollTop = 0;
    this.scrolled = false;
  }

  hover(node) {
    this.graph?.mark("hovered", node);
    this.map?.paintMarks();
  }

  destroy() {
    this.map?.resizes.disconnect();
  }
}

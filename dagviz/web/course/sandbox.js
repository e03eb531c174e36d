// @ts-check
// The sandbox: a small DAG and its scores, typed or put together, under any method.

/** @import { Completion, Contents } from "./types.js" */

import { linkControl } from "../controls/link.js";
import { VariantControls } from "../controls/variants.js";
import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { download } from "../shell/download.js";
import { EdgeForm } from "./editor.js";
import { EmbedMenu } from "./embed.js";
import { draggingNote, labelledMenu, row, toggle, worksheetButtons } from "./tools.js";

const ONLY_COPY = "This page’s address is the only copy of your graph, so bookmark it or hand it out.";
const NO_DATA = { isCompare: false, variants: [], most: 1, predictors: {}, results: {}, onFitting: {} };

export class SandboxPane {
  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   */
  constructor(contents, signal) {
    this.form = new EdgeForm(signal);
    const settings = html("div", { class: "settings" });
    this.variants = new VariantControls(settings, signal);
    this.variants.load({ ...NO_DATA, ...contents.variants, relations: null, canFit: false, hasThresholds: false });
    this.problem = html("p", { class: "note problem settings", role: "alert" });
    this.notes = html("p", { class: "note", role: "status" });
    this.splits = toggle("Split by split", "splits", signal, "1");
    this.embed = new EmbedMenu();

    /** @type {(kind: "lines" | "text", label: string, name: string, most: number) => HTMLElement} */
    const text = (kind, label, name, most) =>
      linkControl({ kind, label, name, most, default: kind === "text" ? "" : null, labelled: true }, signal).root;
    const saveSlides = () => download(address.route("teaching", { of: "slides" }, address.link, false));
    const slides = contents.host === "app" && button("Slides, one for each step", saveSlides);
    const files = [text("text", "Title", "title", contents.longest.title), slides, worksheetButtons()];
    this.menus = [labelledMenu(slides ? "Slides and worksheet" : "Worksheet", files), this.embed.menu];
    const after = html(
      "div",
      { class: "after" },
      this.form.element,
      text("lines", "Edges: parent > child", "edges", contents.longest.text),
      text("lines", "Scores: term = score", "scores", contents.longest.text),
      this.notes,
      row(toggle("Term by term", "by_term", signal), toggle("Quiz me", "quiz", signal), this.splits),
      row(...this.menus.map(({ element }) => element)),
      html("p", { class: "note aside" }, ONLY_COPY),
    );
    this.element = html("div", { class: "pane" }, settings, this.problem, after, draggingNote());
  }

  show() {
    const { link } = address;
    const method = this.variants.method(link.get("method")?.split(",")[0] ?? "");
    this.splits.hidden = !method?.isIsotonic || link.get("quiz") === "1";
  }

  /** @param {Completion} completion */
  take({ error, sandbox }) {
    put(this.problem, error && `${error} The picture stays as it was until that is put right.`);
    put(this.notes, sandbox?.notes.join(" "));
    for (const { element } of this.menus) element.getElementsByTagName("button")[0].disabled = !sandbox;
    this.form.show(sandbox?.terms);
    this.embed.texts = sandbox?.texts;
    this.embed.show();
  }
}

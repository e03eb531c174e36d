// @ts-check
// The sandbox: a small DAG and its scores, typed or put together, under any method.

/** @import { Completion, Contents } from "./types.js" */

import { linkControl } from "../controls/link.js";
import { VariantControls } from "../controls/variants.js";
import { html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { GraphEditor } from "./editor.js";
import { EmbedForm } from "./embed.js";
import { DRAGGING, draggingInShort, fileButton, labelledMenu, row, toggle } from "./tools.js";

const FILES = {
  slides: "Slides, one for each step",
  worksheet: "Worksheet",
  "answer-key": "Answer key",
  edges: "Edges as a table",
  scores: "Scores as a table",
};
const NO_DATA = { isCompare: false, variants: [], names: [], most: 1, predictors: {}, results: {}, onFitting: {} };

export class SandboxPane {
  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   */
  constructor(contents, signal) {
    this.editor = new GraphEditor(signal);
    const settings = html("div", { class: "settings" });
    this.variants = new VariantControls(settings, signal);
    this.variants.load({ ...NO_DATA, ...contents.variants, relations: null, canFit: false, hasThresholds: false });
    this.problem = html("p", { class: "note problem settings", role: "alert" });
    this.notes = html("p", { class: "note", role: "status" });
    this.splits = toggle("Split by split", "splits", signal, "1");
    this.embed = new EmbedForm(contents.host);

    /** @type {(kind: "lines" | "text", label: string, name: string, most: number) => HTMLElement} */
    const text = (kind, label, name, most) =>
      linkControl({ kind, label, name, most, default: kind === "text" ? "" : null, labelled: true }, signal).root;
    const files = Object.entries(FILES).map(([of, label]) => fileButton(label, of, contents));
    const material = contents.host === "app" ? "Slides and worksheet" : "Worksheet";
    const embedding = labelledMenu("Embed", this.embed.element);
    embedding.panel.addEventListener("toggle", () => this.embed.show());
    this.menus = [labelledMenu(material, text("text", "Title", "title", contents.longest.title), files), embedding];
    const after = html(
      "div",
      { class: "after" },
      this.editor.adding,
      text("lines", "Edges: parent > child", "edges", contents.longest.text),
      text("lines", "Scores: term = score", "scores", contents.longest.text),
      this.notes,
      row(toggle("Term by term", "by_term", signal), toggle("Quiz me", "quiz", signal), this.splits),
      row(this.editor.menu.element, [...this.menus.map(({ element }) => element)]),
      html(
        "p",
        { class: "note aside" },
        `${DRAGGING} This page’s address is the only copy of your graph, so bookmark it or hand it out.`,
      ),
    );
    this.element = html("div", { class: "pane" }, settings, this.problem, draggingInShort(), after);
  }

  show() {
    const { link } = address;
    this.splits.hidden = !link.get("method")?.startsWith("iso") || link.get("quiz") === "1";
    this.embed.show();
  }

  /** @param {Completion} completion */
  take({ error, sandbox }) {
    put(this.problem, error && `${error} The picture stays as it was until that is put right.`);
    put(this.notes, sandbox?.notes.join(" "));
    for (const { element } of this.menus) element.getElementsByTagName("button")[0].disabled = !sandbox;
    this.editor.show(sandbox?.terms);
    this.embed.texts = sandbox;
  }
}

/** The one-file course cannot compute, so it has this in the sandbox's place. */
export function noSandbox() {
  const words = [
    html("h1", {}, "Your own graph"),
    html("p", {}, "This file holds worked examples, and cannot compute new scores."),
    html(
      "p",
      {},
      "To drag a score, build a graph or print a worksheet, open Learn in the dagviz app. Or use a site that ",
      html("code", {}, "dagviz site"),
      " has written, which needs nothing but a browser.",
    ),
  ];
  return { element: html("div", { class: "pane" }, html("div", { class: "prose" }, words)), show() {} };
}

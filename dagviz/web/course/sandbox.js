// @ts-check
// The sandbox: a small DAG and its scores, typed or put together, under any method.

/** @import { Change, Completion, Contents } from "../types.js" */

import { keepLetters, menu, select, slider } from "../controls/inputs.js";
import { linkControl } from "../controls/link.js";
import { VariantControls } from "../controls/variants.js";
import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { EmbedForm } from "./embed.js";
import { DRAGGING, fileButton, row, toggle } from "./tools.js";

const FILES = {
  slides: "Slides, one for each step",
  worksheet: "Worksheet",
  "answer-key": "Answer key",
  edges: "Edges as a table",
  scores: "Scores as a table",
};
const NO_DATA = { isCompare: false, variants: [], names: [], most: 1, predictors: {}, results: {}, onFitting: {} };

/** @type {(label: string, ...content: unknown[]) => ReturnType<menu>} */
function labelledMenu(label, ...content) {
  const made = menu(content);
  made.show(label);
  return made;
}

export class SandboxPane {
  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   */
  constructor(contents, signal) {
    this.requests = new Latest("the graph", signal);
    const settings = html("div", { class: "settings" });
    this.variants = new VariantControls(settings, signal);
    this.variants.load({ ...NO_DATA, ...contents.variants, relations: null, canFit: false, hasThresholds: false });
    this.problem = html("p", { class: "note problem settings", role: "alert" });
    this.notes = html("p", { class: "note", role: "status" });
    this.refusal = html("p", { class: "note problem", role: "alert" });
    this.splits = toggle("Split by split", "splits", signal, "1");
    this.embed = new EmbedForm(contents.host);
    this.known = html("datalist", { id: "terms" });
    this.parents = select("Its parent", () => {});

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
      this.addingForm(),
      text("lines", "Edges: parent > child", "edges", contents.longest.text),
      text("lines", "Scores: term = score", "scores", contents.longest.text),
      this.notes,
      row(toggle("Term by term", "by_term", signal), toggle("Quiz me", "quiz", signal), this.splits),
      row(this.randomMenu(), [...this.menus.map(({ element }) => element)]),
      html("p", { class: "note aside" }, `${DRAGGING} This page’s address holds your graph, so you can hand it out.`),
    );
    this.element = html("div", { class: "pane" }, settings, this.problem, after);
  }

  addingForm() {
    const child = html("input", {
      "aria-label": "A new term, or one that gets another parent",
      placeholder: "A term",
      list: "terms",
      autocomplete: "off",
      autocapitalize: "off",
      required: "",
      onkeydown: keepLetters,
    });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      this.edit("with-edge", { child: child.value, parent: this.parents.element.value }, () => {
        child.value = "";
      });
    };
    const fields = [child, html("span", {}, "is a"), this.parents.element, html("button", { type: "submit" }, "Add")];
    const heading = html("p", {}, "Add a term, or give a term another parent");
    return html(
      "form",
      { class: "field adding", onsubmit },
      heading,
      html("div", {}, fields),
      this.known,
      this.refusal,
    );
  }

  randomMenu() {
    let terms = 8;
    /** @param {number} count */
    const move = (count) => {
      terms = count;
      size.show(count);
    };
    const size = slider("Terms", { min: 3, max: 25, step: 1 }, move, () => {});
    const replace = () => this.edit("random-graph", { terms: String(terms) });
    move(terms);
    return labelledMenu("Random graph", size.element, button("Replace the sandbox with a random graph", replace))
      .element;
  }

  /**
   * Ask Python for the texts after an edit.
   * @param {string} name
   * @param {Record<string, string>} asked
   */
  edit(name, asked, onDone = () => {}) {
    const [route, { serial }] = [address.route(name, asked), address];
    this.requests.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {{ change?: Change, error?: string }} */ { change, error }) => {
        put(this.refusal, error);
        if (!change || !["subject", "edges", "scores"].every((each) => address.isAsAt(serial, each))) return;
        address.change(change);
        onDone();
      },
    );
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
    if (!sandbox) return;
    const [{ terms }, parent] = [sandbox, this.parents.element.value];
    this.embed.texts = sandbox;
    put(this.known, [...terms.map((value) => html("option", { value }))]);
    this.parents.show(
      Object.fromEntries(terms.map((each) => [each, each])),
      terms.includes(parent) ? parent : terms[0],
    );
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

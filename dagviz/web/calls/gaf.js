// @ts-check
// The form for a GAF: the project's answers, and below them each target's rows with their problems.

/** @import { GafData, GafField, GafLine } from "./types.js" */

import { keepLetters, select } from "../controls/inputs.js";
import { html, put } from "../dom.js";
import { Feed } from "../shell/asking.js";
import { outbox } from "../shell/outbox.js";
import { flag } from "./row.js";

export class GafForm {
  shape = ""; // the targets and terms that it was built for
  /** @type {((line: GafLine) => void)[]} For each line, in order. Showing one in place keeps the focus where it is. */
  lines = [];

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.feed = new Feed("gaf-form", (/** @type {GafData} */ data) => this.show(data), signal);
    /** @type {GafData} */
    this.data = /** @type {any} */ (null); // nothing is shown until it has come
    this.root = html("div", { class: "picture calls gaf", onkeydown: keepLetters });
    parent.append(this.root);
  }

  load() {
    this.feed.update();
  }

  /** @param {GafData} data */
  show(data) {
    this.data = data;
    const shape = JSON.stringify([data.project, data.targets.map((x) => [x.target, x.terms.map(({ term }) => term)])]);
    if (shape !== this.shape) this.build();
    this.shape = shape;
    const lines = [data, ...data.targets.flatMap((each) => [each, ...each.terms])];
    for (const [k, line] of lines.entries()) this.lines[k](line);
  }

  build() {
    const { data } = this;
    this.lines = [];
    const answers = this.line(data, "answers", html("h2", {}, "For all rows"), "", "");
    const sections = data.targets.map(({ target, note, terms, ...own }) => {
      const first = this.line(
        own,
        "product",
        html("h2", {}, target, " ", html("span", { class: "id" }, note)),
        target,
        "",
      );
      const rows = terms.map((row) => {
        const name = html("p", {}, html("b", {}, row.name), " ", html("span", { class: "id" }, row.term));
        return this.line(row, "annotation", name, target, row.term);
      });
      return html("section", { "aria-label": target }, first, rows);
    });
    put(this.root, answers, sections);
  }

  /**
   * @param {GafLine} line
   * @param {string} kind
   * @param {HTMLElement} heading
   * @param {string} target
   * @param {string} term
   */
  line(line, kind, heading, target, term) {
    const [fields, problems] = [line.fields.map((each) => this.field(each, target, term)), html("p", { class: "why" })];
    const elements = fields.map(({ element }) => element);
    const element = html("div", { class: kind, role: "group", "aria-label": term || target || "For all rows" });
    this.lines.push((now) => {
      for (const [k, each] of now.fields.entries()) fields[k].show(each);
      const words = now.problems.some(({ kind }) => kind === "bad") ? "Left out. " : "Fill in the red fields above. ";
      put(problems, now.isWritten === false && html("span", { class: "lost" }, words), now.problems.map(flag));
    });
    return put(element, heading, elements, problems);
  }

  /**
   * An empty field inherits the value that it shows in grey.
   * @param {GafField} field
   * @param {string} target
   * @param {string} term
   */
  field({ name, label, options }, target, term) {
    /** @param {string} text */
    const send = (text) => outbox.post({ gaf: name, text, target, term, project: this.data.project });
    const menu = options && select(label, send);
    const input = html("input", {
      maxlength: this.data.longest,
      spellcheck: "false",
      onchange: ({ target }) => send(target.value),
    });
    const control = menu?.element ?? input;
    return {
      element: html("label", {}, html("span", {}, label), control),
      /** @param {GafField} now */
      show: ({ value, inherited, isWrong }) => {
        control.ariaInvalid = String(isWrong);
        control.classList.toggle("inherited", !value);
        input.placeholder = inherited;
        if (input.matches(":focus")) return;
        input.value = value;
        const others = [...(options ?? []), value].filter((each) => each && (each !== inherited || each === value));
        menu?.show({ "": inherited || "Choose one", ...Object.fromEntries(others.map((each) => [each, each])) }, value);
      },
    };
  }
}

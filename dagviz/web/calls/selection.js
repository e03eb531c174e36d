// @ts-check
// The rows that are ticked, and the buttons that give them all one verdict.

/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { button, html } from "../dom.js";
import { DECISIONS, UNDECIDED } from "./row.js";

export class Selection {
  /** @type {Set<string>} */
  terms = new Set();
  /** @type {Row | undefined} Where a click with Shift selects from. */
  anchor;

  /** @param {CallList} list */
  constructor(list) {
    this.list = list;
    this.words = html("span", { role: "status" });
    const verdicts = Object.entries(DECISIONS).map(([verdict, { all, sign }]) =>
      button(`${sign} ${all}`, () => this.decide(verdict), { "aria-label": all }),
    );
    const clear = button("Clear their verdicts", () => this.decide(UNDECIDED));
    const cancel = button("Cancel", () => this.clear());
    this.element = html("p", { class: "selection", hidden: "" }, this.words, verdicts, clear, cancel);
  }

  /** Only rows that are on the screen count, so nothing is judged unseen. */
  get rows() {
    return this.terms.size ? this.list.shown.filter((row) => this.terms.has(row.call.term)) : [];
  }

  /**
   * Select these rows, and unfold them. If they are all selected already, let them go.
   * @param {Row[]} rows
   */
  toggle(rows) {
    const selected = new Set(this.rows);
    const isNew = !rows.every((row) => selected.has(row));
    for (const row of rows) {
      this.terms[isNew ? "add" : "delete"](row.call.term);
      if (row.element.hidden) this.list.unfold(row);
    }
    this.anchor = rows[0];
    this.list.point(rows[0]);
    this.list.show();
    this.list.takeFocus();
  }

  /** @param {Row} row */
  extendTo(row) {
    const { shown } = this.list;
    const ends = [this.anchor ?? row, row].map((each) => shown.indexOf(each)).filter((place) => place >= 0);
    this.toggle(shown.slice(Math.min(...ends), Math.max(...ends) + 1));
  }

  /** @param {string} verdict A row that has it already stays as it is, or accepting would undo a swap. */
  decide(verdict) {
    const { list, rows } = this;
    const changing = rows.filter((row) => row.verdict.verdict !== verdict);
    list.decide(changing.map((row) => list.verdicts.record(row.call, row.call, verdict)));
    list.point(rows.at(-1));
    this.clear();
  }

  clear() {
    this.terms.clear();
    this.list.show();
    this.list.takeFocus();
  }

  show() {
    const { rows } = this;
    const decided = rows.filter((row) => row.isDecided).length;
    this.words.textContent = `${rows.length} selected${decided ? `, ${decided} already with a verdict` : ""}:`;
    this.element.hidden = !rows.length;
  }
}

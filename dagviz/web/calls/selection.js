// @ts-check
// The rows that are ticked, and the buttons that give them all one verdict.

/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { button, html } from "../dom.js";
import { DECISIONS, UNDECIDED } from "./row.js";

export class Selection {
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
    return this.list.shown.filter((row) => row.tick.checked);
  }

  /**
   * Unfold a group, and select its rows without a verdict, so that rejecting the rest spares what was accepted.
   * If those are selected already, select all.
   * @param {Row[]} rows
   */
  add(rows) {
    const selected = new Set(this.rows);
    const open = rows.filter((row) => !row.isDecided && !selected.has(row));
    for (const row of open.length ? open : rows) {
      row.tick.checked = true;
      row.fold?.uncover(row);
    }
    this.list.goTo(open[0] ?? rows[0]);
  }

  /**
   * A row that has the verdict already stays as it is, or accepting would undo a swap.
   * @param {string} verdict
   * @param {Row} [otherwise] It gets the verdict if no row is selected.
   */
  decide(verdict, otherwise) {
    const { list } = this;
    const rows = this.rows.length || !otherwise ? this.rows : [otherwise];
    const changing = rows.filter((row) => row.verdict.verdict !== verdict);
    list.decide(changing.map((row) => list.verdicts.record(row.call, row.call, verdict)));
    this.clear(rows.at(-1));
  }

  clear(current = this.list.current) {
    for (const row of this.list.rows) row.tick.checked = false;
    this.list.goTo(current);
  }

  show() {
    const { rows } = this;
    const decided = rows.filter((row) => row.isDecided).length;
    this.words.textContent = `${rows.length} selected${decided ? `, ${decided} already with a verdict` : ""}:`;
    this.element.hidden = !rows.length;
  }
}

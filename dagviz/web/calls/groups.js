// @ts-check
// How the list's rows are filtered, ordered, and set under headings.

/** @import { CallRow } from "../types.js" */
/** @import { Row } from "./row.js" */

import { button, html, hundredths, put } from "../dom.js";
import { address } from "../shell/address.js";
import { UNDECIDED } from "./row.js";

/** @type {Record<string, { words: string, test: (row: Row) => unknown }>} */
export const FILTERS = {
  all: { words: "All calls", test: () => true },
  new: { words: "Not yet known", test: ({ call }) => !call.known },
  changed: { words: "Gained or lost by correction", test: ({ call }) => isChanged(call) },
  flagged: { words: "Flagged", test: (row) => row.isFlagged },
  unreviewed: { words: "Unreviewed", test: ({ verdict }) => verdict.verdict === UNDECIDED },
};
/** @type {Record<string, { words: string, key: (call: CallRow) => string | number }>} Ties go by score. */
export const ORDERS = {
  changed: { words: "Gained and lost calls first", key: (call) => (isChanged(call) ? Number(call.known) : 2) },
  score: { words: "Highest score first", key: () => 0 },
  aspect: { words: "By aspect", key: (call) => call.aspect },
};
/** @type {Record<CallRow["group"], string>} */
export const HEADINGS = {
  open: "",
  judged: "Other terms that you have judged",
  below: "The best terms below the cut-off",
  known: "Calls that are already known, or add nothing to what is",
  missed: "Known annotations that the predictor missed",
};

/** @param {CallRow} call */
function isChanged({ change }) {
  return change === "gained" || change === "lost";
}

export class Group {
  /**
   * @param {CallRow["group"]} name
   * @param {Row[]} rows The highest score first.
   * @param {number | null} lowerCutoff
   */
  constructor(name, rows, lowerCutoff) {
    this.name = name;
    this.byScore = rows;
    this.rows = rows;
    this.order = "";
    this.list = html("ul", { "aria-label": HEADINGS[name] || "Calls" });
    this.tally = html("span");
    const lower = button(`Lower the cut-off to ${hundredths(lowerCutoff ?? 0)}`, () =>
      address.change({ cutoff: String(lowerCutoff) }),
    );
    this.fold = ["known", "missed"].includes(name)
      ? html("details", {}, html("summary", {}, HEADINGS[name], this.tally), this.list)
      : null;
    const heading = HEADINGS[name] && html("h2", {}, HEADINGS[name], name === "below" && lower);
    this.element = html("section", {}, this.fold ?? [heading, this.list]);
  }

  get shown() {
    return this.fold?.open === false ? [] : this.rows.filter((row) => !row.element.hidden);
  }

  /** @param {string} order */
  show(order) {
    if (order !== this.order) {
      const { key } = ORDERS[order];
      this.order = order;
      this.rows = this.byScore.toSorted(
        (a, b) => Number(key(a.call) > key(b.call)) - Number(key(a.call) < key(b.call)),
      );
      put(
        this.list,
        this.rows.map((row) => row.element),
      );
    }
    const rows = this.rows.filter((row) => !row.element.hidden);
    const judged = rows.filter((row) => row.verdict.verdict !== UNDECIDED).length;
    const flagged = rows.filter((row) => row.isFlagged).length;
    this.element.hidden = !rows.length;
    this.tally.textContent = `: ${rows.length}${judged ? `, ${judged} with a verdict` : ""}${flagged ? `, ${flagged} flagged` : ""}`;
  }
}

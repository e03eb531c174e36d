// @ts-check
// How the list's rows are filtered and ordered, set under headings, and folded into themes.

/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { button, count, html, put } from "../dom.js";

/** @type {Record<string, { words: string, test: (row: Row) => unknown }>} */
export const FILTERS = {
  all: { words: "All calls", test: () => true },
  new: { words: "Not yet known", test: ({ call }) => !call.known },
  changed: { words: "Gained or lost by correction", test: isChanged },
  flagged: { words: "Flagged", test: (row) => row.isFlagged },
  unreviewed: { words: "Unreviewed", test: (row) => !row.isDecided },
};
/** @type {Record<string, string>} */
export const ORDERS = {
  aspect: "Best first, by aspect and theme",
  score: "Highest corrected score first",
  changed: "Gained and lost calls first",
};
/** @type {Record<string, string>} What follows the calls. */
const FURTHER = {
  judged: "Other terms that you have judged",
  removed: "Calls that correction removed",
  missed: "Known annotations that were not called",
};

/** @param {Row} row */
function isChanged({ call }) {
  return call.change === "gained" || call.change === "lost";
}

/**
 * Return the rows of each heading, in order. The server has put the rows in the order of the themes.
 * @param {Row[]} rows
 * @param {string} order
 */
export function grouped(rows, order) {
  const calls = rows.filter((row) => (order === "changed" ? row.isCall : row.call.group === "calls"));
  if (order !== "aspect") calls.sort((a, b) => b.call.highest - a.call.highest);
  if (order === "changed") calls.sort((a, b) => Number(isChanged(b)) - Number(isChanged(a)));
  const further = Object.keys(FURTHER).flatMap((group) => rows.filter((row) => row.call.group === group));
  return Map.groupBy(new Set([...calls, ...further]), (row, place) => {
    if (place >= calls.length) return row.call.group;
    const aspect = row.call.aspect.replace("_", " ");
    return order === "aspect" ? aspect[0].toUpperCase() + aspect.slice(1) : "Calls";
  });
}

/**
 * @param {CallList} list
 * @param {string} key A key of FURTHER, or else the heading itself.
 * @param {Row[]} rows
 */
export function section(list, key, rows) {
  const title = FURTHER[key] ?? key;
  const heading = html("h2", {}, `${title}: ${rows.length}`);
  const header = html("header", { class: "line" }, selectButton(list, title, rows));
  header.insertAdjacentHTML("beforeend", list.listing.headings);
  if (key === "removed" || key === "missed") {
    const fold = new Fold(list, key, heading, header, rows);
    // Removed calls are folded only if there are others to read first.
    const isWanted = list.filter.only === "changed" || !list.passing.some((row) => row.call.group === "calls");
    fold.element.open ||= key === "removed" && isWanted;
    return html("section", {}, fold.element);
  }
  header.prepend(heading);
  const themes = Map.groupBy(rows, (row) => (list.filter.order === "aspect" && row.call.theme?.key) || row);
  const items = [...themes].map(([key, some]) => (some.length > 1 ? theme(list, String(key), some) : some[0].element));
  return html("section", {}, header, html("ul", { "aria-label": title }, items));
}

/**
 * A theme shows its best row, and folds the others. The calls that have no theme are all folded.
 * @param {CallList} list
 * @param {string} key
 * @param {Row[]} rows
 */
function theme(list, key, rows) {
  const name = rows[0].call.theme?.name;
  const words = name ? [`${rows.length - 1} more under `, html("strong", {}, name)] : count(rows.length, "other call");
  const tools = html("p", { class: "line" }, selectButton(list, name || "the other calls", rows));
  const fold = new Fold(list, key, words, tools, rows, name ? rows.slice(1) : rows);
  return [name && rows[0].element, html("li", { "data-theme": name }, fold.element)];
}

/** @type {(list: CallList, name: string, rows: Row[]) => HTMLElement | false} */
const selectButton = (list, name, rows) => {
  const title = "Select the calls without a verdict. Press again to select all.";
  return (
    rows.length > 1 && button("Select", () => list.selection.add(rows), { "aria-label": `Select in ${name}`, title })
  );
};

export class Fold {
  /**
   * @param {CallList} list
   * @param {string} key
   * @param {unknown} words
   * @param {HTMLElement} tools They show once it is open.
   * @param {Row[]} rows
   */
  constructor(list, key, words, tools, rows, folded = rows) {
    this.list = list;
    this.rows = rows;
    this.folded = folded;
    this.judged = html("span");
    /** @param {Event} event */
    const onclick = (event) => {
      event.preventDefault();
      this.turn(!this.element.open);
    };
    const summary = html("summary", { class: "fold", onclick }, words, this.judged);
    const elements = folded.map((row) => row.element);
    /** @type {HTMLDetailsElement} */
    this.element = html(
      "details",
      { open: list.folds.get(key)?.element.open },
      summary,
      tools,
      html("ul", {}, elements),
    );
    list.folds.set(key, this);
    for (const row of rows) row.fold = this;
  }

  /** @param {Row} row */
  covers(row) {
    return !this.element.open && this.folded.includes(row);
  }

  /** @param {Row} row */
  uncover(row) {
    this.element.open ||= this.covers(row);
  }

  /** @param {boolean} isOpen */
  turn(isOpen) {
    if (isOpen === this.element.open) return;
    this.element.open = isOpen;
    this.list.goTo(this.rows[0]);
  }

  show() {
    const { length } = this.folded.filter((row) => row.isDecided);
    put(this.judged, length && `, ${length} with a verdict`);
  }
}

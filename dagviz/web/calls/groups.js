// @ts-check
// How the list's rows are filtered and ordered, set under headings, and folded into themes.

/** @import { CallRow } from "./types.js" */
/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */
/**
 * A "heading" shows all its rows. Until they are opened, a "theme" shows its best row, and the other two none.
 * @typedef {"heading" | "folded heading" | "theme" | "rest"} Kind
 */

import { button, count, html, hundredths, put } from "../dom.js";
import { address } from "../shell/address.js";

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
/** @type {[CallRow["group"], string, Kind][]} What follows the calls. */
const FURTHER = [
  ["judged", "Other terms that you have judged", "heading"],
  ["below", "The best terms below the cut-off", "heading"],
  ["removed", "Calls that correction removed", "folded heading"],
  ["missed", "Known annotations that were not called", "folded heading"],
];
const NAMES_SHOWN = 2;

/** @param {Row} row */
function isChanged({ call }) {
  return call.change === "gained" || call.change === "lost";
}

/**
 * Return the headings with their themes, in order. The server has put the rows in the order of the themes.
 * @param {CallList} list
 * @param {string} order
 */
export function arrange(list, order) {
  const byScore = list.rows.toSorted((a, b) => b.call.highest - a.call.highest);
  const groupOf = (/** @type {Row} */ row) => (order === "changed" && row.isCall ? "calls" : row.call.group);
  const calls = (order === "aspect" ? list.rows : byScore).filter((row) => groupOf(row) === "calls");
  if (order === "changed") calls.sort((a, b) => Number(isChanged(b)) - Number(isChanged(a)));
  const aspects = grouped(calls, ({ call }) => (order === "aspect" ? call.aspect : "all"));
  const headings = [...aspects].map(([aspect, rows]) => {
    const themes = [...grouped(order === "aspect" ? rows : [], ({ call }) => call.theme?.key)].map(([key, some]) => {
      const name = some[0].call.theme?.name ?? "";
      return new Group(list, key, name, name ? "theme" : "rest", some);
    });
    const title = aspect === "all" ? "Calls" : aspect[0].toUpperCase() + aspect.slice(1).replace("_", " ");
    return new Group(list, aspect, title, "heading", rows, themes);
  });
  const rowsOf = (/** @type {string} */ group) => list.rows.filter((row) => groupOf(row) === group);
  return [...headings, ...FURTHER.map(([group, title, kind]) => new Group(list, group, title, kind, rowsOf(group)))];
}

/**
 * @param {Row[]} rows
 * @param {(row: Row) => string | undefined} keyOf A row without a key is left out.
 */
function grouped(rows, keyOf) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (key && !groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

/** @param {string[]} predictors */
function columnHeadings(predictors) {
  const stages = () => [
    html("span", { title: "The predictor’s own score, before correction" }, "flat"),
    html(
      "span",
      { title: "After correction. It is bold if the predictor calls this term or one below it." },
      "corrected",
    ),
  ];
  const name = (/** @type {string} */ title) =>
    predictors.length > 1 && html("b", { title }, ...title.split(/(?<=[_.])/).map((part) => [part, html("wbr")]));
  return html("div", { class: "scores" }, ...predictors.map((each) => html("div", {}, name(each), stages())));
}

export class Group {
  /**
   * @param {CallList} list
   * @param {string} key It stays the same when the list is built again.
   * @param {string} title
   * @param {Kind} kind
   * @param {Row[]} rows
   * @param {Group[]} themes
   */
  constructor(list, key, title, kind, rows, themes = []) {
    this.list = list;
    this.key = key;
    this.title = title;
    this.kind = kind;
    this.rows = rows;
    this.themes = themes;
    const isHeading = kind.endsWith("heading");
    this.label = kind === "heading" ? html("span") : button("", () => list.fold(this, !this.isOpen), { class: "fold" });
    this.names = html("span", { class: "names" });
    this.selecting = button("", () => list.selection.toggle(this.selectable), { class: "select" });
    const { lowerCutoff, predictors } = list.listing;
    const lower = () => address.change({ cutoff: String(lowerCutoff) });
    this.line = html(
      isHeading ? "header" : "li",
      { class: "line", "data-theme": !isHeading && title },
      html(isHeading ? "h2" : "span", {}, this.label),
      key === "below" && button(`Lower the cut-off to ${hundredths(lowerCutoff ?? 0)}`, lower),
      this.names,
      this.selecting,
      isHeading && columnHeadings(predictors),
    );
  }

  /** Return a heading with its rows. Its themes place their own lines among those. */
  section() {
    const rows = this.rows.map((row) => row.element);
    return html("section", {}, this.line, html("ul", { "aria-label": this.title }, rows));
  }

  get isOpen() {
    return this.kind === "heading" || (this.list.opened.get(this.key) ?? this.opensByItself);
  }

  /** Removed calls are folded only if there are others to read first. */
  get opensByItself() {
    const { rows, filter } = this.list;
    const hasOthers = rows.some((row) => row.call.group === "calls" && row.passes);
    return this.key === "removed" && (filter.only === "changed" || !hasOthers);
  }

  get passing() {
    return this.rows.filter((row) => row.passes);
  }

  /** The rows without a verdict come first, so that rejecting the rest spares what was accepted. Then come all. */
  get selectable() {
    const open = this.passing.filter((row) => !row.isDecided);
    const isNext = open.some((row) => row.element.hidden || !this.list.selection.terms.has(row.call.term));
    return isNext ? open : this.passing;
  }

  show() {
    const { passing, kind, title, isOpen, line, label } = this;
    const folded = passing.slice(kind === "theme" ? 1 : 0);
    for (const row of this.rows) row.element.classList.toggle("folded", line.matches("li") && folded.includes(row));
    for (const row of folded) row.element.hidden = !isOpen;
    line.hidden = !folded.length;
    if (line.matches("li") && line.nextElementSibling !== folded[0]?.element) folded[0]?.element.before(line);
    const [size, decided] = [folded.length, folded.filter((row) => row.isDecided).length];
    const words = {
      theme: [`${size} more under `, html("strong", {}, title)],
      rest: count(size, "other call"),
      heading: `${title}: ${size}`,
      "folded heading": `${title}: ${size}`,
    };
    put(label, words[kind], !isOpen && decided > 0 && `, ${decided} with a verdict`);
    if (kind !== "heading") label.ariaExpanded = String(isOpen);
    line.classList.toggle("closed", !isOpen);
    const names = folded.slice(0, NAMES_SHOWN).map(({ call }) => call.name);
    put(this.names, !isOpen && [names.join("; "), size > NAMES_SHOWN && "; …"]);
    for (const theme of this.themes) theme.show();
    const { length } = this.selectable;
    this.selecting.textContent = length < passing.length ? `Select ${length} unreviewed` : `Select all ${length}`;
    this.selecting.ariaLabel = `${this.selecting.textContent} in ${title || "the other calls"}`;
    this.selecting.hidden = passing.length < 2;
  }
}

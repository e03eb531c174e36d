// @ts-check
// The keys of the list of calls.

/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { html, origin } from "../dom.js";
import { DECISIONS, UNDECIDED } from "./row.js";

/** @type {Record<string, (row: Row) => unknown>} */
const ON_ROW = {
  c: (row) => row.editComment(),
  s: (row) => row.list.searches.swap(row),
  arrowright: (row) => fold(row, true),
  arrowleft: (row) => fold(row, false),
};
/** @type {Record<string, number>} */
const MOVES = { arrowdown: 1, j: 1, arrowup: -1, k: -1, home: -Infinity, end: Infinity };
const UNFILTERED = { cell: null, only: "all" };
const HINTS = {
  A: "accept",
  R: "reject",
  U: "unsure",
  "⌫": "clear",
  X: "select",
  C: "comment",
  S: "swap",
  "→": "unfold",
  Enter: "explain",
};

/**
 * @param {Row} row
 * @param {boolean} isOpen
 */
function fold(row, isOpen) {
  const group = row.list.groupOf(row);
  if (group && group.isOpen !== isOpen && group.kind !== "heading") row.list.fold(group, isOpen);
}

export function hints() {
  const each = Object.entries(HINTS).map(([key, words]) => html("span", {}, html("kbd", {}, key), ` ${words}`));
  return html("p", { class: "hints" }, each);
}

/**
 * @param {CallList} list
 * @param {KeyboardEvent} event
 */
export function onKey(list, event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const action = actionFor(list, event.key.toLowerCase(), event);
  if (event.key.length === 1) event.stopPropagation(); // Streamlit has shortcuts of its own
  if (!action) return;
  event.preventDefault();
  action();
}

/**
 * @param {CallList} list
 * @param {string} key
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | false}
 */
function actionFor(list, key, event) {
  const [row, target] = [list.current, origin(event)];
  if (target.matches("[role=combobox], select") || target === list.bar.status) return false;
  if (target === row?.comment) return ["enter", "escape"].includes(key) && (() => row.leaveComment(key === "enter"));
  if (key === "n") return () => event.repeat || list.goOn();
  const { selection, filter } = list;
  if (key === "escape" && selection.rows.length) return () => selection.clear();
  if (key === "escape") return Boolean(filter.cell || filter.only !== "all") && (() => list.choose(UNFILTERED));
  if (!row) return false;
  if (Object.hasOwn(MOVES, key)) return () => list.move(MOVES[key]);
  if (key === "enter" && target.matches(".call, .call :not(a)")) return () => list.explore(row);
  if (key === "x") return () => selection.toggle((event.shiftKey && list.groupOf(row)?.selectable) || [row]);
  if (["backspace", "delete"].includes(key)) return () => (selection.rows.length ? selection : row).decide(UNDECIDED);
  const verdict = Object.keys(DECISIONS).find((each) => DECISIONS[each].key === key);
  if (!verdict) return Object.hasOwn(ON_ROW, key) && (() => ON_ROW[key](row));
  return () => {
    if (event.repeat) return; // a key that is held must not judge the whole list
    if (selection.rows.length) selection.decide(verdict);
    else if (row.verdict.verdict !== verdict) row.decide(verdict); // or accepting again would undo a swap
    if (event.shiftKey) list.current?.editComment({ thenMove: true });
    else list.moveOn();
  };
}

// @ts-check
// The keys of the list of calls.

/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */
/** @import { Direction } from "./verdicts.js" */

import { origin } from "../dom.js";
import { DECISIONS, UNDECIDED } from "./row.js";

/** @type {Record<string, (row: Row) => unknown>} */
const ON_ROW = {
  c: (row) => row.editComment(),
  s: (row) => row.list.swapping.openBelow(row),
  x: (row) => row.tick.click(),
  backspace: (row) => row.list.selection.decide(UNDECIDED, row),
  delete: (row) => row.list.selection.decide(UNDECIDED, row),
  arrowright: (row) => row.fold?.turn(true),
  arrowleft: (row) => row.fold?.turn(false),
};
/** @type {Record<string, number>} */
const MOVES = { arrowdown: 1, j: 1, arrowup: -1, k: -1, home: -Infinity, end: Infinity };
export const HINTS = "A accept · R reject · U unsure · ⌫ clear · C comment · S swap · → unfold";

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
  if (target === row?.comment) return ["enter", "escape"].includes(key) && (() => leaveComment(row, key));
  if (key === "n") return () => event.repeat || list.goOn();
  if (key === "escape") return () => list.selection.clear();
  if (!row) return false;
  if (Object.hasOwn(MOVES, key)) return () => list.move(MOVES[key]);
  if (key === "enter" && target.matches(".call, .call :not(a)")) return () => list.explore(row);
  const verdict = Object.keys(DECISIONS).find((each) => DECISIONS[each].key === key);
  if (!verdict) return Object.hasOwn(ON_ROW, key) && (() => ON_ROW[key](row));
  return () => {
    if (event.repeat) return; // a key that is held must not judge the whole list
    list.selection.decide(verdict, row);
    if (event.shiftKey) list.current?.editComment(true);
    else list.moveOn();
  };
}

/**
 * @param {Row} row
 * @param {string} key
 */
function leaveComment(row, key) {
  const thenMove = row.thenMove && key === "enter";
  row.thenMove = false;
  row.element.focus();
  if (thenMove) row.list.moveOn();
}

/**
 * Return which way a key press asks to go, if it is Ctrl+Z, Ctrl+Shift+Z or Ctrl+Y. ⌘ counts as Ctrl.
 * @param {KeyboardEvent} event
 * @returns {Direction | null}
 */
export function undoKey({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (altKey || !(ctrlKey || metaKey)) return null;
  if (key?.toLowerCase() === "z") return shiftKey ? "redo" : "undo";
  return ctrlKey && key?.toLowerCase() === "y" ? "redo" : null;
}

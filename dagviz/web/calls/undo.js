// @ts-check
// Undo and redo. The server owns the history. This copy of its latest steps lets the list show an undo at once.

/** @import { UndoStep } from "./types.js" */
/** @typedef {"undo" | "redo"} Direction */

export class UndoHistory {
  /**
   * Each list begins with the step that would be taken next.
   * @param {{ undo: UndoStep[], redo: UndoStep[] }} steps
   */
  constructor({ undo, redo }) {
    this.steps = { undo: [...undo], redo: [...redo] };
  }

  /** @param {UndoStep} step */
  add(step) {
    this.steps = { undo: [step, ...this.steps.undo], redo: [] };
  }

  /**
   * @param {Direction} direction
   * @returns {UndoStep | undefined}
   */
  next(direction) {
    return this.steps[direction][0];
  }

  /**
   * Move the next step to the other list, and return it.
   * @param {Direction} direction
   * @returns {UndoStep | undefined}
   */
  take(direction) {
    const step = this.steps[direction].shift();
    if (step) this.steps[direction === "undo" ? "redo" : "undo"].unshift(step);
    return step;
  }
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

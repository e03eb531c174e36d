// @ts-check
// One target's verdicts. A change counts here at once, and is pending until the server has saved it.

/** @import { CallRow, CallsData, OtherTerm, UndoStep, Verdict } from "../types.js" */
/** @import { Direction } from "./undo.js" */
/** @typedef {{ decide: Verdict } | { remark: Verdict, was: string }} Change */

import { outbox } from "../shell/outbox.js";
import { UndoHistory } from "./undo.js";

export class Verdicts {
  /** @type {CallsData} */
  data = /** @type {any} */ (null); // nothing is shown until it has come
  /** @type {Map<string, Verdict | null>} */
  byCall = new Map();
  history = new UndoHistory({ undo: [], redo: [] });
  isAhead = false; // there have been changes since the server last sent the history

  /** @param {CallsData} data It holds every change that was made here. */
  load(data) {
    this.data = data;
    this.history = new UndoHistory(data);
    this.byCall = new Map(data.verdicts.map((each) => [each.call, each]));
    this.isAhead = false;
  }

  /** @param {string} call */
  keepingOf(call) {
    return outbox.waiting.some((each) => each.call === call) ? "saving" : outbox.keeping;
  }

  get isSaving() {
    return outbox.waiting.length > 0;
  }

  /**
   * Return a verdict's record, with the current target, method and release.
   * @param {{ term: string, corrected?: number | null }} call
   * @param {OtherTerm | CallRow} accepted
   * @param {string} verdict
   * @returns {Verdict}
   */
  record(call, { term, name, aspect }, verdict) {
    const score = call.corrected ?? null;
    return { ...this.data.about, term, name, aspect, verdict, call: call.term, score, comment: "" };
  }

  /**
   * Make a change that can be undone.
   * @param {{ term: string, name: string }} term
   * @param {Change} change
   * @param {Verdict} after
   */
  give({ term: call, name }, change, after) {
    const words = `the ${"remark" in change ? "comment" : "verdict"} on ${name}`;
    const [before, { target }] = [this.byCall.get(call) ?? null, this.data.about];
    const id = this.send(call, change);
    this.history.add({ id, words, size: 1, target, call, before, after });
    this.byCall.set(call, after);
  }

  /**
   * Undo or redo a step that was taken from the history.
   * @param {Direction} direction
   * @param {UndoStep} step
   * @param {boolean} atOnce Otherwise, it shows when the server sends the verdicts again.
   */
  turn(direction, step, atOnce) {
    if (atOnce) this.byCall.set(step.call, direction === "undo" ? step.before : step.after);
    this.send(step.call, { [direction]: step.id });
  }

  /**
   * Post a change, and return the id that makes it count only once.
   * @param {string} call
   * @param {object} message
   */
  send(call, message) {
    const id = Math.random().toString(36).slice(2);
    outbox.post({ ...message, call, lasting: id, project: this.data.project });
    this.isAhead = true;
    return id;
  }
}

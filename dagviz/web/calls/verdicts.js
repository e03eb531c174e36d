// @ts-check
// One target's verdicts. A change counts here at once, and is pending until Python has acknowledged it.

/** @import { CallRow, CallsData, OtherTerm, UndoStep, Verdict } from "../types.js" */
/** @import { Direction } from "./undo.js" */
/** @typedef {{ decide: Verdict } | { remark: Verdict, was: string }} Change */

import { wire } from "../shell/wire.js";
import { UndoHistory } from "./undo.js";

export class Verdicts {
  /** @type {CallsData} */
  data = /** @type {any} */ (null); // Streamlit loads a component as soon as it is made
  /** @type {Map<string, Verdict | null>} */
  byCall = new Map();
  /** @type {Map<string, number>} For each call, the number of the last message that changed it. */
  changed = new Map();
  history = new UndoHistory({ undo: [], redo: [] });

  /**
   * Data that lags behind our messages lacks their changes, so it replaces only another target's or project's.
   * @param {CallsData} data
   * @param {{ lags: boolean, sameTarget: boolean }} state
   */
  load(data, { lags, sameTarget }) {
    if (!lags || this.data?.project !== data.project) this.history = new UndoHistory(data);
    if (!lags || !sameTarget) this.byCall = new Map(data.verdicts.map((each) => [each.call, each]));
    this.data = data;
  }

  /**
   * Python acknowledges a change only after the store has committed it.
   * @param {string} call
   */
  isPending(call) {
    return (this.changed.get(call) ?? 0) > this.data.acknowledged;
  }

  get isSaving() {
    return [...this.changed.keys()].some((call) => this.isPending(call));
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
   * Make a change that can be undone. Return the number of its message.
   * @param {{ term: string, name: string }} term
   * @param {Change} change
   * @param {Verdict} after
   */
  give({ term: call, name }, change, after) {
    const words = `the ${"remark" in change ? "comment" : "verdict"} on ${name}`;
    const [before, { target }] = [this.byCall.get(call) ?? null, this.data.about];
    const { id, number } = this.send(call, change);
    this.history.add({ id, words, size: 1, target, call, before, after });
    this.byCall.set(call, after);
    return number;
  }

  /**
   * Undo or redo a step that was taken from the history. Return the number of its message.
   * @param {Direction} direction
   * @param {UndoStep} step
   * @param {boolean} atOnce Otherwise, it shows when Python sends the verdicts again.
   */
  turn(direction, step, atOnce) {
    if (atOnce) this.byCall.set(step.call, direction === "undo" ? step.before : step.after);
    return this.send(step.call, { [direction]: step.id }).number;
  }

  /**
   * Send a message that the wire repeats, even after a reload, until Python has acknowledged it.
   * @param {string} call
   * @param {object} message
   */
  send(call, message) {
    const id = Math.random().toString(36).slice(2);
    const number = wire.post({ ...message, lasting: id, project: this.data.project });
    this.changed.set(call, number);
    return { id, number };
  }
}

// @ts-check
// One target's verdicts. A change counts here at once, and is pending until Python has acknowledged it.

/** @import { CallRow, CallsData, OtherTerm, UndoStep, Verdict } from "../types.js" */
/** @import { Direction } from "./undo.js" */
/** @typedef {{ decide: Verdict } | { remark: Verdict, was: string }} Change */

import { wire } from "../shell/wire.js";
import { UndoHistory } from "./undo.js";

const NO_STEPS = { undo: [], redo: [] };

export class Verdicts {
  /** @type {CallsData} */
  data = /** @type {any} */ (null); // Streamlit loads a component as soon as it is made
  /** @type {Map<string, Verdict | null>} */
  byCall = new Map();
  history = new UndoHistory(NO_STEPS);

  /**
   * Data that lags behind our messages lacks their changes, so it replaces only another target's or project's.
   * @param {CallsData} data
   * @param {{ lags: boolean, sameTarget: boolean }} state
   */
  load(data, { lags, sameTarget }) {
    const sameProject = this.data?.project === data.project;
    this.data = data;
    // While a change is on its way, Python's history lacks it. Undo waits, or it would aim at an older change.
    if (!lags || !sameProject) this.history = new UndoHistory(this.isSaving ? NO_STEPS : data);
    if (!lags || !sameTarget) this.byCall = new Map(data.verdicts.map((each) => [each.call, each]));
  }

  /**
   * The changes that are not saved yet. Python acknowledges a change only after the store has committed it.
   * This includes changes made before the user left the page and came back, which only the wire remembers.
   */
  get pending() {
    const { project, acknowledged } = this.data;
    return wire.unacknowledged.filter((each) => each.call && each.project === project && each.number > acknowledged);
  }

  /** @param {string} call */
  isPending(call) {
    return this.pending.some((each) => each.call === call);
  }

  get isSaving() {
    return this.pending.length > 0;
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
    return { id, number: wire.post({ ...message, call, lasting: id, project: this.data.project }) };
  }
}

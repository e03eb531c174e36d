// @ts-check
// One target's verdicts, and their undo. A change counts here at once, and is pending until the server has saved it.

/** @import { CallRow, CallsData, OtherTerm, UndoStep, Verdict } from "./types.js" */
/** @typedef {"undo" | "redo"} Direction */

import { count } from "../dom.js";
import { outbox } from "../shell/outbox.js";

export class Verdicts {
  /** @type {CallsData} */
  data = /** @type {any} */ (null); // nothing is shown until it has come
  /** @type {Map<string, Verdict | null>} */
  byCall = new Map();
  /** @type {Record<Direction, UndoStep[]>} The server's latest steps, the next one first, so that an undo shows at once. */
  history = { undo: [], redo: [] };
  isAhead = false; // there have been changes since the server last sent the history

  /** @param {CallsData} data It holds every change that was made here. */
  load(data) {
    this.data = data;
    this.history = { undo: data.undo, redo: data.redo };
    this.byCall = new Map(data.verdicts.map((each) => [each.call, each]));
    this.isAhead = false;
  }

  /** @param {string} call */
  keepingOf(call) {
    return outbox.waiting.some((each) => each.calls?.includes(call)) ? "saving" : outbox.keeping;
  }

  /**
   * Return a verdict's record, with the current method and release, and the predictors that suggested its call.
   * @param {{ term: string, corrected?: number | null, source?: string }} call
   * @param {OtherTerm | CallRow} accepted
   * @param {string} verdict
   * @returns {Verdict}
   */
  record({ term: call, corrected = null, source }, { term, name, aspect }, verdict) {
    const [{ about }, old] = [this.data, this.byCall.get(call)];
    // The old one may be stored under another predictor's name for the target.
    const kept = { target: old?.target ?? about.target, comment: old?.comment ?? "" };
    return { ...about, ...kept, source: source ?? about.source, term, name, aspect, verdict, call, score: corrected };
  }

  /** @param {Verdict[]} records */
  decide(records) {
    const calls = records.length > 1 ? count(records.length, "call") : records[0].name;
    this.give(`the verdict on ${calls}`, { decide: records }, records);
  }

  /**
   * @param {Verdict} remark A record with the new comment.
   * @param {string} was
   */
  comment(remark, was) {
    const after = { ...remark, ...this.byCall.get(remark.call), comment: remark.comment };
    this.give(`the comment on ${remark.name}`, { remark, was }, [after]);
  }

  /**
   * Make a change that is undone in one step.
   * @param {string} words
   * @param {object} message
   * @param {Verdict[]} records What the calls have after it.
   */
  give(words, message, records) {
    const [after, calls] = [records[0], records.map((each) => each.call)];
    const [{ target, call }, id] = [after, this.send(calls, message)];
    const step = { id, words, size: calls.length, target, call, before: this.byCall.get(call) ?? null, after };
    this.history = { undo: [step, ...this.history.undo], redo: [] };
    for (const each of records) this.byCall.set(each.call, each);
  }

  /**
   * Undo or redo the next step.
   * @param {Direction} direction
   * @param {boolean} atOnce Otherwise, it shows when the server sends the verdicts again.
   */
  turn(direction, atOnce) {
    const [step] = this.history[direction].splice(0, 1);
    this.history[direction === "undo" ? "redo" : "undo"].unshift(step);
    if (atOnce) this.byCall.set(step.call, direction === "undo" ? step.before : step.after);
    this.send([step.call], { [direction]: step.id });
  }

  /**
   * Post a change, and return the id that makes it count only once.
   * @param {string[]} calls
   * @param {object} message
   */
  send(calls, message) {
    const id = Math.random().toString(36).slice(2);
    outbox.post({ ...message, calls, lasting: id, project: this.data.project });
    this.isAhead = true;
    return id;
  }
}

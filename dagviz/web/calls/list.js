// @ts-check
// The list of calls: its rows, which of them show, and which has the focus. It never waits for the server to show a
// verdict or a filter.

/** @import { CallsData, Listing, ListFilter, Verdict } from "./types.js" */
/** @import { Group } from "./groups.js" */
/** @import { Direction } from "./undo.js" */

import { html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { Feed, follow } from "../shell/asking.js";
import { outbox } from "../shell/outbox.js";
import { Bar } from "./bar.js";
import { arrange, FILTERS } from "./groups.js";
import { onKey } from "./keys.js";
import { Row } from "./row.js";
import { Searches } from "./search.js";
import { Selection } from "./selection.js";
import { TypeAhead } from "./typeahead.js";
import { undoKey } from "./undo.js";
import { Verdicts } from "./verdicts.js";

export class CallList {
  serial = 0; // the address's, when the rows were asked for
  busy = false; // other rows are on their way, and keys wait for them
  isAsking = false; // for the next unreviewed target
  leavingFrom = ""; // the subject on which that was asked for
  /** @type {Listing} */
  listing = { identity: "", predictors: [], onlyAgreed: false, rows: [], cell: "", lowerCutoff: null };
  /** @type {Row[]} */
  rows = [];
  /** @type {Group[]} The headings, which hold the themes. */
  groups = [];
  order = ""; // that they are in
  /** @type {Map<string, boolean>} The groups that the user has opened or closed, by their keys. */
  opened = new Map();
  /** @type {Row | undefined} The row that the keys act on. */
  current;
  verdicts = new Verdicts();
  /** @type {Set<string>} A row that is judged stays in view, even if the filter no longer lets it through. */
  pinned = new Set();
  /** @type {string | null} The call to bring into view once its row has come. */
  awaited = null;
  onLeave = () => {};

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   * @param {(data: CallsData, serial: number) => void} onData It must pass them on to `load`.
   */
  constructor(parent, signal, onData) {
    this.feed = new Feed("calls", onData, signal, () => ({ held: this.data?.key ?? "" }));
    address.addEventListener("change", () => this.data && this.show(), { signal });
    outbox.addEventListener("saved", () => this.data && this.showSaving(), { signal });
    /** @type {CallsData} */
    this.data = /** @type {any} */ (null); // nothing is shown until it has come
    this.typeAhead = new TypeAhead(parent, (key) => this.mustWait(key), signal);
    this.searches = new Searches(this, signal);
    this.selection = new Selection(this);
    this.bar = new Bar(this);
    this.empty = html("p", { class: "empty", tabindex: -1 });
    this.sections = html("div");
    const attributes = { class: "picture calls", onkeydown: (/** @type {KeyboardEvent} */ e) => onKey(this, e) };
    this.root = html("div", attributes, this.bar.element, this.empty, this.sections);
    this.parent = parent;
  }

  /**
   * Return whether the data is about another target.
   * @param {CallsData} data
   * @param {number} serial
   */
  load(data, serial) {
    const [earlier, same] = [this.data, this.data?.subject === data.subject];
    const writing = data.listing && same && this.rows.find((row) => row.comment.matches(":focus"))?.draft;
    if (data.listing) this.keepComments();
    Object.assign(this, { data, serial, busy: this.isAsking });
    this.root.dataset.project = data.project;
    outbox.keeping = data.keeping;
    this.verdicts.load(data);
    if (!earlier) this.parent.append(this.root);
    if (!same) for (const each of [this.pinned, this.opened, this.selection.terms]) each.clear();
    if (data.listing) this.build(data.listing, same);
    this.show();
    // New rows must not take the focus from a comment, or the rest of its letters would give verdicts.
    const row = writing && this.rowOf(writing.term);
    if (row) this.unhide(row).editComment(writing);
    else if (writing) this.bar.status.focus({ preventScroll: true });
    if (this.awaited) this.reveal(this.awaited);
    if (this.leavingFrom && !this.busy) {
      // If there was no next protein, the keys that were typed for it must not change this one's verdicts.
      if (this.leavingFrom === data.subject) this.typeAhead.discard(undoKey);
      this.leavingFrom = "";
    }
    return !same;
  }

  /**
   * @param {Listing} listing
   * @param {boolean} same It is about the same target as before.
   */
  build(listing, same) {
    const { swapping } = this.searches;
    const swapText = swapping.hasFocus ? swapping.box.input.value : null;
    const [focused, term] = [this.sections.matches(":focus-within"), this.current?.call.term];
    Object.assign(this, { listing, order: "" });
    this.rows = listing.rows.map((call) => new Row(this, call));
    this.current = same && term ? this.rowOf(term) : undefined;
    this.show();
    // As with a comment, the rest of a search's letters must not give verdicts.
    const swapped = swapText !== null && same && this.rowOf(swapping.near);
    if (swapped) this.searches.swap(this.unhide(swapped), swapText);
    else if (swapText !== null) this.bar.status.focus({ preventScroll: true });
    else if (focused) this.takeFocus();
  }

  /** @param {string} term */
  rowOf(term) {
    return this.rows.find((row) => row.call.term === term);
  }

  /** @param {Row} row Return its theme, or else its heading. */
  groupOf(row) {
    return this.groups.flatMap((group) => [...group.themes, group]).find(({ rows }) => rows.includes(row));
  }

  /** @returns {Row[]} */
  get shown() {
    return this.groups.flatMap(({ rows }) => rows.filter((row) => !row.element.hidden));
  }

  /** @returns {ListFilter} */
  get filter() {
    const { link } = address;
    return { cell: link.get("cell"), only: link.get("only") ?? "all", order: link.get("order") ?? "aspect" };
  }

  /**
   * Return whether a key needs something that the server has not sent yet: other rows, a search's matches, or more of
   * the history.
   * @param {KeyboardEvent} event
   */
  mustWait(event) {
    const direction = undoKey(event);
    if (direction && !this.verdicts.history.next(direction) && this.verdicts.isAhead) return true;
    return this.busy || (this.searches.isWorking && ["Enter", "ArrowDown", "ArrowUp"].includes(event.key));
  }

  show() {
    const { cell, only, order } = this.filter;
    if (order !== this.order) {
      Object.assign(this, { order, groups: arrange(this, order) });
      for (const row of this.rows) row.element.classList.remove("folded");
      put(this.sections, ...this.groups.map((group) => group.section()));
    }
    const { test } = FILTERS[only] ?? FILTERS.all;
    for (const row of this.rows) {
      row.passes = (!cell || row.call.isInCell) && Boolean(test(row) || this.pinned.has(row.call.term));
      row.element.hidden = !row.passes;
      row.show();
    }
    for (const group of this.groups) group.show();
    const { shown } = this;
    const isThere = shown.some((row) => row === this.current);
    this.point(isThere ? this.current : (shown.find((row) => !row.isDecided) ?? shown[0]));
    this.empty.textContent = this.whyEmpty();
    this.root.ariaBusy = String(this.busy);
    this.selection.show();
    this.bar.show();
  }

  showSaving() {
    for (const row of this.rows) row.showSaving();
    this.bar.showStatus();
  }

  whyEmpty() {
    const calls = this.rows.filter((row) => row.isCall);
    if (calls.length) return calls.some((row) => row.passes) ? "" : "No call passes this filter.";
    return this.listing.onlyAgreed ? "The predictors agree on no call." : "No term reaches the cut-off.";
  }

  /** @param {Row | undefined} row */
  point(row) {
    this.current = row;
    for (const { element } of this.rows) element.tabIndex = element === row?.element ? 0 : -1;
  }

  takeFocus() {
    (this.current?.element ?? this.empty).focus({ preventScroll: true });
  }

  keepComments() {
    for (const row of this.rows) if (row.typed) row.keepComment();
  }

  /** @param {Verdict[]} records They are undone in one step. */
  decide(records) {
    if (records.length) this.verdicts.decide(records);
    for (const { call } of records) this.pinned.add(call);
    this.show();
  }

  /** @param {string} call Its row comes once the last change is saved. */
  waitFor(call) {
    this.busy = true;
    this.awaited = call;
  }

  /**
   * A change to a row on screen shows at once. For any other, the list opens its target and waits.
   * @param {Direction} direction
   */
  turn(direction) {
    const step = this.verdicts.history.take(direction);
    if (!step) return;
    const isHere = step.size === 1 && step.target === this.data.about.target && this.rowOf(step.call) && !this.busy;
    this.verdicts.turn(direction, step, Boolean(isHere));
    const isSameProject = address.isAsAt(this.serial, "data") && address.isAsAt(this.serial, "project");
    if (isSameProject && step.target !== address.link.get("target")) address.change({ target: step.target });
    if (isHere) this.reveal(step.call);
    else this.waitFor(step.call);
    this.show();
  }

  /**
   * @param {Group} group
   * @param {boolean} isOpen
   */
  fold(group, isOpen) {
    this.opened.set(group.key, isOpen);
    if (isOpen || group.rows.some((row) => row === this.current)) this.point(group.passing[0]);
    this.show();
    if (this.current && group.rows.includes(this.current)) this.takeFocus();
  }

  /** @param {Row} row */
  unfold(row) {
    this.opened.set(this.groupOf(row)?.key ?? "", true);
  }

  /** @param {Row} row */
  unhide(row) {
    this.pinned.add(row.call.term);
    this.show();
    if (!row.passes) this.choose({ cell: null, only: "all" }, false);
    if (row.element.hidden) this.unfold(row);
    this.show();
    return row;
  }

  /** @param {string} call */
  reveal(call) {
    const row = this.rowOf(call);
    this.awaited = null;
    if (row) this.point(this.unhide(row));
    this.takeFocus();
    row?.element.scrollIntoView({ block: "nearest" });
  }

  /** @param {Partial<ListFilter>} change */
  choose(change, thenFocus = true) {
    this.pinned.clear();
    if (address.isAsAt(this.serial)) address.change(change);
    if (thenFocus) this.takeFocus();
  }

  /** @param {Row} row */
  explore(row) {
    if (row.call.corrected === null) return;
    this.point(row);
    this.onLeave();
    if (address.isAsAt(this.serial)) follow(address.route("explore", { key: row.call.term }));
  }

  async goOn() {
    if (!this.data.several || !address.isAsAt(this.serial)) return;
    Object.assign(this, { busy: true, isAsking: true, leavingFrom: this.data.subject });
    this.takeFocus();
    this.root.ariaBusy = "true";
    await follow(address.route("next"), outbox.saved());
    this.isAsking = false;
    this.feed.update();
  }

  /** Go to the next row after a verdict. Once all that show have one, go on with those that are folded. */
  moveOn() {
    const left = this.rows.filter((row) => row.needsReview && row.passes && !row.isDecided);
    if (left.length && left.every((row) => row.element.hidden)) this.reveal(left[0].call.term);
    else this.move(1);
  }

  /** @param {number} by */
  move(by) {
    const { shown, current } = this;
    const place = Math.max(0, Math.min(shown.length - 1, (current ? shown.indexOf(current) : -1) + by));
    shown[place]?.element.focus({ preventScroll: true });
    this.current?.element.scrollIntoView({ block: "nearest" });
  }
}

// @ts-check
// The list of calls: its rows, which of them show, and which has the focus. It never waits for the server to show a
// verdict or a filter.

/** @import { CallsData, Listing, Verdict } from "./types.js" */
/** @import { Fold } from "./groups.js" */
/** @import { Direction } from "./verdicts.js" */

import { button, html, hundredths, put } from "../dom.js";
import { address } from "../shell/address.js";
import { Feed, follow } from "../shell/asking.js";
import { outbox } from "../shell/outbox.js";
import { Bar } from "./bar.js";
import { FILTERS, grouped, section } from "./groups.js";
import { onKey, undoKey } from "./keys.js";
import { Row } from "./row.js";
import { TermSearch } from "./search.js";
import { Selection } from "./selection.js";
import { TypeAhead } from "./typeahead.js";
import { Verdicts } from "./verdicts.js";

export class CallList {
  serial = 0; // the address's, when the rows were asked for
  busy = false; // other rows are on their way, and keys wait for them
  isAsking = false; // for the next unreviewed target
  leavingFrom = ""; // the subject on which that was asked for
  /** @type {Listing} */
  listing = { identity: "", headings: "", onlyAgreed: false, rows: [], cell: "", lowerCutoff: null };
  /** @type {Row[]} */
  rows = [];
  /** @type {Row[]} Those that the filter lets through, in their order. */
  passing = [];
  /** @type {Map<string, Fold>} By keys that stay the same when the rows are arranged again. */
  folds = new Map();
  isArranging = false; // the rows leave the page for a moment, which a field must not take for the user leaving it
  arranged = ""; // the filter that the rows were arranged for
  /** @type {Row | undefined} The row that the keys act on. */
  current;
  verdicts = new Verdicts();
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
    outbox.addEventListener("saved", () => this.data && this.show(), { signal });
    /** @type {CallsData} */
    this.data = /** @type {any} */ (null); // nothing is shown until it has come
    this.typeAhead = new TypeAhead(parent, (key) => this.mustWait(key), signal);
    this.adding = new TermSearch("Accept any term", this, signal);
    this.swapping = new TermSearch("Accept in its place", this, signal);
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
    const same = this.data?.subject === data.subject;
    if (!this.data) this.parent.append(this.root);
    if (!same) {
      this.keepComments();
      Object.assign(this, { rows: [], folds: new Map() });
    }
    Object.assign(this, { data, serial, busy: this.isAsking });
    this.root.dataset.project = data.project;
    outbox.keeping = data.keeping;
    this.verdicts.load(data);
    if (data.listing) {
      const earlier = this.rows;
      this.listing = data.listing;
      this.rows = data.listing.rows.map((call) => (this.rowOf(call.term) ?? new Row(this, call)).load(call));
      for (const row of earlier) if (row.isTyping) row.keepComment();
      this.arrange();
    }
    this.show();
    if (this.awaited) this.reveal(this.awaited);
    if (this.leavingFrom && !this.busy) {
      // If there was no next protein, the keys that were typed for it must not change this one's verdicts.
      if (this.leavingFrom === data.subject) this.typeAhead.discard(undoKey);
      this.leavingFrom = "";
    }
    return !same;
  }

  /** Put the rows that pass the filter under their headings. */
  arrange() {
    const { filter } = this;
    const focused = this.sections.matches(":focus-within") && this.parent.activeElement;
    const { test } = FILTERS[filter.only] ?? FILTERS.all;
    for (const row of this.rows) {
      row.isPinned &&= this.arranged === JSON.stringify(filter);
      row.isPinned ||= row.more.contains(this.parent.activeElement);
      row.fold = undefined;
      row.show();
    }
    this.arranged = JSON.stringify(filter);
    const rows = this.rows.filter((row) => row.isPinned || ((!filter.cell || row.call.isInCell) && test(row)));
    const groups = grouped(rows, filter.order);
    this.passing = [...groups.values()].flat();
    this.isArranging = true;
    put(
      this.sections,
      [...groups].map(([key, rows]) => section(this, key, rows)),
    );
    this.isArranging = false;
    put(this.empty, this.whyEmpty());
    if (focused instanceof HTMLElement) this.refocus(focused);
  }

  /** @param {HTMLElement} focused A comment or a search keeps the focus, or the rest of its letters would give verdicts. */
  refocus(focused) {
    const row = this.passing.find(({ element }) => element.contains(focused));
    if (row) row.fold?.uncover(row);
    this.show();
    if (!focused.matches(".more input")) this.takeFocus();
    else if (!row) this.bar.status.focus({ preventScroll: true });
    else if (focused === row.comment) row.editComment(row.thenMove);
    else focused.focus();
  }

  /** @param {string} term */
  rowOf(term) {
    return this.rows.find((row) => row.call.term === term);
  }

  get shown() {
    return this.passing.filter((row) => !row.fold?.covers(row));
  }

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
    if (direction && !this.verdicts.history[direction].length && this.verdicts.isAhead) return true;
    const isSearching = this.adding.isWorking || this.swapping.isWorking;
    return this.busy || (isSearching && ["Enter", "ArrowDown", "ArrowUp"].includes(event.key));
  }

  show() {
    if (this.arranged !== JSON.stringify(this.filter)) this.arrange();
    for (const each of [...this.rows, ...this.folds.values()]) each.show();
    const { shown } = this;
    const isThere = shown.some((row) => row === this.current);
    this.point(isThere ? this.current : (shown.find((row) => !row.isDecided) ?? shown[0]));
    this.root.ariaBusy = String(this.busy);
    this.selection.show();
    this.bar.show();
  }

  whyEmpty() {
    const { onlyAgreed, lowerCutoff } = this.listing;
    if (this.rows.some((row) => row.isCall))
      return !this.passing.some((row) => row.isCall) && "No call passes this filter.";
    const lower = () => address.change({ cutoff: String(lowerCutoff) });
    return [
      onlyAgreed ? "The predictors agree on no call. " : "No term reaches the cut-off. ",
      lowerCutoff && button(`Lower the cut-off to ${hundredths(lowerCutoff)}`, lower),
    ];
  }

  /** @param {Row | undefined} row */
  point(row) {
    if (this.current) this.current.element.tabIndex = -1;
    if (row) row.element.tabIndex = 0;
    this.current = row;
  }

  takeFocus() {
    (this.current?.element ?? this.empty).focus({ preventScroll: true });
  }

  /** @param {Row | undefined} row */
  goTo(row) {
    this.point(row);
    this.show();
    this.bringIntoView();
  }

  bringIntoView() {
    this.takeFocus();
    this.current?.element.scrollIntoView({ block: "nearest" });
  }

  keepComments() {
    for (const row of this.rows) if (row.isTyping) row.keepComment();
  }

  /** @param {Verdict[]} records They are undone in one step. */
  decide(records) {
    if (records.length) this.verdicts.decide(records);
    for (const row of this.rows) row.isPinned ||= records.some(({ call }) => call === row.call.term);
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
    const [step] = this.verdicts.history[direction];
    if (!step) return;
    const isHere = step.size === 1 && step.target === this.data.about.target && this.rowOf(step.call) && !this.busy;
    this.verdicts.turn(direction, Boolean(isHere));
    const isSameProject = address.isAsAt(this.serial, "data") && address.isAsAt(this.serial, "project");
    if (isSameProject && step.target !== address.link.get("target")) address.change({ target: step.target });
    if (isHere) this.reveal(step.call);
    else this.waitFor(step.call);
    this.show();
  }

  /** @param {Row} row */
  unhide(row) {
    row.isPinned = true;
    if (!this.passing.includes(row)) this.arrange();
    row.fold?.uncover(row);
    this.point(row);
    this.show();
  }

  /** @param {string} call */
  reveal(call) {
    const row = this.rowOf(call);
    this.awaited = null;
    if (row) this.unhide(row);
    this.bringIntoView();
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
    const left = this.passing.filter((row) => row.needsReview && !row.isDecided);
    if (left.length && left.every((row) => row.fold?.covers(row))) this.reveal(left[0].call.term);
    else this.move(1);
  }

  /** @param {number} by */
  move(by) {
    const { shown, current } = this;
    const place = Math.max(0, Math.min(shown.length - 1, (current ? shown.indexOf(current) : -1) + by));
    this.point(shown[place]);
    this.bringIntoView();
  }
}

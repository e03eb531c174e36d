// @ts-check
// The Calls page's ribbon and list. It shows a verdict or a filter at once, without waiting for the server.

/** @import { CallRow, CallsData, Listing, ListFilter, OtherTerm, Verdict } from "../types.js" */
/** @import { Draft } from "./row.js" */
/** @import { Direction } from "./undo.js" */
/** @import { Change } from "./verdicts.js" */

import { select } from "../controls/inputs.js";
import { button, count, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { Feed, follow } from "../shell/asking.js";
import { outbox } from "../shell/outbox.js";
import { FILTERS, Group, HEADINGS, ORDERS } from "./groups.js";
import { hints, onKey } from "./keys.js";
import { ribbon } from "./ribbon.js";
import { Row, UNDECIDED } from "./row.js";
import { TermSearch } from "./search.js";
import { TypeAhead } from "./typeahead.js";
import { undoKey } from "./undo.js";
import { Verdicts } from "./verdicts.js";

/** @type {[Direction, string, string][]} */
const TURNS = [
  ["undo", "Undo", "Ctrl+Z"],
  ["redo", "Redo", "Ctrl+Shift+Z"],
];
const KEEPING = {
  saved: "Saved",
  saving: "Saving…",
  typing: "Enter saves the comment",
  memory: "Kept until the server stops",
  failed: "Not saved",
};

/** @param {Record<string, { words: string }>} options */
const wordsOf = (options) => Object.fromEntries(Object.entries(options).map(([name, { words }]) => [name, words]));

export class CallList {
  serial = 0; // the address's, when the rows were asked for
  busy = false; // other rows are on their way, and keys wait for them
  isAsking = false; // for the next unreviewed target
  leavingFrom = ""; // the subject on which that was asked for
  /** @type {Listing} */
  listing = { identity: "", rows: [], ribbon: [], lowerCutoff: null };
  /** @type {Row[]} */
  rows = [];
  /** @type {Group[]} */
  groups = [];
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
    this.status = html("p", { class: "status", role: "status", tabindex: -1 });
    this.only = select("Which calls", (only) => this.choose({ only }, false));
    this.order = select("Order of the calls", (order) => this.choose({ order }, false));
    this.cell = button("", () => this.choose({ cell: null }), { class: "filter" });
    this.next = button("Next unreviewed", () => this.goOn(), {
      class: "next",
      title: "The next one with calls to review (N)",
    });
    this.keeping = html("p", { class: "keeping" });
    this.turns = TURNS.map(([direction, label]) => button(label, () => this.turn(direction)));
    this.typeAhead = new TypeAhead(parent, (key) => this.mustWait(key), signal);
    const owner = {
      onClose: (/** @type {boolean} */ had) => had && this.takeFocus(),
      onAnswer: () => this.typeAhead.goOn(),
    };
    this.adding = new TermSearch("Accept any term", { ...owner, onPick: (term) => this.add(term) }, signal);
    const onPick = (/** @type {OtherTerm} */ term) => this.rowOf(this.swapping.near)?.decide("accepted", term);
    this.swapping = new TermSearch("Accept in its place", { ...owner, onPick }, signal);
    this.swapping.box.input.addEventListener("blur", () => setTimeout(() => this.endSwap()));
    this.ribbon = html("details", { class: "summary", open: innerWidth >= 1100 && innerHeight >= 850 && "" });
    this.empty = html("p", { class: "empty", tabindex: -1 });
    this.sections = html("div");
    const bar = html(
      "div",
      { class: "bar" },
      html("div", {}, this.status, this.keeping, this.turns, this.next),
      html("div", {}, this.only.element, this.order.element, this.adding.box.element, this.cell, hints()),
    );
    const attributes = { class: "picture calls", onkeydown: (/** @type {KeyboardEvent} */ e) => onKey(this, e) };
    this.root = html("div", attributes, this.ribbon, bar, this.empty, this.sections);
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
    if (!same) this.pinned.clear();
    if (data.listing) this.build(data.listing, same);
    if (!earlier && this.filter.cell) this.ribbon.open = true;
    this.show();
    if (writing) this.goOnWriting(writing);
    if (this.awaited) this.reveal(this.awaited);
    if (this.leavingFrom && !this.busy) {
      // If there was no next protein, the keys that were typed for it must not change this one's verdicts.
      if (this.leavingFrom === data.subject) this.typeAhead.discard(undoKey);
      this.leavingFrom = "";
    }
    return !same;
  }

  /**
   * New rows must not take the focus from a comment, or the rest of its letters would give verdicts.
   * @param {Draft} draft
   */
  goOnWriting(draft) {
    const row = this.rowOf(draft.term);
    if (row) this.unhide(row).editComment(draft);
    else this.status.focus({ preventScroll: true });
  }

  /** @param {string} term */
  rowOf(term) {
    return this.rows.find((row) => row.call.term === term);
  }

  /**
   * @param {Listing} listing
   * @param {boolean} same It is about the same target as before.
   */
  build(listing, same) {
    const swapText = this.swapping.hasFocus ? this.swapping.box.input.value : null;
    const focused = this.sections.matches(":focus-within") || this.ribbon.matches(":focus-within");
    const [term, open] = [this.current?.call.term, this.groups.filter(({ fold }) => same && fold?.open)];
    this.listing = listing;
    this.rows = this.listing.rows.map((call) => new Row(this, call));
    this.groups = /** @type {CallRow["group"][]} */ (Object.keys(HEADINGS)).map((name) => {
      const rows = this.rows.filter((row) => row.call.group === name);
      const group = new Group(name, rows, this.listing.lowerCutoff);
      group.fold?.toggleAttribute(
        "open",
        open.some((each) => each.name === name),
      );
      group.fold?.addEventListener("toggle", () => this.show());
      return group;
    });
    put(
      this.sections,
      this.groups.map(({ element }) => element),
    );
    const columns = ribbon(this.listing.ribbon, (cell, { detail }) => {
      if (detail < 2) this.choose({ cell: cell === this.filter.cell ? null : cell }, detail > 0);
    });
    put(this.ribbon, html("summary", {}, "Calls by broad term"), columns).hidden = !this.listing.ribbon.length;
    this.current = same && term ? this.rowOf(term) : undefined;
    this.show();
    // As with a comment, the rest of a search's letters must not give verdicts.
    const swapped = swapText !== null && same && this.rowOf(this.swapping.near);
    if (swapped) this.swap(this.unhide(swapped), swapText);
    else if (swapText !== null) this.status.focus({ preventScroll: true });
    else if (focused) this.takeFocus();
  }

  get shown() {
    return this.groups.flatMap((group) => group.shown);
  }

  /** @returns {ListFilter} */
  get filter() {
    const { link } = address;
    return { cell: link.get("cell"), only: link.get("only") ?? "all", order: link.get("order") ?? "changed" };
  }

  /**
   * Return whether a key needs something that the server has not sent yet: other rows, a search's matches, or more of
   * the history.
   * @param {KeyboardEvent} event
   */
  mustWait(event) {
    const direction = undoKey(event);
    if (direction && !this.verdicts.history.next(direction) && this.verdicts.isAhead) return true;
    const isSearching = [this.adding, this.swapping].some((each) => each.hasFocus && each.matches.isWorking);
    return this.busy || (isSearching && ["Enter", "ArrowDown", "ArrowUp"].includes(event.key));
  }

  get isFiltered() {
    return this.filter.cell !== null || this.filter.only !== "all";
  }

  show() {
    const { cell, only, order } = this.filter;
    const cells = /** @type {HTMLElement[]} */ ([...this.ribbon.querySelectorAll("[data-cell]")]);
    const chosen = cells.find((each) => each.dataset.cell === cell);
    for (const each of cells) each.ariaPressed = String(each === chosen);
    for (const row of this.rows) {
      const isOutside = chosen && !row.call.cells.includes(String(cell));
      row.element.hidden = isOutside || !(FILTERS[only].test(row) || this.pinned.has(row.call.term));
      row.show();
    }
    for (const group of this.groups) group.show(order);
    const { shown } = this;
    if (!shown.some((row) => row === this.current))
      this.current = shown.find((row) => row.verdict.verdict === UNDECIDED) ?? shown[0];
    this.point(this.current);
    const { new: _, ...withoutAnnotations } = FILTERS;
    this.only.show(wordsOf(this.data.annotated || only === "new" ? FILTERS : withoutAnnotations), only);
    this.order.show(wordsOf(ORDERS), order);
    this.cell.hidden = !chosen;
    this.cell.textContent = chosen ? `Only ${(chosen.querySelector(".label") ?? chosen).textContent} ✕` : "";
    this.empty.textContent = this.whyEmpty();
    // It keeps its room, or Undo would move under a pointer that was aimed at it.
    this.next.style.visibility = this.data.several ? "" : "hidden";
    this.root.ariaBusy = String(this.busy);
    this.showStatus();
  }

  showSaving() {
    for (const row of this.rows) row.showSaving();
    this.showStatus();
  }

  whyEmpty() {
    const calls = this.rows.filter((row) => row.isCall);
    if (!calls.length) return "No term reaches the cut-off.";
    if (calls.every((row) => row.element.hidden)) return "No call passes this filter.";
    return this.groups[0].element.hidden ? "These calls are all known already." : "";
  }

  showStatus() {
    const calls = this.rows.filter((row) => row.call.group === "open");
    const done = calls.filter((row) => row.verdict.verdict !== UNDECIDED).length;
    const { identity } = this.listing;
    const progress = calls.length > 0 && `: ${done} of ${count(calls.length, "call")} reviewed`;
    const known = this.rows.filter((row) => row.call.group === "known").length;
    const rest = calls.length > 0 && known > 0 && `. Another ${known} ${known > 1 ? "are" : "is"} already known.`;
    put(this.status, html("strong", {}, this.data.about.target), identity && ` (${identity})`, progress, rest);
    this.next.classList.toggle("primary", done === calls.length);
    for (const [k, [direction, label, keys]] of TURNS.entries()) {
      const step = this.verdicts.history.next(direction);
      this.turns[k].disabled = !step;
      this.turns[k].title = step ? `${label} ${step.words} (${keys})` : `There is nothing to ${direction}`;
    }
    const { isSaving } = this.verdicts;
    const state = this.rows.some((row) => row.typed) ? "typing" : isSaving ? "saving" : outbox.keeping;
    this.keeping.dataset.keeping = state;
    this.keeping.textContent = KEEPING[state];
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

  /**
   * @param {{ term: string, name: string }} call
   * @param {Change} change
   * @param {Verdict} after
   */
  give(call, change, after) {
    this.verdicts.give(call, change, after);
    this.pinned.add(call.term);
    this.rowOf(call.term)?.show();
    this.showStatus();
  }

  /**
   * Accept a term that was found by search. The server sends its row, if it has none.
   * @param {OtherTerm} term
   */
  add(term) {
    const [row, decide] = [this.rowOf(term.term), this.verdicts.record(term, term, "accepted")];
    if (row) row.decide("accepted");
    else this.give(term, { decide }, decide);
    if (row) this.reveal(term.term);
    else this.waitFor(term.term);
  }

  /** @param {string} call Its row comes once the last change is saved. */
  waitFor(call) {
    this.busy = true;
    this.awaited = call;
  }

  /** @param {Row} row */
  swap(row, text = "") {
    this.swapping.near = row.call.term;
    row.more.append(this.swapping.box.element);
    this.swapping.box.input.focus();
    this.swapping.box.input.value = text;
    this.swapping.fetchTerms();
  }

  endSwap() {
    if (!this.swapping.hasFocus) this.swapping.box.element.remove();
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

  /** @param {Row} row */
  unhide(row) {
    this.pinned.add(row.call.term);
    row.element.closest("details")?.toggleAttribute("open", true);
    this.show();
    if (row.element.hidden) this.choose({ cell: null, only: "all" }, false);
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
    if (!row.call.scores.length) return;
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

  /** @param {number} by */
  move(by) {
    const { shown, current } = this;
    const place = Math.max(0, Math.min(shown.length - 1, (current ? shown.indexOf(current) : -1) + by));
    shown[place]?.element.focus({ preventScroll: true });
    this.current?.element.scrollIntoView({ block: "nearest" });
  }
}

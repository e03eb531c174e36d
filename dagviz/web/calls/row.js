// @ts-check
// One term of the list: its verdict, scores, definition and flags, with a comment and a search that open below it.

/** @import { CallRow, OtherTerm, Verdict } from "./types.js" */
/** @import { CallList } from "./list.js" */
/** @import { Fold } from "./groups.js" */

import { button, html, put } from "../dom.js";

/** @type {Record<string, { label: string, all: string, sign: string, key: string }>} */
export const DECISIONS = {
  accepted: { label: "Accept", all: "Accept all", sign: "✓", key: "a" },
  rejected: { label: "Reject", all: "Reject all", sign: "✕", key: "r" },
  unsure: { label: "Unsure", all: "All unsure", sign: "?", key: "u" },
};
export const UNDECIDED = "undecided";
const NO_VERDICT = { verdict: UNDECIDED, comment: "" };

/** @type {(label: string, title: string, action: (event: MouseEvent) => unknown, text?: string) => HTMLButtonElement} */
const tool = (label, title, action, text = label) => button(text, action, { "aria-label": label, title, tabindex: -1 });

export class Row {
  /** @type {string | null} While its comment has changes that have not been sent, the comment before those. */
  was = null;
  thenMove = false; // after a verdict with a comment, Enter moves on, as the verdict alone would have
  isPinned = false; // a row that is judged stays in view, even if the filter no longer lets it through
  /** @type {Fold | undefined} Its theme, or its folded heading. */
  fold;
  shownVerdict = {};

  /**
   * @param {CallList} list
   * @param {CallRow} call
   */
  constructor(list, call) {
    this.list = list;
    this.call = call;
    this.buttons = Object.entries(DECISIONS).map(([verdict, { label, sign, key }]) => {
      // A second click withdraws the verdict, but the second half of a double click does not.
      const press = (/** @type {MouseEvent} */ { detail }) =>
        detail > 1 || this.decide(this.verdict.verdict === verdict ? UNDECIDED : verdict);
      return Object.assign(tool(label, `${label} (${key.toUpperCase()})`, press, sign), { value: verdict });
    });
    this.remarks = html("p", { class: "said" });
    this.comment = html("input", {
      maxlength: list.data.longest,
      oninput: () => {
        this.was ??= this.verdict.comment;
        list.bar.show();
      },
      onblur: () => this.keepComment(),
    });
    this.commentLine = html("label", {}, html("span", {}, `Comment on ${call.name}`), this.comment);
    this.more = html("div", { class: "more" }, this.remarks, this.commentLine);
    this.tick = html("input", {
      type: "checkbox",
      tabindex: -1,
      "aria-label": `Select ${call.name}`,
      title: "Select it, to give several calls one verdict (X)",
      onclick: () => list.show(),
    });
    this.cells = html("div", { class: "cells" });
    this.explain = tool("Explain", "Open in Explore (Enter)", () => list.explore(this));
    const actions = [
      tool("Comment", "Write a comment (C)", () => this.editComment()),
      tool("Swap", "Accept another term in its place (S)", () => list.swapping.openBelow(this)),
      this.explain,
    ];
    this.element = html(
      "li",
      { class: "call", tabindex: -1, "data-call": call.term, onfocusin: () => list.point(this) },
      html("div", { class: "verdicts" }, this.buttons),
      this.cells,
      html("div", { class: "actions" }, actions),
      this.more,
      this.tick,
    );
  }

  /** @param {CallRow} call A row outlasts a change of the method or the cut-off, with all that is being typed in it. */
  load(call) {
    this.call = call;
    this.cells.innerHTML = call.markup;
    for (const link of this.cells.querySelectorAll("a")) link.tabIndex = -1;
    this.element.dataset.change = this.isCall ? call.change : "not listed";
    this.explain.hidden = call.corrected === null;
    return this;
  }

  get isCall() {
    return this.call.group === "calls" || this.call.group === "removed";
  }

  /** @returns {Partial<Verdict> & Pick<Verdict, "verdict" | "comment">} */
  get verdict() {
    return this.list.verdicts.byCall.get(this.call.term) ?? NO_VERDICT;
  }

  get needsReview() {
    return this.call.group === "calls" && !this.call.known;
  }

  get isDecided() {
    return this.verdict.verdict !== UNDECIDED;
  }

  get isFlagged() {
    return Boolean(this.element.querySelector(".flag:not(.mild)"));
  }

  get isTyping() {
    return this.was !== null;
  }

  /**
   * @param {string} verdict
   * @param {OtherTerm | CallRow} term Another than the call, if it is swapped.
   */
  decide(verdict, term = this.call) {
    this.list.decide([this.list.verdicts.record(this.call, term, verdict)]);
  }

  /** @returns {void} */
  keepComment() {
    const [comment, { was, call, list }] = [this.comment.value.trim(), this];
    this.was = null;
    if (was !== null && comment !== this.verdict.comment) {
      list.verdicts.comment({ ...list.verdicts.record(call, call, UNDECIDED), comment }, was);
      this.isPinned = true;
    }
    this.show();
    list.bar.show();
  }

  editComment(thenMove = false) {
    this.thenMove = thenMove;
    this.commentLine.hidden = false;
    this.comment.focus();
  }

  show() {
    if (this.verdict !== this.shownVerdict) this.showVerdict();
    this.element.dataset.keeping = this.list.verdicts.keepingOf(this.call.term);
    if (this.isTyping) return;
    const { comment } = this.verdict;
    if (this.comment.value.trim() !== comment) this.comment.value = comment;
    this.commentLine.hidden = !comment && !this.comment.matches(":focus");
  }

  showVerdict() {
    const { verdict, term, name, given, flags = "" } = this.verdict;
    this.shownVerdict = this.verdict;
    this.element.dataset.verdict = verdict;
    for (const each of this.buttons) each.ariaPressed = String(each.value === verdict);
    const swapped = term !== this.call.term && html("strong", {}, `Swapped for ${name} (${term}). `);
    put(this.remarks, this.isDecided && [swapped, given]).insertAdjacentHTML("beforeend", flags);
  }
}

// One call: its verdict, scores, flags and reason, with a comment and a choice of other terms that open below it.

import { button, html, put } from "../dom.js";

export const DECISIONS = {
  accepted: { label: "Accept", sign: "✓", key: "a" },
  rejected: { label: "Reject", sign: "✕", key: "r" },
  unsure: { label: "Unsure", sign: "?", key: "u" },
};
export const UNDECIDED = "undecided";

function flag({ kind, text }) {
  return html("span", { class: `flag ${kind}` }, text);
}

export class Row {
  constructor(list, call) {
    Object.assign(this, { list, call });
    const tool = (label, key, action, text = label) =>
      button(text, action, { "aria-label": label, title: `${label} (${key.toUpperCase()})`, tabindex: -1 });
    this.buttons = Object.entries(DECISIONS).map(([verdict, { label, sign, key }]) => {
      // A second click withdraws the verdict, but the second half of a double click does not.
      const press = ({ detail }) => detail > 1 || this.decide(this.verdict.verdict === verdict ? UNDECIDED : verdict);
      return Object.assign(tool(label, key, press, sign), { value: verdict });
    });
    this.note = html("p", { class: "note" });
    this.choices = html("div", { class: "choices", role: "group", "aria-label": "Accept in its place", hidden: true });
    this.comment = html("input", {
      maxlength: list.data.longest,
      oninput: () => {
        if (!this.typed) this.was = this.verdict.comment;
        this.typed = true;
        list.showStatus();
      },
      onblur: () => this.keepComment(),
    });
    this.commentLine = html("label", {}, html("span", {}, `Comment on ${call.name}`), this.comment);
    const name = call.scores.length
      ? button(call.name, () => list.explore(this), { class: "name", title: "Open in Explore (Enter)", tabindex: -1 })
      : html("span", { class: "name" }, call.name);
    const change = call.listed ? call.change : "not listed";
    const flags = call.flags.map(flag);
    const swap = tool("Swap", "s", () => this.toggleChoices());
    swap.disabled = !(call.ancestors.length || call.successors.length);
    this.element = html(
      "li",
      { class: "call", tabindex: -1, "data-call": call.term, "data-change": change, onfocusin: () => list.point(this) },
      html("div", { class: "verdicts" }, this.buttons),
      html(
        "div",
        { class: "what" },
        name,
        " ",
        call.name !== call.term && html("span", { class: "id" }, call.term),
        call.known && html("span", { class: "known", title: "The known annotations hold this term" }, " ★ known"),
      ),
      html("div", { class: "scores" }, call.scores.join(" → ")),
      html("div", { class: "change" }, change),
      html("div", { class: "why" }, html("p", {}, call.reason), flags),
      html(
        "div",
        { class: "tools" },
        tool("Comment", "c", () => this.editComment()),
        swap,
      ),
      html("div", { class: "more" }, this.note, this.commentLine, this.choices),
    );
  }

  get verdict() {
    return this.list.verdicts.get(this.call.term) ?? { verdict: UNDECIDED, comment: "" };
  }

  /** All that a verdict given now is about. */
  record({ term, name, aspect } = this.call) {
    const { about } = this.list.data;
    return { ...about, term, name, aspect, call: this.call.term, score: this.call.corrected, comment: "" };
  }

  decide(verdict, term) {
    const decide = { ...this.record(term), verdict };
    this.list.give(this, { decide }, { ...decide, comment: this.verdict.comment });
  }

  keepComment() {
    const [comment, { typed }] = [this.comment.value.trim(), this];
    this.typed = false;
    if (!typed || comment === this.verdict.comment) {
      this.show();
      return this.list.showStatus();
    }
    const remark = { ...this.record(), verdict: UNDECIDED, comment };
    this.list.give(this, { remark, was: this.was }, { ...remark, ...this.verdict, comment });
  }

  /** The comment as it is being written, for `editComment` to go on with on a new row. */
  get draft() {
    const { value, selectionStart } = this.comment;
    return { term: this.call.term, text: value, caret: selectionStart, thenMove: this.thenMove };
  }

  editComment({ text, caret, thenMove = false } = {}) {
    this.thenMove = thenMove;
    this.commentLine.hidden = false;
    this.comment.focus();
    if (text === undefined) return;
    Object.assign(this, { typed: true, was: this.verdict.comment });
    this.comment.value = text;
    this.comment.setSelectionRange(caret, caret);
  }

  /** After a verdict with a comment, Enter moves on, as the verdict alone would have. */
  leaveComment(byEnter) {
    this.element.focus();
    if (byEnter && this.thenMove) this.list.move(1);
    this.thenMove = false;
  }

  toggleChoices(open = this.choices.hidden) {
    const { successors, ancestors } = this.call;
    const terms = open ? [...successors, ...ancestors.map((term) => this.list.listing.ancestors[term])] : [];
    const choice = (term) =>
      button([term.name, " ", html("span", { class: "id" }, `${term.term}, ${term.note}`)], () => {
        this.decide("accepted", term);
        this.toggleChoices(false);
      });
    this.element.focus();
    put(this.choices, html("p", {}, "Accept in its place:"), terms.map(choice)).hidden = !terms.length;
    this.choices.querySelector("button")?.focus();
  }

  show() {
    const { verdict, comment, term, name, given } = this.verdict;
    const decided = verdict !== UNDECIDED;
    this.element.dataset.verdict = verdict;
    this.element.dataset.keeping = this.list.isPending(this.call.term) ? "saving" : this.list.data.keeping;
    for (const each of this.buttons) each.ariaPressed = each.value === verdict;
    const swapped = decided && term !== this.call.term && html("strong", {}, `Swapped for ${name} (${term}). `);
    const flags = (swapped && this.list.listing.ancestors[term]?.flags) || [];
    put(this.note, swapped, flags.map(flag), decided && given);
    if (this.typed) return;
    this.comment.value = comment;
    this.commentLine.hidden = !comment && !this.comment.matches(":focus");
  }
}

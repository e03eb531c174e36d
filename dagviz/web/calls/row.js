// @ts-check
// One term of the list: its verdict, scores, definition and flags, with a comment and a search that open below it.

/** @import { CallRow, Flag, OtherTerm, Verdict } from "../types.js" */
/** @import { CallList } from "./list.js" */
/** @typedef {{ term: string, text: string, caret: number | null, thenMove: boolean }} Draft A comment as it is typed. */

import { button, html, put } from "../dom.js";
import { aspectName } from "./ribbon.js";

/** @type {Record<string, { label: string, sign: string, key: string }>} */
export const DECISIONS = {
  accepted: { label: "Accept", sign: "✓", key: "a" },
  rejected: { label: "Reject", sign: "✕", key: "r" },
  unsure: { label: "Unsure", sign: "?", key: "u" },
};
export const UNDECIDED = "undecided";
/** @type {Record<string, string>} */
const CHANGES = { gained: "called only after correction", lost: "called only before correction" };
const EVIDENCE_SHOWN = 2;

/** @param {Flag} flag */
export function flag({ kind, text }) {
  return html("span", { class: `flag ${kind}` }, text);
}

/** @param {string[]} evidence */
function knownTag(evidence) {
  const more = evidence.length > EVIDENCE_SHOWN ? `, and ${evidence.length - EVIDENCE_SHOWN} more` : "";
  const words = evidence.length ? `: ${evidence.slice(0, EVIDENCE_SHOWN).join(", ")}${more}` : "";
  const title = evidence.join("\n") || "The known annotations hold this term";
  return html("span", { class: "known", title }, `★ known${words}`);
}

/** @type {(label: string, key: string, action: (event: MouseEvent) => unknown, text?: string) => HTMLButtonElement} */
const tool = (label, key, action, text = label) =>
  button(text, action, { "aria-label": label, title: `${label} (${key.toUpperCase()})`, tabindex: -1 });

export class Row {
  typed = false; // its comment has changes that have not been sent
  was = ""; // the comment before those
  thenMove = false;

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
      return Object.assign(tool(label, key, press, sign), { value: verdict });
    });
    this.remarks = html("p", { class: "said" });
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
    this.more = html("div", { class: "more" }, this.remarks, this.commentLine);
    const change = this.isCall ? call.change : "not listed";
    this.element = html(
      "li",
      { class: "call", tabindex: -1, "data-call": call.term, "data-change": change, onfocusin: () => list.point(this) },
      html("div", { class: "verdicts" }, this.buttons),
      this.what(),
      this.scores(),
      html(
        "div",
        { class: "actions" },
        tool("Comment", "c", () => this.editComment()),
        Object.assign(
          tool("Swap", "s", () => list.swap(this)),
          { title: "Accept another term in its place (S)" },
        ),
      ),
      html("div", { class: "why" }, this.why()),
      this.more,
    );
  }

  get isCall() {
    return this.call.group === "open" || this.call.group === "known";
  }

  what() {
    const [{ call, list }, hasAspects] = [this, this.list.listing.rows.some((row) => row.aspect !== this.call.aspect)];
    const name = call.scores.length
      ? button(call.name, () => list.explore(this), { class: "name", title: "Open in Explore (Enter)", tabindex: -1 })
      : html("span", { class: "name" }, call.name);
    const facts = [call.name !== call.term && call.term, hasAspects && aspectName(call.aspect).toLowerCase()];
    const id = html("span", { class: "id" }, facts.filter(Boolean).join(" · "));
    return html("div", { class: "what" }, name, " ", id, " ", call.known && knownTag(call.evidence));
  }

  scores() {
    const { scores, others, reason } = this.call;
    const title = reason ? `The score before and after correction. ${reason}` : "Correction kept this score.";
    return html(
      "div",
      { class: "scores" },
      html("span", { title: scores.length > 0 && title }, scores.join(" → ") || "no score"),
      Object.entries(others).map(([name, score]) => html("span", { class: "id" }, `${name}: ${score}`)),
    );
  }

  why() {
    const { definition, change, reason, flags } = this.call;
    const onclick = (/** @type {Event} */ { target }) => /** @type {Element} */ (target).classList.toggle("whole");
    const changed = CHANGES[change] && html("strong", { class: change }, `${CHANGES[change]}. `);
    // Why a score moved matters only where that has changed the call. The others have it as a tooltip.
    return [
      definition && html("p", { class: "definition", title: definition, onclick }, definition),
      changed && html("p", {}, changed, reason),
      flags.map(flag),
    ];
  }

  /** @returns {Partial<Verdict> & Pick<Verdict, "verdict" | "comment">} */
  get verdict() {
    return this.list.verdicts.byCall.get(this.call.term) ?? { verdict: UNDECIDED, comment: "" };
  }

  get isFlagged() {
    return [...this.call.flags, ...(this.verdict.flags ?? [])].some(({ kind }) => kind !== "mild");
  }

  /**
   * @param {string} verdict
   * @param {OtherTerm | CallRow} term Another than the call, if it is swapped.
   */
  decide(verdict, term = this.call) {
    const decide = this.list.verdicts.record(this.call, term, verdict);
    this.list.give(this.call, { decide }, { ...decide, comment: this.verdict.comment });
  }

  /** @returns {void} */
  keepComment() {
    const [comment, { typed, call, list }] = [this.comment.value.trim(), this];
    this.typed = false;
    if (!typed || comment === this.verdict.comment) {
      this.show();
      return list.showStatus();
    }
    const remark = { ...list.verdicts.record(call, call, UNDECIDED), comment };
    list.give(call, { remark, was: this.was }, { ...remark, ...this.verdict, comment });
  }

  /** @returns {Draft} */
  get draft() {
    const { value, selectionStart } = this.comment;
    return { term: this.call.term, text: value, caret: selectionStart, thenMove: this.thenMove };
  }

  /** @param {Partial<Draft>} draft To go on with, if the row was built anew while its comment was typed. */
  editComment({ text, caret = null, thenMove = false } = {}) {
    this.thenMove = thenMove;
    this.commentLine.hidden = false;
    this.comment.focus();
    if (text === undefined) return;
    Object.assign(this, { typed: true, was: this.verdict.comment });
    this.comment.value = text;
    this.comment.setSelectionRange(caret, caret);
  }

  /**
   * After a verdict with a comment, Enter moves on, as the verdict alone would have.
   * @param {boolean} byEnter
   */
  leaveComment(byEnter) {
    this.element.focus();
    if (byEnter && this.thenMove) this.list.move(1);
    this.thenMove = false;
  }

  showSaving() {
    this.element.dataset.keeping = this.list.verdicts.keepingOf(this.call.term);
  }

  show() {
    const { verdict, comment, term, name, given, flags = [] } = this.verdict;
    const decided = verdict !== UNDECIDED;
    this.element.dataset.verdict = verdict;
    this.showSaving();
    for (const each of this.buttons) each.ariaPressed = String(each.value === verdict);
    const swapped = decided && term !== this.call.term && html("strong", {}, `Swapped for ${name} (${term}). `);
    put(this.remarks, swapped, flags.map(flag), decided && given);
    if (this.typed) return;
    this.comment.value = comment;
    this.commentLine.hidden = !comment && !this.comment.matches(":focus");
  }
}

// @ts-check
// One term of the list: its verdict, scores, definition and flags, with a comment and a search that open below it.

/** @import { CallRow, Flag, OtherTerm, Verdict } from "./types.js" */
/** @import { CallList } from "./list.js" */
/** @typedef {{ term: string, text: string, caret: number | null, thenMove: boolean }} Draft A comment as it is typed. */

import { button, html, put } from "../dom.js";

/** @type {Record<string, { label: string, all: string, sign: string, key: string }>} */
export const DECISIONS = {
  accepted: { label: "Accept", all: "Accept all", sign: "✓", key: "a" },
  rejected: { label: "Reject", all: "Reject all", sign: "✕", key: "r" },
  unsure: { label: "Unsure", all: "All unsure", sign: "?", key: "u" },
};
export const UNDECIDED = "undecided";
/** @type {Record<string, string>} */
const CHANGES = { gained: "Called only after correction", lost: "Called only before correction" };
const EVIDENCE_SHOWN = 2;

/** @param {Flag} flag */
export function flag({ kind, text }) {
  return html("span", { class: `flag ${kind}` }, text);
}

/**
 * @param {string} words
 * @param {string} href
 */
export function publicLink(words, href) {
  return html("a", { href, target: "_blank", rel: "noreferrer", title: `Open ${new URL(href).host}` }, words);
}

/** @param {CallRow["scores"]} scores */
function agreedTag(scores) {
  const { length } = scores.filter(({ agrees }) => agrees);
  const title = "Every predictor that scores this target, in this aspect, calls the term or one below it";
  return html("span", { class: "agreed", title }, length < scores.length ? `${length} agree` : "agreed");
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
  passes = true; // the filter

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
        list.bar.showStatus();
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
      onclick: ({ shiftKey }) => (shiftKey ? list.selection.extendTo(this) : list.selection.toggle([this])),
    });
    const change = this.isCall ? call.change : "not listed";
    this.element = html(
      "li",
      { class: "call", tabindex: -1, "data-call": call.term, "data-change": change, onfocusin: () => list.point(this) },
      html("div", { class: "verdicts" }, this.buttons),
      this.what(),
      html(
        "div",
        { class: "actions" },
        tool("Comment", "c", () => this.editComment()),
        Object.assign(
          tool("Swap", "s", () => list.searches.swap(this)),
          { title: "Accept another term in its place (S)" },
        ),
      ),
      this.scores(),
      html("div", { class: "why" }, this.why()),
      this.more,
      this.tick,
    );
  }

  get isCall() {
    return this.call.group === "calls" || this.call.group === "removed";
  }

  what() {
    const [{ term, name, page, definition, flags, known, evidence, isAgreed, corrected }, { list }] = [this.call, this];
    const onclick = (/** @type {Event} */ { target }) => /** @type {Element} */ (target).classList.toggle("whole");
    const link = page && Object.assign(publicLink(term, page), { tabIndex: -1 });
    const mild = flags.filter(({ kind }) => kind === "mild");
    const words = [...mild.map(({ text }) => `It ${text}.`), definition].join(" ");
    return html(
      "div",
      { class: "what" },
      corrected === null
        ? html("span", { class: "name" }, name)
        : button(name, () => list.explore(this), { class: "name", title: "Open in Explore (Enter)", tabindex: -1 }),
      html("span", { class: "id" }, link || (name !== term && term)),
      isAgreed && agreedTag(this.call.scores),
      known && knownTag(evidence),
      flags.filter((each) => !mild.includes(each)).map(flag),
      words && html("span", { class: "definition", title: words, onclick }, words),
    );
  }

  scores() {
    const { scores } = this.call;
    const cells = scores.map(({ texts: [flat, corrected], agrees, reason }, k) => {
      const predictor = scores.length > 1 ? `${this.list.listing.predictors[k]}: ` : "";
      const none = agrees ? "calls a term below" : "no score";
      const said = predictor + (flat ? `flat ${flat}, corrected ${corrected}` : none);
      const numbers = flat ? [html("span", {}, flat), html("span", {}, corrected)] : html("i", {}, none);
      const title = `${said}. ${reason}`;
      return html("div", { class: agrees && "agrees", role: "img", "aria-label": said, title }, numbers);
    });
    return html("div", { class: "scores" }, cells);
  }

  /** Why a score moved matters only where that has changed the call. The others have it as a tooltip. */
  why() {
    const { change, reason } = this.call;
    return CHANGES[change] && [html("strong", { class: change }, `${CHANGES[change]}. `), reason];
  }

  /** @returns {Partial<Verdict> & Pick<Verdict, "verdict" | "comment">} */
  get verdict() {
    return this.list.verdicts.byCall.get(this.call.term) ?? { verdict: UNDECIDED, comment: "" };
  }

  get needsReview() {
    return this.call.group === "calls" && !this.call.known;
  }

  get isDecided() {
    return this.verdict.verdict !== UNDECIDED;
  }

  get isFlagged() {
    return [...this.call.flags, ...(this.verdict.flags ?? [])].some(({ kind }) => kind !== "mild");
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
    const [comment, { typed, call, list }] = [this.comment.value.trim(), this];
    this.typed = false;
    if (typed && comment !== this.verdict.comment) {
      list.verdicts.comment({ ...list.verdicts.record(call, call, UNDECIDED), comment }, this.was);
      list.pinned.add(call.term);
    }
    this.show();
    list.bar.showStatus();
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
    if (byEnter && this.thenMove) this.list.moveOn();
    this.thenMove = false;
  }

  showSaving() {
    this.element.dataset.keeping = this.list.verdicts.keepingOf(this.call.term);
  }

  show() {
    const { verdict, comment, term, name, given, flags = [] } = this.verdict;
    const decided = this.isDecided;
    this.tick.checked = this.list.selection.terms.has(this.call.term);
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

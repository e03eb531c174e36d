// The Calls page's ribbon and list. It shows a verdict or a filter at once, and keeps to it until Python has heard.

import { button, count, html, put } from "../dom.js";
import { aspectName, ribbon } from "./ribbon.js";
import { DECISIONS, Row, UNDECIDED } from "./row.js";
import { UndoHistory } from "./undo.js";

const HINTS = {
  A: "accept",
  R: "reject",
  U: "unsure",
  Shift: "with a comment",
  "⌫": "clear",
  C: "comment",
  S: "swap",
  "↵": "explain",
  "Ctrl+Z": "undo",
};
const TURNS = { undo: ["Undo", "Ctrl+Z"], redo: ["Redo", "Ctrl+Shift+Z"] };
const KEEPING = {
  saved: "Saved",
  saving: "Saving…",
  typing: "Enter saves the comment",
  memory: "Kept until the server stops",
  failed: "Not saved",
};
const ON_ROW = {
  c: (row) => row.editComment(),
  s: (row) => row.toggleChoices(),
  backspace: (row) => row.decide(UNDECIDED),
  delete: (row) => row.decide(UNDECIDED),
};
const MOVES = { arrowdown: 1, j: 1, arrowup: -1, k: -1, home: -Infinity, end: Infinity };

export class CallList {
  said = 0; // the number of the last message that Python's data must have caught up with
  leaving = 0; // likewise, for a message that opens another target
  rows = [];
  changed = new Map(); // for each call, the number of the last message that changed it
  awaited = null; // the call to bring into view once Python has undone or redone a change to it

  /** `send` posts a message and returns its number. */
  constructor(parent, send) {
    this.send = send;
    this.root = html("div", { class: "picture calls", onkeydown: (event) => this.onKey(event) });
    this.status = html("p", { class: "status", role: "status", tabindex: -1 });
    this.filter = button("", () => this.choose(null), { class: "filter" });
    this.next = button("Next unreviewed", () => this.goOn(), { class: "next", title: "The next target to review (N)" });
    this.keeping = html("p", { class: "keeping" });
    this.turns = Object.entries(TURNS).map(([way, [label]]) => button(label, () => this.turn(way), { value: way }));
    parent.append(this.root);
  }

  load(data) {
    const [earlier, same] = [this.data, String(this.data?.subject) === String(data.subject)];
    const fresh = earlier?.key !== data.key;
    const writing = fresh && same && this.rows.find((row) => row.comment.matches(":focus"))?.draft;
    if (fresh) this.keepComments();
    this.data = data;
    this.root.dataset.project = data.project;
    if (earlier?.project !== data.project || this.said <= data.heard) this.history = new UndoHistory(data);
    if (!same || this.said <= data.heard) {
      this.verdicts = new Map(data.verdicts.map((each) => [each.call, each]));
      this.cell = data.cell;
    }
    if (fresh) this.build(same);
    this.show();
    if (writing) this.goOnWriting(writing);
    if (this.awaited && !this.busy) this.reveal(this.awaited);
    return !same;
  }

  /** New rows must not take the focus from a comment, or the rest of its letters would give verdicts. */
  goOnWriting(draft) {
    const row = this.rowOf(draft.term);
    if (row?.element.hidden) this.choose(null, false);
    if (row) row.editComment(draft);
    else this.status.focus({ preventScroll: true });
  }

  rowOf(term) {
    return this.rows.find((row) => row.call.term === term);
  }

  build(same) {
    const [focused, term] = [this.root.matches(":focus-within"), same && this.current?.call.term];
    this.listing = JSON.parse(this.data.listing);
    this.rows = this.listing.rows.map((call) => new Row(this, call));
    const aspects = Map.groupBy(this.rows, (row) => row.call.aspect);
    this.rows = [...aspects.values()].flat();
    this.sections = [...aspects].map(([aspect, rows]) =>
      html(
        "section",
        {},
        aspect !== "all" && html("h2", {}, aspectName(aspect)),
        html(
          "ul",
          { "aria-label": aspectName(aspect) },
          rows.map((row) => row.element),
        ),
      ),
    );
    const hints = Object.entries(HINTS).map(([key, words]) => html("span", {}, html("kbd", {}, key), ` ${words}`));
    this.empty = html("p", { class: "empty", tabindex: -1 });
    put(
      this.root,
      this.listing.ribbon.length > 0 &&
        ribbon(this.listing.ribbon, (cell, event) => event.detail > 1 || this.choose(cell, event.detail)),
      html(
        "div",
        { class: "bar" },
        [this.status, this.filter, this.keeping, this.turns, this.next],
        html("p", { class: "hints" }, hints),
      ),
      this.sections,
      this.empty,
    );
    this.current = this.rowOf(term);
    this.show();
    if (focused) this.takeFocus();
  }

  get shown() {
    return this.rows.filter((row) => !row.element.hidden);
  }

  get busy() {
    return this.leaving > this.data.heard;
  }

  show() {
    const cells = [...this.root.querySelectorAll("[data-cell]")];
    const chosen = cells.find((each) => each.dataset.cell === this.cell);
    for (const each of cells) each.ariaPressed = each === chosen;
    for (const row of this.rows) {
      row.element.hidden = Boolean(chosen) && !row.call.cells.includes(this.cell);
      row.show();
    }
    for (const section of this.sections) section.hidden = !section.querySelector(".call:not([hidden])");
    const { shown } = this;
    if (!shown.includes(this.current))
      this.current = shown.find((row) => row.verdict.verdict === UNDECIDED) ?? shown[0];
    this.point(this.current);
    this.filter.hidden = !chosen;
    this.filter.textContent = chosen ? `Only ${(chosen.querySelector(".label") ?? chosen).textContent} ✕` : "";
    this.empty.textContent = shown.length ? "" : chosen ? "No call lies there." : this.data.empty;
    this.next.hidden = !this.data.several;
    this.root.ariaBusy = this.busy;
    this.showStatus();
  }

  showStatus() {
    const calls = this.rows.filter((row) => row.call.listed);
    const changes = ["kept", "gained", "lost"].map(
      (change) => `${calls.filter((row) => row.call.change === change).length} ${change}`,
    );
    const done = calls.filter((row) => row.verdict.verdict !== UNDECIDED).length;
    put(
      this.status,
      html("strong", {}, this.data.about.target),
      `: ${changes.join(", ")}. ${done} of ${count(calls.length, "call")} reviewed.`,
    );
    this.next.classList.toggle("primary", done === calls.length);
    for (const each of this.turns) {
      const [step, [label, keys]] = [this.history.next(each.value), TURNS[each.value]];
      each.disabled = !step;
      each.title = step ? `${label} ${step.words} (${keys})` : `There is nothing to ${each.value}`;
    }
    const typing = this.rows.some((row) => row.typed);
    const state = [...this.changed.keys()].some((call) => this.isPending(call)) ? "saving" : this.data.keeping;
    this.keeping.dataset.keeping = typing ? "typing" : state;
    this.keeping.textContent = KEEPING[this.keeping.dataset.keeping];
  }

  /** Python acknowledges a change only after the store has committed it. */
  isPending(call) {
    return this.changed.get(call) > this.data.heard;
  }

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

  /** Send a message that the wire repeats, even after a reload, until Python has heard it. Return its name. */
  change(call, message) {
    const lasting = Math.random().toString(36).slice(2);
    this.said = this.send({ ...message, lasting, project: this.data.project });
    this.changed.set(call, this.said);
    return lasting;
  }

  give(row, message, after) {
    const [call, { target }] = [row.call.term, this.data.about];
    const words = `the ${message.remark ? "comment" : "verdict"} on ${row.call.name}`;
    const before = this.verdicts.get(call) ?? null;
    this.history.add({ id: this.change(call, message), words, size: 1, target, call, before, after });
    this.verdicts.set(call, after);
    row.show();
    this.showStatus();
  }

  /** Undo or redo. A change to a row on screen shows at once. For any other, the list waits for Python. */
  turn(direction) {
    const step = this.history.take(direction);
    if (!step) return;
    const isHere = step.size === 1 && step.target === this.data.about.target && this.rowOf(step.call) && !this.busy;
    this.change(step.call, { [direction]: step.id });
    if (isHere) {
      this.verdicts.set(step.call, direction === "undo" ? step.before : step.after);
      this.reveal(step.call);
    } else {
      this.leaving = this.said;
      this.awaited = step.call;
    }
    this.show();
  }

  reveal(call) {
    const row = this.rowOf(call);
    this.awaited = null;
    if (row?.element.hidden) this.choose(null, false);
    if (row) this.point(row);
    this.takeFocus();
    row?.element.scrollIntoView({ block: "nearest" });
  }

  tell(message) {
    return this.send({ ...message, list: this.data.subject });
  }

  choose(cell, byMouse = true) {
    this.cell = cell === this.cell ? null : cell;
    this.said = this.tell({ cell: this.cell });
    this.show();
    if (byMouse) this.takeFocus();
  }

  explore(row) {
    if (!row.call.scores.length) return;
    this.point(row);
    this.onLeave?.();
    this.tell({ explore: row.call.term });
  }

  /** Until the next target has come, keys are ignored: they are meant for calls that are not on screen yet. */
  goOn() {
    if (!this.data.several) return;
    this.leaving = this.tell({ next: true });
    this.takeFocus();
    this.root.ariaBusy = true;
  }

  move(by) {
    const { shown } = this;
    shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(this.current) + by))]?.element.focus({
      preventScroll: true,
    });
    this.current?.element.scrollIntoView({ block: "nearest" });
  }

  onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = this.actionFor(event.key.toLowerCase(), event);
    if (event.key.length === 1) event.stopPropagation(); // Streamlit has shortcuts of its own
    if (!action) return;
    event.preventDefault();
    if (!this.busy) action();
  }

  actionFor(key, { target, repeat, shiftKey }) {
    const row = this.current;
    if (target.matches("input")) return ["enter", "escape"].includes(key) && (() => row.leaveComment(key === "enter"));
    if (target === this.status) return null;
    if (row?.choices.contains(target)) {
      if (key === "escape" || key === "s") return () => row.toggleChoices(false);
      const by = MOVES[key] ?? { arrowright: 1, arrowleft: -1 }[key];
      return by && (() => (by > 0 ? target.nextElementSibling : target.previousElementSibling)?.focus());
    }
    if (key === "n") return () => repeat || this.goOn();
    if (key === "escape") return this.cell && (() => this.choose(null));
    if (!row) return null;
    if (Object.hasOwn(MOVES, key)) return () => this.move(MOVES[key]);
    if (key === "enter" && target.closest(".call")) return () => this.explore(row);
    const verdict = Object.keys(DECISIONS).find((each) => DECISIONS[each].key === key);
    if (!verdict) return Object.hasOwn(ON_ROW, key) && (() => ON_ROW[key](row));
    return () => {
      if (repeat) return; // a key that is held must not judge the whole list
      if (row.verdict.verdict !== verdict) row.decide(verdict); // or accepting again would undo a swap
      if (shiftKey) row.editComment({ thenMove: true });
      else this.move(1);
    };
  }
}

// @ts-check
// The bar above the list: how far the review has come, whether it is saved, undo, and the list's filter and order.

/** @import { CallList } from "./list.js" */
/** @import { Direction } from "./verdicts.js" */

import { select } from "../controls/inputs.js";
import { button, count, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { outbox } from "../shell/outbox.js";
import { FILTERS, ORDERS } from "./groups.js";
import { HINTS } from "./keys.js";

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

export class Bar {
  /** @param {CallList} list */
  constructor(list) {
    this.list = list;
    this.status = html("p", { class: "status", role: "status", tabindex: -1 });
    this.page = html("a", { target: "_blank", rel: "noreferrer" }, "UniProt");
    this.only = select("Which calls", (only) => address.change({ only }));
    this.order = select("Order of the calls", (order) => address.change({ order }));
    this.cell = button("", () => address.change({ cell: null }), { class: "filter" });
    const title = "The next one with calls to review (N)";
    this.next = button("Next unreviewed", () => list.goOn(), { title });
    this.keeping = html("p", { class: "keeping" });
    this.turns = TURNS.map(([direction, label]) => button(label, () => list.turn(direction)));
    const tools = [this.only.element, this.order.element, list.adding.box.element, this.cell];
    this.element = html(
      "div",
      { class: "bar" },
      html("div", {}, this.status, this.page, this.keeping, this.turns, this.next),
      html("div", {}, tools, list.selection.element, html("p", { class: "hints" }, HINTS)),
    );
  }

  show() {
    const { rows, data, listing, filter } = this.list;
    const offered = Object.entries(FILTERS).filter(
      ([name]) => name !== "new" || rows.some((row) => row.call.known) || name === filter.only,
    );
    this.only.show(Object.fromEntries(offered.map(([name, { words }]) => [name, words])), filter.only);
    this.order.show(ORDERS, filter.order);
    this.cell.hidden = !(filter.cell && listing.cell);
    this.cell.textContent = `Only ${listing.cell} ✕`;
    // It keeps its room, or Undo would move under a pointer that was aimed at it.
    this.next.style.visibility = data.several ? "" : "hidden";
    Object.assign(this.page, { href: data.page, hidden: !data.page });
    this.showStatus();
  }

  showStatus() {
    const { rows, data, listing, verdicts } = this.list;
    const standing = rows.filter((row) => row.call.group === "calls");
    const open = standing.filter((row) => row.needsReview || row.isDecided); // a known call counts once it is judged
    const [done, known] = [open.filter((row) => row.isDecided).length, standing.length - open.length];
    const removed = rows.filter((row) => row.call.group === "removed").length;
    put(
      this.status,
      html("strong", {}, data.about.target),
      listing.identity && ` (${listing.identity})`,
      open.length ? `: ${done} of ${count(open.length, "call")} reviewed.` : ": nothing to review.",
      known && ` ${open.length ? "Another " : ""}${count(known, "call is", "calls are")} already known.`,
      removed && ` Correction removed ${removed}.`,
    );
    this.next.classList.toggle("primary", done === open.length);
    for (const [k, [direction, label, keys]] of TURNS.entries()) {
      const step = verdicts.history[direction][0];
      this.turns[k].disabled = !step;
      this.turns[k].title = step ? `${label} ${step.words} (${keys})` : `There is nothing to ${direction}`;
    }
    const state = rows.some((row) => row.isTyping) ? "typing" : outbox.waiting.length ? "saving" : outbox.keeping;
    this.keeping.dataset.keeping = state;
    this.keeping.textContent = KEEPING[state];
  }
}

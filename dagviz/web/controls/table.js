// @ts-check
// A table whose rows stay on the server. It fetches one page of them at a time.

/** @import { TableData, TableRows } from "../shell/types.js" */

import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { follow } from "../shell/asking.js";
import { Link } from "../shell/link.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { keepLetters } from "./inputs.js";
import { fetchSummaries } from "./summaries.js";

export class Table {
  asked = ""; // the rows that were last asked for
  start = 0;
  /** @type {{ sort?: string, direction?: "ascending" | "descending" }} The column to sort by, and which way. */
  sorting = {};

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   * @param {TableData} data
   */
  constructor(parent, signal, data) {
    this.data = data;
    this.rows = new Latest("the table", signal);
    this.summaries = new Latest("the top calls", signal, true);
    this.table = html("table", { "aria-label": data.name });
    this.frame = html("div", { class: "frame", role: "group", "aria-label": data.name, tabindex: 0 }, this.table);
    this.filter = html("input", {
      type: "search",
      placeholder: "Filter the rows",
      "aria-label": "Filter the rows",
      maxlength: 500,
      oninput: () => this.turnTo(0),
      onkeydown: keepLetters,
    });
    this.previous = button("‹", () => this.turnTo(this.start - this.data.rows), { "aria-label": "Previous rows" });
    this.next = button("›", () => this.turnTo(this.start + this.data.rows), { "aria-label": "Next rows" });
    this.range = html("span", { role: "status" });
    this.tools = html("p", { class: "tools" }, this.filter, this.previous, this.next, this.range);
    parent.append(html("div", { class: "picture controls table" }, this.tools, this.frame));
  }

  /** @param {TableData} data */
  load(data) {
    const isSameSubject = data.subject === this.data.subject;
    this.data = data;
    this.frame.style.setProperty("--rows", String(Math.min(data.total, data.rows) + 1));
    this.tools.hidden = data.total <= data.rows;
    this.filter.hidden = data.click !== "select";
    if (this.tools.hidden) this.filter.value = "";
    this.turnTo(isSameSubject ? this.start : 0);
  }

  /** @param {number} start The first row to show. */
  turnTo(start) {
    const { name, link, revision, rows } = this.data;
    this.start = Math.max(start, 0);
    const asked = {
      of: name,
      start: String(this.start),
      count: String(rows),
      text: this.filter.value,
      ...this.sorting,
    };
    const route = address.route("rows", asked, Link.parse(link), false);
    if (route + revision === this.asked) return;
    this.table.ariaBusy = "true";
    this.asked = route + revision;
    this.rows.run(
      (signal) => fetchJson(route, { signal }),
      (answer) => this.show(answer),
    );
  }

  /** @param {TableRows} answer */
  show({ start, total, columns, rows }) {
    const focused = [...this.table.querySelectorAll("button")].findIndex((each) => each.matches(":focus"));
    const head = html("tr", {}, [...columns.map((column) => this.heading(column))]);
    const body = rows.map((cells) => this.row(cells));
    put(this.table, html("thead", {}, head), html("tbody", {}, body)).ariaBusy = "false";
    if (this.data.summaries) this.addSummaries(head, body);
    this.table.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
    this.start = start;
    this.previous.disabled = start === 0;
    this.next.disabled = start + rows.length >= total;
    const [first, last, all] = [start + 1, start + rows.length, total].map((each) => each.toLocaleString("en"));
    this.range.textContent = total ? `${first} to ${last} of ${all}` : "No row has that.";
  }

  /**
   * Numbers sort from the largest and words from A. A second click turns that round, and a third undoes it.
   * @param {TableRows["columns"][0]} column
   */
  heading({ name, label, hint, numeric }) {
    /** @type {("ascending" | "descending" | undefined)[]} */
    const directions = numeric ? ["descending", "ascending"] : ["ascending", "descending"];
    const current = () => (this.sorting.sort === name ? this.sorting.direction : undefined);
    const sort = () => {
      const direction = directions[directions.indexOf(current()) + 1];
      this.sorting = direction ? { sort: name, direction } : {};
      this.turnTo(0);
    };
    return html("th", { scope: "col", title: hint, "aria-sort": current() }, button(label, sort));
  }

  /**
   * A row stays on the screen until the next ones come. A click on it counts only while the page is on its subject.
   * @param {string} subject
   */
  isOpenOn(subject) {
    return subject === this.data.subject && address.isAsAt(this.data.serial);
  }

  /** @param {string[]} cells The first is the row's term or target. */
  row([key, ...cells]) {
    const { name, link, click, subject } = this.data;
    /** @param {MouseEvent} event */
    const onclick = ({ detail }) => {
      const isSelectingText = detail && String(getSelection());
      if (isSelectingText || !this.isOpenOn(subject)) return;
      if (click === "open") return follow(address.route("open-row", { of: name, key }, Link.parse(link), false));
      address.change({ term: key });
      address.dispatchEvent(new Event("reveal"));
    };
    return html(
      "tr",
      { onclick: click && onclick, "aria-current": click === "select" && key === address.link.get("term") },
      html("td", {}, click ? html("button", { type: "button" }, key) : key),
      cells.map((text) => html("td", { title: text.length > 30 && text }, text)),
    );
  }

  /**
   * Add each target's top calls and its review. A click on either opens its calls.
   * @param {HTMLTableRowElement} head
   * @param {HTMLTableRowElement[]} rows
   */
  addSummaries(head, rows) {
    const { subject } = this.data;
    const targets = rows.map((row) => row.cells[0].textContent ?? "");
    head.append(html("th", { scope: "col", class: "top-calls" }, "top calls"), html("th", { scope: "col" }, "review"));
    fetchSummaries(this.summaries, targets, ({ calls, review }, k) => {
      /** @param {Event} event */
      const onclick = (event) => {
        event.stopPropagation();
        if (this.isOpenOn(subject)) address.change({ page: "calls", target: targets[k] });
      };
      rows[k].append(
        html("td", { class: "top-calls", title: calls, onclick }, calls),
        html("td", {}, button(review, onclick, { title: "Open its calls" })),
      );
    });
  }
}

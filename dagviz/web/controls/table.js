// @ts-check
// A table whose rows stay on the server. It fetches those near its scroll position, and only while it is in view.

/** @import { TableData, TableRows } from "../shell/types.js" */

import { button, count, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { follow } from "../shell/asking.js";
import { Link } from "../shell/link.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { keepLetters } from "./inputs.js";
import { Summaries } from "./summaries.js";

const ROW = 33; // pixels
const BLOCK = 20; // rows; it holds the block at the top of its view, the one before it and the two after

export class Table {
  isInView = false;
  asked = ""; // the rows that were last asked for
  columns = "";
  /** @type {{ column: number, descending: boolean } | null} */
  order = null;
  /** The row whose button is the table's stop for the Tab key. */
  cursor = 0;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    /** @type {TableData} */
    this.data = /** @type {any} */ (null); // Streamlit loads a component as soon as it is made
    this.rows = new Latest("the table", signal);
    this.summaries = new Summaries(signal);
    this.head = html("tr");
    this.body = html("tbody", { onkeydown: (event) => this.onKey(event) });
    this.table = html("table", {}, html("thead", {}, this.head), this.body);
    this.frame = html("div", { class: "frame", role: "group", onscroll: () => this.fetchRows() }, this.table);
    this.filter = html("input", {
      type: "search",
      placeholder: "Filter the rows",
      "aria-label": "Filter the rows",
      maxlength: 500,
      oninput: () => this.startAgain(),
      onkeydown: keepLetters,
    });
    this.found = html("span", { role: "status" });
    this.tools = html("p", { class: "tools" }, this.filter, this.found);
    parent.append(html("div", { class: "picture controls table", style: `--row: ${ROW}px` }, this.tools, this.frame));
    const watch = new IntersectionObserver((entries) => {
      this.isInView = entries[entries.length - 1].isIntersecting;
      this.fetchRows();
    });
    watch.observe(this.frame);
    signal.addEventListener("abort", () => watch.disconnect());
  }

  /** @param {TableData} data */
  load(data) {
    const before = this.data;
    this.data = data;
    this.table.ariaLabel = data.name;
    this.frame.ariaLabel = data.name;
    this.frame.tabIndex = data.click ? -1 : 0; // with no buttons, the keyboard needs the frame to scroll it
    this.frame.style.setProperty("--rows", String(Math.min(data.total, data.rows) + 1));
    this.tools.hidden = !data.searchable;
    if (!data.searchable) this.filter.value = "";
    const columns = JSON.stringify([data.click, data.columns]);
    if (columns !== this.columns) {
      // The order is kept by its column's name, since another method may add a column or drop one.
      const column = data.columns.findIndex(
        ({ name }) => this.order && name === before.columns[this.order.column].name,
      );
      this.order = this.order && column >= 0 ? { ...this.order, column } : null;
      this.columns = columns;
      this.showHead();
      put(this.body);
    }
    if (data.subject !== before?.subject) this.startAgain();
    else this.fetchRows();
  }

  showHead() {
    const headings = this.data.columns.map(({ name, hint, numeric }, column) =>
      html(
        "th",
        { scope: "col", class: numeric && "number", title: hint },
        button(name, () => this.sortBy(column)),
      ),
    );
    /** @type {(words: string, kind?: string) => HTMLElement} */
    const plain = (words, kind) => html("th", { scope: "col", class: kind }, words);
    const more = this.data.summaries && [plain("top calls", "top-calls"), plain("review", "review")];
    put(this.head, this.data.click && plain("show"), headings, more);
    this.showOrder();
  }

  showOrder() {
    for (const [place, heading] of [...this.head.children].entries()) {
      const isSorted = place - (this.data.click ? 1 : 0) === this.order?.column;
      heading.ariaSort = isSorted ? (this.order?.descending ? "descending" : "ascending") : null;
    }
  }

  /**
   * Numbers sort from the largest and words from A. A second click turns that round, and a third undoes it.
   * @param {number} column
   */
  sortBy(column) {
    const first = this.data.columns[column].numeric;
    if (this.order?.column !== column) this.order = { column, descending: first };
    else this.order = this.order.descending === first ? { column, descending: !first } : null;
    this.showOrder();
    this.startAgain();
  }

  startAgain() {
    this.frame.scrollTop = 0;
    this.cursor = 0;
    this.fetchRows();
  }

  fetchRows() {
    const [{ name, link, revision }, { order }] = [this.data, this];
    const start = Math.max(Math.floor(this.frame.scrollTop / ROW / BLOCK) - 1, 0) * BLOCK;
    const sorting = { ...(order && { sort: String(order.column) }), ...(order?.descending && { descending: "" }) };
    const asked = { of: name, start: String(start), count: String(4 * BLOCK), text: this.filter.value, ...sorting };
    const route = address.route("rows", asked, Link.parse(link), false);
    if (route + revision === this.asked) return;
    this.table.ariaBusy = "true";
    this.asked = this.isInView ? route + revision : "";
    // Out of view, old rows would still be printed, or found by a search of the page.
    if (!this.isInView && !this.body.matches(":focus-within")) put(this.body);
    if (!this.isInView) return this.rows.cancel();
    this.rows.run(
      (signal) => fetchJson(route, { signal }),
      (rows) => this.showRows(start, rows),
    );
  }

  /**
   * @param {string} key The row's term or target.
   * @param {string} action
   */
  open(key, action) {
    const { name, link, click, serial } = this.data;
    if (!address.isAsAt(serial)) return;
    if (click === "open") return follow(address.route("open-row", { of: name, key }, Link.parse(link), false));
    address.change({ term: key, ...(action === "draw" && { "show+": key }) });
    address.dispatchEvent(new Event("reveal"));
  }

  /**
   * @param {number} start
   * @param {TableRows} answer
   */
  showRows(start, { total, rows }) {
    const { columns, click: clickable, subject } = this.data;
    const hadFocus = this.body.matches(":focus-within");
    this.cursor = Math.min(Math.max(this.cursor, start), start + rows.length - 1);
    this.summaries.forget();
    const elements = rows.map(({ action, cells }, k) => {
      const open = () => subject === this.data.subject && this.open(cells[0], action);
      const onfocus = () => {
        this.cursor = start + k;
      };
      return html(
        "tr",
        // A drag over a cell selects its text, to copy.
        {
          "aria-rowindex": start + k + 2,
          onclick: clickable && (({ detail }) => (detail && String(getSelection())) || open()),
        },
        clickable &&
          html(
            "td",
            {},
            html("button", { type: "button", tabindex: start + k === this.cursor ? 0 : -1, onfocus }, action),
          ),
        cells.map((text, column) =>
          html("td", { class: columns[column]?.numeric && "number", title: text.length > 30 && text }, text),
        ),
        this.data.summaries && this.summaryCells(cells[0], start + k === this.cursor),
      );
    });
    this.body.style.setProperty("--above", `${Math.min(start, total) * ROW}px`);
    this.body.style.setProperty("--below", `${Math.max(total - start - rows.length, 0) * ROW}px`);
    put(this.body, elements);
    Object.assign(this.table, { ariaRowCount: total + 1, ariaBusy: "false" });
    this.found.textContent = this.filter.value.trim() && count(total, "row");
    if (hadFocus) elements[this.cursor - start]?.querySelector("button")?.focus({ preventScroll: true });
  }

  /**
   * Return the cells for a target's top calls and its review. A click on either opens its calls.
   * @param {string} target
   * @param {boolean} isTabStop
   */
  summaryCells(target, isTabStop) {
    /** @param {Event} event */
    const onclick = (event) => {
      event.stopPropagation();
      if (address.isAsAt(this.data.serial)) address.change({ page: "calls", target });
    };
    const [top, review] = [html("td", { class: "top-calls", onclick }), html("td", { onclick })];
    this.summaries.watch(top, target, (summary) => {
      put(top, summary.calls).title = summary.calls;
      put(review, button(summary.review, onclick, { title: "Open its calls", tabindex: isTabStop ? 0 : -1 }));
    });
    return [top, review];
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const row = /** @type {Element} */ (event.target).closest("tr");
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    (event.key === "ArrowDown" ? row?.nextElementSibling : row?.previousElementSibling)
      ?.querySelector("button")
      ?.focus();
  }
}

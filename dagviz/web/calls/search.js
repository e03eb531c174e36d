// @ts-check
// A box that finds any term of the ontology, for the curator to accept: as well as the calls, or in the place of one.

/** @import { OtherTerm } from "./types.js" */
/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { Combobox } from "../controls/combobox.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";

export class TermSearch {
  /** @type {OtherTerm[]} */
  terms = [];
  /** @type {Row | undefined} The call to replace, whose neighbours are offered until something is typed. */
  swapped;

  /**
   * @param {string} label
   * @param {CallList} list
   * @param {AbortSignal} signal
   */
  constructor(label, list, signal) {
    this.list = list;
    this.matches = new Latest("the terms", signal);
    this.box = new Combobox(label, {
      onType: () => this.fetchTerms(),
      onPick: (id) => this.accept(this.terms.find((each) => each.term === id)),
      // A look at another window leaves the search open, and so does arranging the rows.
      onLeave: () => document.hasFocus() && !list.isArranging && this.close(),
    });
    this.box.input.placeholder = `${label}…`;
  }

  get hasFocus() {
    return this.list.parent.activeElement === this.box.input;
  }

  get isWorking() {
    return this.hasFocus && this.matches.isWorking;
  }

  /** @param {Row} row */
  openBelow(row) {
    this.close();
    this.swapped = row;
    row.more.append(this.box.element);
    this.box.element.hidden = false;
    this.box.input.focus();
    this.fetchTerms();
  }

  async fetchTerms() {
    const text = this.box.input.value;
    const route = address.route("terms", { text, near: this.swapped?.call.term ?? "" });
    this.box.point(-1); // so that Enter does not accept what was pointed at among earlier matches
    await this.matches.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {OtherTerm[]} */ terms) => {
        this.terms = terms;
        const options = terms.map(({ term, name, note }) => ({ value: term, name, note }));
        this.box.offer(options, 0, text.trim() && !options.length ? "No term matches that." : "");
      },
    );
    this.list.typeAhead.goOn();
  }

  /** @param {OtherTerm | undefined} term The server sends its row, if it has none. */
  accept(term) {
    if (!term) return;
    const { list } = this;
    const row = this.swapped ?? list.rowOf(term.term);
    this.close();
    list.decide([list.verdicts.record(row?.call ?? term, term, "accepted")]);
    if (row) list.reveal(row.call.term);
    else list.waitFor(term.term);
  }

  close() {
    this.matches.cancel();
    this.box.input.value = "";
    this.box.offer([]);
    if (this.hasFocus) this.list.takeFocus();
    this.box.element.hidden = Boolean(this.swapped);
  }
}

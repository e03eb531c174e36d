// @ts-check
// The boxes that find any term of the ontology, for the curator to accept: as well as the calls, or in the place of one.

/** @import { OtherTerm } from "./types.js" */
/** @import { CallList } from "./list.js" */
/** @import { Row } from "./row.js" */

import { Combobox } from "../controls/combobox.js";
import { address } from "../shell/address.js";
import { fetchText, Latest } from "../shell/requests.js";

export class Searches {
  /**
   * @param {CallList} list
   * @param {AbortSignal} signal
   */
  constructor(list, signal) {
    this.list = list;
    const owner = {
      onClose: (/** @type {boolean} */ had) => had && list.takeFocus(),
      onAnswer: () => list.typeAhead.goOn(),
    };
    this.adding = new TermSearch("Accept any term", { ...owner, onPick: (term) => this.add(term) }, signal);
    const onPick = (/** @type {OtherTerm} */ term) => list.rowOf(this.swapping.near)?.decide("accepted", term);
    this.swapping = new TermSearch("Accept in its place", { ...owner, onPick }, signal);
    const { input, element } = this.swapping.box;
    input.addEventListener("blur", () => setTimeout(() => this.swapping.hasFocus || element.remove()));
  }

  get isWorking() {
    return [this.adding, this.swapping].some((each) => each.hasFocus && each.matches.isWorking);
  }

  /** @param {OtherTerm} term The server sends its row, if it has none. */
  add(term) {
    const [{ list }, row] = [this, this.list.rowOf(term.term)];
    list.decide([list.verdicts.record(row?.call ?? term, term, "accepted")]);
    if (row) list.reveal(term.term);
    else list.waitFor(term.term);
  }

  /** @param {Row} row */
  swap(row, text = "") {
    const { swapping } = this;
    swapping.near = row.call.term;
    row.more.append(swapping.box.element);
    swapping.box.input.focus();
    swapping.box.input.value = text;
    swapping.fetchTerms();
  }
}

class TermSearch {
  /** @type {OtherTerm[]} */
  terms = [];
  near = ""; // the term to replace, whose neighbours are offered until something is typed

  /**
   * @param {string} label
   * @param {{ onPick(term: OtherTerm): void, onClose(hadFocus: boolean): void, onAnswer(): void }} owner
   * @param {AbortSignal} signal
   */
  constructor(label, owner, signal) {
    this.owner = owner;
    this.matches = new Latest("the terms", signal);
    this.box = new Combobox(label, {
      onType: () => this.fetchTerms(),
      onPick: (id) => {
        const term = this.terms.find((each) => each.term === id);
        if (!term) return;
        this.close();
        owner.onPick(term);
      },
      onLeave: () => document.hasFocus() && this.close(), // a look at another window leaves the search open
    });
    this.box.input.placeholder = `${label}…`;
  }

  get hasFocus() {
    const { input } = this.box;
    return /** @type {ShadowRoot} */ (input.getRootNode()).activeElement === input;
  }

  async fetchTerms() {
    const text = this.box.input.value;
    const route = address.route("terms", { text, near: this.near });
    this.box.point(-1); // so that Enter does not accept what was pointed at among earlier matches
    await this.matches.run(
      (signal) => fetchText(route, { signal }),
      (answer) => {
        this.terms = JSON.parse(answer);
        const options = this.terms.map(({ term, name, note }) => ({ value: term, name, note }));
        this.box.offer(options, 0, text.trim() && !options.length ? "No term matches that." : "");
      },
    );
    this.owner.onAnswer();
  }

  close() {
    this.matches.cancel();
    this.box.input.value = "";
    this.box.offer([]);
    this.owner.onClose(this.hasFocus);
  }
}

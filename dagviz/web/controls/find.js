// @ts-check
// The search box. The server finds the matches of each letter typed: they are marked on the map, and the best listed.

/** @import { FindData, Matches } from "../types.js" */

import { html, put } from "../dom.js";
import { fetchText, Latest } from "../shell/requests.js";
import { wire } from "../shell/wire.js";
import { keepLetters } from "./inputs.js";

const LONGEST = 500;

/** @type {{ stage: string | null, text: string, nodes: number[] | null }} What the player is to mark. */
export const search = { stage: null, text: "", nodes: null };

export class FindBox {
  /** @type {FindData} */
  data = { tab: "", stage: "", find: null };
  /** @type {Matches["terms"]} */
  terms = [];
  active = -1; // the suggestion that the arrows are on
  isTyping = false;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.matches = new Latest("the matches", signal);
    this.input = html("input", {
      role: "combobox",
      placeholder: "Find a name, synonym or id",
      maxlength: LONGEST,
      autocomplete: "off",
      spellcheck: "false",
      "aria-label": "Find a term",
      "aria-autocomplete": "list",
      "aria-controls": "suggestions",
      oninput: () => {
        this.isTyping = true;
        this.fetchMatches();
      },
      onkeydown: (event) => this.onKey(event),
      onblur: () => this.isTyping && this.leave(),
    });
    this.list = html("ul", {
      id: "suggestions",
      role: "listbox",
      "aria-label": "Matching terms",
      onpointerdown: (event) => event.preventDefault(), // or the field would lose the focus before the click
    });
    parent.append(html("div", { class: "picture controls find" }, this.input, this.list));
    this.suggest([]);
  }

  /** @param {FindData} data */
  load(data) {
    const before = this.data;
    this.data = data;
    if (!this.isTyping && data.find !== before.find) this.input.value = data.find ?? "";
    if (data.stage !== before.stage || data.find !== before.find) this.fetchMatches();
  }

  fetchMatches() {
    const [{ tab, stage }, text] = [this.data, this.input.value.trim()];
    const address = `./tab/${tab}/${stage}/matches?${new URLSearchParams({ text })}`;
    this.matches.run(
      async (signal) => (text ? JSON.parse(await fetchText(address, { signal })) : { nodes: null, terms: [] }),
      (/** @type {Matches} */ { nodes, terms }) => {
        Object.assign(search, { stage, text, nodes });
        wire.announce("search");
        this.suggest(this.isTyping ? terms : []);
      },
    );
  }

  /** @param {Matches["terms"]} terms */
  suggest(terms) {
    this.terms = terms;
    const options = terms.map(({ id, name }, k) =>
      html(
        "li",
        { id: `term-${k}`, role: "option", onclick: () => this.submit(id) },
        name,
        name !== id && [" ", html("span", {}, id)],
      ),
    );
    put(this.list, options).hidden = !terms.length;
    this.input.ariaExpanded = String(terms.length > 0);
    this.point(-1);
  }

  /** @param {number} place */
  point(place) {
    this.active = place;
    for (const [k, option] of [...this.list.children].entries()) option.ariaSelected = String(k === place);
    this.input.setAttribute("aria-activedescendant", place < 0 ? "" : `term-${place}`);
  }

  /** Go back to the words that Python knows of, if any. */
  leave() {
    this.isTyping = false;
    this.input.value = this.data.find ?? "";
    this.suggest([]);
    this.fetchMatches();
  }

  /**
   * Python selects the term with this id or name. If there is none, it keeps the words, and the box shows them again.
   * @param {string} text
   */
  submit(text) {
    wire.post({ find: text, stage: this.data.stage });
    this.leave();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const [{ key }, count] = [event, this.terms.length];
    keepLetters(event);
    if (event.isComposing) return;
    if (key === "Enter") this.submit(this.terms[this.active]?.id ?? this.input.value);
    else if (key === "Escape") this.leave();
    else if (key === "ArrowDown" && count) this.point((this.active + 1) % count);
    else if (key === "ArrowUp" && count) this.point((Math.max(this.active, 0) + count - 1) % count);
    else return;
    event.preventDefault();
  }
}

// @ts-check
// The search box. The server finds the matches of each letter typed: they are marked on the map, and the best listed.

/** @import { FindData, Matches } from "../types.js" */

import { fetchText, Latest } from "../shell/requests.js";
import { wire } from "../shell/wire.js";
import { Combobox } from "./combobox.js";

/** @type {{ stage: string | null, text: string, nodes: number[] | null }} What the player is to mark. */
export const search = { stage: null, text: "", nodes: null };

export class FindBox {
  /** @type {FindData} */
  data = { tab: "", stage: "", find: null };
  isTyping = false;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.matches = new Latest("the matches", signal);
    this.box = new Combobox("Find a term", {
      onType: () => {
        this.isTyping = true;
        this.box.point(-1); // so that Enter does not pick what was pointed at among earlier matches
        this.fetchMatches();
      },
      // Python selects the term with this id or name. If there is none, it keeps the words, and the box shows them.
      onPick: (id) => {
        wire.post({ find: id ?? this.box.input.value, stage: wire.playing?.stage ?? this.data.stage });
        this.leave();
      },
      onLeave: () => this.isTyping && this.leave(),
    });
    this.box.input.placeholder = "Find a term by name or id";
    this.box.element.classList.add("find");
    parent.append(this.box.element);
  }

  /** @param {FindData} data */
  load(data) {
    const before = this.data;
    this.data = data;
    if (!this.isTyping) this.box.input.value = data.find ?? "";
    if (data.stage !== before.stage || data.find !== before.find) this.fetchMatches();
  }

  fetchMatches() {
    const [{ tab, stage }, text] = [this.data, this.box.input.value.trim()];
    const address = `./tab/${tab}/${stage}/matches?${new URLSearchParams({ text })}`;
    this.matches.run(
      async (signal) => (text ? JSON.parse(await fetchText(address, { signal })) : { nodes: null, terms: [] }),
      (/** @type {Matches} */ { nodes, terms }) => {
        Object.assign(search, { stage, text, nodes });
        wire.announce("search");
        this.box.offer(this.isTyping ? terms.map(({ id, name }) => ({ value: id, name })) : []);
      },
    );
  }

  /** Go back to the words that Python knows of, if any. */
  leave() {
    this.isTyping = false;
    this.box.input.value = this.data.find ?? "";
    this.box.offer([]);
    this.fetchMatches();
  }
}

// @ts-check
// The search box. The server finds the matches of each letter typed: they are marked on the map, and the best listed.

/** @import { Matches } from "../shell/types.js" */

import { address } from "../shell/address.js";
import { follow } from "../shell/asking.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { Combobox } from "./combobox.js";

/** @type {{ route: string, text: string, nodes: number[] | null }} What the player is to mark, and on which scene. */
export const search = { route: "", text: "", nodes: null };

export class FindBox {
  asked = "";
  isTyping = false;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.matches = new Latest("the matches", signal, true);
    for (const news of ["change", "filled"]) address.addEventListener(news, () => this.load(), { signal });
    this.box = new Combobox("Find a term", {
      onType: () => {
        this.isTyping = true;
        this.box.point(-1); // so that Enter does not pick what was pointed at among earlier matches
        this.fetchMatches();
      },
      // The server selects the term with this id or name. If there is none, it keeps the words, and the box shows them.
      onPick: (id) => {
        follow(address.route("find", { text: id ?? this.box.input.value }));
        this.leave();
      },
      onLeave: () => this.isTyping && this.leave(),
    });
    this.box.input.placeholder = "Find a term by name or id";
    this.box.element.classList.add("find");
    parent.append(this.box.element);
  }

  load() {
    if (!this.isTyping) this.box.input.value = address.link.get("find") ?? "";
    if (!address.isMoving && this.asked !== address.route("scene") + this.box.input.value.trim()) this.fetchMatches();
  }

  fetchMatches() {
    const [route, text] = [address.route("scene"), this.box.input.value.trim()];
    const matches = address.route("matches", { text });
    this.asked = route + text;
    this.matches.run(
      async (signal) => (text ? fetchJson(matches, { signal }) : { nodes: null, terms: [] }),
      (/** @type {Matches} */ { nodes, terms }) => {
        Object.assign(search, { route, text, nodes });
        address.dispatchEvent(new Event("search"));
        this.box.offer(this.isTyping ? terms.map(({ id, name }) => ({ value: id, name })) : []);
      },
    );
  }

  /** Go back to the words that the link has, if any. */
  leave() {
    this.isTyping = false;
    this.box.offer([]);
    this.load();
  }
}

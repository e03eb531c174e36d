// @ts-check
// What the page asks the server about the link: data that follows it, and clicks whose effect depends on the data.

/** @import { Change } from "./types.js" */

import { address } from "./address.js";
import { outbox } from "./outbox.js";
import { fetchJson, Latest } from "./requests.js";

const clicks = new Latest("what was clicked");

/**
 * Ask how a click changes the link, and change it so. Whatever the user does meanwhile comes later, and so wins.
 * @param {string} route
 * @param {Promise<unknown>} first It must be over before the server is asked.
 */
export function follow(route, first = Promise.resolve()) {
  const { serial } = address;
  return clicks.run(
    (signal) => first.then(() => fetchJson(route, { signal })),
    (/** @type {Change} */ change) => {
      const kept = Object.entries(change).filter(([name]) => address.isAsAt(serial, name));
      if (address.isAsAt(serial)) address.change(Object.fromEntries(kept));
    },
  );
}

/**
 * Keeps a part of Calls in step with the link and the project. An answer that lacks a change of ours is never shown.
 * @template T
 */
export class Feed {
  asked = "";

  /**
   * @param {string} name The route's.
   * @param {(data: T, serial: number) => void} show
   * @param {AbortSignal} leaving
   * @param {() => Record<string, string>} more To ask for beside the link.
   */
  constructor(name, show, leaving, more = () => ({})) {
    this.name = name;
    this.show = show;
    this.more = more;
    this.requests = new Latest("the calls", leaving, true);
    address.addEventListener("change", () => address.route(name) !== this.asked && this.update(), { signal: leaving });
    outbox.addEventListener("empty", () => this.update(), { signal: leaving });
  }

  update() {
    const { link, serial } = address;
    this.asked = address.route(this.name);
    if (link.page !== "calls") return this.requests.cancel();
    /** @type {(signal: AbortSignal) => Promise<T>} */
    const ask = async (signal) => {
      const count = await outbox.saved();
      const answer = await fetchJson(address.route(this.name, this.more(), link), { signal });
      return count === outbox.count ? answer : ask(signal);
    };
    this.requests.run(ask, (data) => this.show(data, serial));
  }
}

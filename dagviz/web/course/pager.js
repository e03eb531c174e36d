// @ts-check
// Where the link is in the course, and the page before and after it.

/** @import { Change } from "../shell/types.js" */
/** @import { Contents } from "./types.js" */

import { address } from "../shell/address.js";
import { choices } from "../shell/choice.js";

/** @typedef {{ values: Record<string, string>, isInShortClass: boolean }} Stop */

/** @type {Record<string, string>} */
const USUAL = { part: "1", method: "tpr", seed: "1" };

export class Pager {
  /** @param {Contents} contents */
  constructor({ lessons, practice, host }) {
    /** @type {(count: number) => string[]} */
    const upTo = (count) => Array.from({ length: count }, (_, k) => String(k + 1));
    const parts = lessons.flatMap(({ key, length, minutes }) =>
      upTo(length).map((part) => ({ values: { lesson: key, part }, isInShortClass: minutes > 0 })),
    );
    // The one-file course has only a few exercises, so it goes through them all.
    const exercises =
      host === "file"
        ? practice.methods.flatMap(({ method }) => upTo(practice.lastSeed).map((seed) => ({ method, seed })))
        : [{}];
    /** @type {Stop[]} */
    this.stops = [
      ...parts,
      ...exercises.map((each) => ({ values: { lesson: "practice", ...each }, isInShortClass: true })),
      { values: { lesson: "sandbox" }, isInShortClass: false },
    ];
  }

  /** A link to a part that does not exist leads to its lesson's first, and one to no lesson to the very first. */
  get here() {
    const [{ link }, { stops }] = [address, this];
    const first = stops.find(({ values }) => values.lesson === link.get("lesson")) ?? stops[0];
    /** @param {Stop} stop */
    const isLinked = ({ values: { lesson, ...more } }) =>
      lesson === first.values.lesson &&
      Object.keys(more).every((name) => more[name] === (link.get(name) ?? USUAL[name]));
    return stops.find(isLinked) ?? first;
  }

  /**
   * Return the change that turns the page, unless the course ends here.
   * @param {number} way 1 for the next page, and −1 for the one before.
   * @returns {Change | undefined}
   */
  turn(way) {
    const [{ stops, here }, isShort] = [this, address.link.get("short") === "1"];
    const ahead = way > 0 ? stops.slice(stops.indexOf(here) + 1) : stops.slice(0, stops.indexOf(here)).reverse();
    const stop = ahead.find((each) => !isShort || each.isInShortClass || each.values.lesson === here.values.lesson);
    if (!stop) return undefined;
    const { part, method, ...values } = stop.values;
    return { ...values, part: part === "1" ? null : (part ?? null), ...(method && choices.changeTo([method])) };
  }
}

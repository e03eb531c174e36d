// @ts-check
// Where the link is in the course, and the page before and after it.

/** @import { Page } from "./types.js" */

import { address } from "../shell/address.js";

/**
 * A link to a part that does not exist leads to its lesson's first, and one to no lesson to the very first.
 * @param {Page[]} pages
 * @param {{ get(name: string): string | null }} link
 */
export function pageOf(pages, link) {
  const own = pages.filter((each) => each.link.lesson === (link.get("lesson") ?? pages[0].link.lesson));
  return own.find((each) => each.link.part === link.get("part")) ?? own[0] ?? pages[0];
}

/**
 * Return the page that a turn leads to, unless the course ends here.
 * @param {Page[]} pages
 * @param {number} way 1 for the next page, and −1 for the one before.
 */
export function pageAfter(pages, way) {
  const [here, isShort] = [pageOf(pages, address.link), address.link.get("short") === "1"];
  const ahead = way > 0 ? pages.slice(pages.indexOf(here) + 1) : pages.slice(0, pages.indexOf(here)).reverse();
  return ahead.find((each) => !isShort || each.isInShortClass || each.link.lesson === here.link.lesson);
}

// @ts-check
// The link's methods, as the controls show and change them.

/** @import { Change } from "./types.js" */

import { parse, typed, write } from "../controls/variant.js";
import { address } from "./address.js";
import { METHOD } from "./link.js";

export const choices = {
  /** @type {string[] | null} While a slider is held, the methods as they were before. */
  draggedFrom: null,
  /** @type {Change[]} Those that are one click away. The controls set them, and the player fetches them ahead. */
  likely: [],

  /** The method of the pages that have one. */
  get method() {
    const given = METHOD.slice(1).flatMap((name) => address.link.all(name).map((value) => `${name}=${value}`));
    const variant = parse([address.link.get("method") ?? "tpr", ...given].join());
    return write({ ...variant, update_root: variant.update_root ? true : undefined });
  },

  /** Compare's panels, if the link names any. */
  get panels() {
    return address.link.all(address.link.get("pair") ? "pair" : "variant").map(typed);
  },

  /**
   * Several methods become Compare's panels, and a single one becomes the other pages' method.
   * @param {string[]} variants
   * @returns {Change}
   */
  changeTo(variants) {
    if (variants.length > 1) return { [address.link.get("pair") ? "pair" : "variant"]: variants };
    const variant = /** @type {Record<string, unknown>} */ (parse(variants[0]));
    /** @param {unknown} value */
    const text = (value) => (value === undefined ? null : value === true ? "1" : String(value));
    return Object.fromEntries(METHOD.map((name) => [name, text(variant[name])]));
  },

  /**
   * @param {string[]} variants
   * @param {string[] | null} from They are still being dragged away from these.
   */
  choose(variants, from = null) {
    this.draggedFrom = from && (this.draggedFrom ?? from);
    address.change(this.changeTo(variants));
  },

  release() {
    if (!this.draggedFrom) return;
    this.draggedFrom = null;
    address.announce();
  },
};

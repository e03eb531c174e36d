// @ts-check
// The methods on the page. Python owns them, but a change counts here at once, and until Python has acknowledged it.

/** @import { Choice } from "../types.js" */

import { wire } from "./wire.js";

export const choices = {
  /** @type {{ from: Choice, to: Choice } | null} While a slider is held. Python hears only where it is left. */
  drag: null,
  /** @type {Choice[]} Those that are one click away. The controls set them, and the player fetches them ahead. */
  likely: [],

  /**
   * Return the choice that Python sent, or a newer one of the user's.
   * @param {Choice} sent
   * @param {number} acknowledged The last message that Python had acknowledged when it sent that.
   * @returns {Choice}
   */
  current(sent, acknowledged) {
    const posted = wire.unacknowledged.filter((each) => each.variants && each.number > acknowledged);
    const newer = /** @type {Choice[]} */ (this.drag ? [this.drag.to] : posted);
    // Compare's variants and the other pages' one method are separate choices.
    const isForThisPage = (/** @type {Choice} */ each) => each.variants.length > 1 === sent.variants.length > 1;
    const { variants, missing } = newer.findLast(isForThisPage) ?? sent;
    return { variants, missing };
  },

  /** @param {Choice} choice */
  choose(choice) {
    this.drag = null;
    wire.post(choice);
    wire.announce("choice");
  },

  /**
   * @param {Choice} from
   * @param {Choice} to
   */
  preview(from, to) {
    this.drag = { from: this.drag?.from ?? from, to };
    wire.announce("choice");
  },

  release() {
    if (this.drag) this.choose(this.drag.to);
  },
};

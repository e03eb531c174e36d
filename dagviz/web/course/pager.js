// @ts-check
// Back, Next and Present on Learn. A presenter's remote control sends Page Up and Page Down. While presenting, the
// player has those keys until its steps end.

import { button, html, origin, put } from "../dom.js";
import { address } from "../shell/address.js";

/** @typedef {[lesson: string, part: number, isInShortClass: boolean]} Stop */

export class Pager {
  /** @type {Stop[]} */
  stops = [];

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    const present = () => address.change({ present: this.isPresenting ? null : "1" });
    /** @type {Record<string, HTMLButtonElement>} */
    this.buttons = { PageUp: button("", () => this.turn(-1)), PageDown: button("", () => this.turn(1)) };
    this.buttons.p = button("", present);
    parent.append(html("div", { class: "picture controls variants" }, Object.values(this.buttons)));
    address.addEventListener("change", () => this.show(), { signal });
    /** @param {KeyboardEvent} event */
    const onKey = (event) => {
      const isTyping = origin(event).matches("textarea, select, input:not([type=range], [type=checkbox])");
      if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !this.buttons[event.key]) return;
      event.preventDefault();
      this.buttons[event.key].click();
    };
    document.addEventListener("keydown", onKey, { signal });
  }

  get isPresenting() {
    return address.link.get("present") === "1";
  }

  /** @param {{ stops: Stop[] }} data */
  load({ stops }) {
    this.stops = stops;
    this.show();
  }

  /** @param {number} by 1 for the next stop, and −1 for the one before. */
  stop(by) {
    const [{ link }, { stops }] = [address, this];
    const [lesson, part] = [link.get("lesson") ?? stops[0][0], Number(link.get("part") ?? 1)];
    const here = stops.findIndex((each) => each[0] === lesson && each[1] === part);
    const ahead = by > 0 ? stops.slice(here + 1) : stops.slice(0, here).reverse();
    return ahead.find((each) => link.get("short") !== "1" || each[2] || each[0] === lesson);
  }

  /** @param {number} by */
  turn(by) {
    const [lesson, part = 1] = this.stop(by) ?? [];
    const step = this.isPresenting && by < 0 ? "-1" : null;
    if (lesson && address.link.page === "learn") address.change({ lesson, part: part > 1 ? `${part}` : null, step });
  }

  show() {
    const labels = ["Back", "Next", this.isPresenting ? "Leave" : "Present"];
    for (const [k, [key, each]] of Object.entries(this.buttons).entries()) {
      const words = `${labels[k]} ${key === "p" ? "P" : key}`;
      if (each.textContent !== words) put(each, labels[k], " ", html("kbd", {}, words.split(" ")[1]));
      each.disabled = k < 2 && !this.stop(2 * k - 1);
    }
  }
}

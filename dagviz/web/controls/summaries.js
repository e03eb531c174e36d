// @ts-check
// A target's top calls, and how far its review has come. Each takes a correction, so only those in view are fetched.

/** @import { Summary } from "../calls/types.js" */

import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";

const AT_ONCE = 20;

export class Summaries {
  /** @type {Map<Element, { target: string, show: (summary: Summary) => void }>} */
  wanted = new Map();
  /** @type {Set<Element>} Those that are in view, and still lack their summary. */
  inView = new Set();

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.requests = new Latest("the top calls", signal, true);
    this.observer = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries)
        this.inView[isIntersecting && this.wanted.has(target) ? "add" : "delete"](target);
      this.fetch();
    });
    signal.addEventListener("abort", () => this.forget());
  }

  forget() {
    for (const each of [this.wanted, this.inView]) each.clear();
    this.observer.disconnect();
    this.requests.cancel();
  }

  /**
   * @param {Element} element
   * @param {string} target
   * @param {(summary: Summary) => void} show It is called once the element has come into view.
   */
  watch(element, target, show) {
    this.wanted.set(element, { target, show });
    this.observer.observe(element);
  }

  fetch() {
    const elements = [...this.inView].slice(0, AT_ONCE);
    if (!elements.length || this.requests.isWorking) return;
    const targets = new URLSearchParams(elements.map((each) => ["for", this.wanted.get(each)?.target ?? ""]));
    const route = `${address.route("summaries")}&${targets}`;
    this.requests.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {Summary[]} */ summaries) => {
        for (const [k, element] of elements.entries()) {
          this.wanted.get(element)?.show(summaries[k]);
          for (const each of [this.wanted, this.inView]) each.delete(element);
        }
        this.fetch();
      },
    );
  }
}

// @ts-check
// One target's scores as a histogram, with a slider on it that sets the cut-off and counts the calls as it moves.

/** @import { DistributionData } from "./types.js" */

import { count, html, hundredths, put } from "../dom.js";
import { address } from "../shell/address.js";

export class Distribution {
  isHeld = false;
  /** @type {DistributionData} */
  data = { scores: [], calls: [], usual: 0 };

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    address.addEventListener("change", () => this.show(), { signal });
    this.bars = html("div", { class: "bars" });
    this.words = html("p");
    this.input = html("input", {
      type: "range",
      min: 0,
      max: 100,
      "aria-label": "Cut-off, on the distribution of scores",
      title: "The corrected scores, from 0 to 1, counted on a logarithmic scale. Drag to set the cut-off.",
      oninput: () => {
        this.isHeld = true;
        this.show();
      },
      onchange: () => {
        this.isHeld = false;
        address.change({ cutoff: String(this.input.valueAsNumber / 100) });
      },
    });
    parent.append(
      html("div", { class: "picture calls distribution" }, html("div", {}, this.bars, this.input), this.words),
    );
  }

  /** @param {DistributionData} data */
  load(data) {
    this.data = data;
    const most = Math.log1p(Math.max(...data.scores));
    put(
      this.bars,
      data.scores.map((scores) => html("span", { style: `height: ${(100 * Math.log1p(scores)) / most}%` })),
    );
    this.show();
  }

  show() {
    if (!this.isHeld)
      this.input.valueAsNumber = Math.round(100 * Number(address.link.get("cutoff") ?? this.data.usual));
    const [place, { children }] = [this.input.valueAsNumber, this.bars];
    for (const [k, bar] of [...children].entries()) bar.className = (100 * k) / children.length >= place ? "above" : "";
    this.words.textContent = `${count(this.data.calls[place], "call")} at ${hundredths(place / 100)}`;
    this.input.ariaValueText = this.words.textContent;
  }
}

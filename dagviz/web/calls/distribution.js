// @ts-check
// One target's scores as a histogram, with a slider on it that sets the cut-off and counts the calls as it moves.

/** @import { DistributionData } from "../types.js" */

import { count, html, hundredths, put } from "../dom.js";
import { wire } from "../shell/wire.js";

export class Distribution {
  lastSent = 0;
  isHeld = false;
  /** @type {DistributionData} */
  data = { scores: [], calls: [], cutoff: 0, acknowledged: 0 };

  /** @param {ShadowRoot} parent */
  constructor(parent) {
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
        this.lastSent = wire.post({ cutoff: this.input.valueAsNumber / 100 });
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
    if (!this.isHeld && this.lastSent <= data.acknowledged) this.input.valueAsNumber = Math.round(100 * data.cutoff);
    this.show();
  }

  show() {
    const [place, { children }] = [this.input.valueAsNumber, this.bars];
    for (const [k, bar] of [...children].entries()) bar.className = (100 * k) / children.length >= place ? "above" : "";
    this.words.textContent = `${count(this.data.calls[place], "call")} at ${hundredths(place / 100)}`;
    this.input.ariaValueText = this.words.textContent;
  }
}

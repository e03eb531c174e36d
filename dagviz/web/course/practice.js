// @ts-check
// Practice: predicting each score of a random exercise.

/** @import { Contents } from "./types.js" */

import { segments } from "../controls/inputs.js";
import { linkControl } from "../controls/link.js";
import { button, html } from "../dom.js";
import { address } from "../shell/address.js";
import { choices } from "../shell/choice.js";
import { row, worksheetButtons } from "./tools.js";

export class PracticePane {
  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   */
  constructor(contents, signal) {
    const { methods, lastSeed } = contents.practice;
    const names = Object.fromEntries(methods.map(({ method, name }) => [method, name]));
    this.tasks = Object.fromEntries(methods.map(({ method, task }) => [method, task]));
    this.methods = segments("Method", names, (method) => address.change(choices.changeTo([method])));
    this.task = html("div", { class: "prose after" });
    const label = "Exercise number";
    const seed = linkControl(
      { kind: "number", label, name: "seed", default: null, shown: "1", most: lastSeed, labelled: true },
      signal,
    );
    const another = () => address.change({ seed: String(1 + (Number(address.link.get("seed") ?? 1) % lastSeed)) });
    this.element = html(
      "div",
      { class: "pane" },
      html("div", { class: "prose" }, html("h1", {}, "Predict the next score")),
      html("div", { class: "settings" }, this.methods.element),
      row(seed.root, button("Another", another)),
      this.task,
      contents.host !== "file" && html("div", { class: "after aside" }, row(worksheetButtons())),
    );
  }

  show() {
    const linked = address.link.get("method") ?? "";
    const method = Object.hasOwn(this.tasks, linked) ? linked : "tpr";
    this.methods.show(method);
    this.task.innerHTML = this.tasks[method]; // our own text
  }
}

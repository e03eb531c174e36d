// @ts-check
// Choosing a target. There can be hundreds of thousands, so their list stays on the server.

import { html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { Combobox } from "./combobox.js";
import { fetchSummaries } from "./summaries.js";

const IN_VIEW = 12; // options, at most

/** @param {string} target It opens in the aspect that is open, if it has that. */
function changeTo(target) {
  return { target, aspect: address.link.carries("aspect") ? address.link.get("aspect") : null };
}

export class TargetBox {
  usual = ""; // the target of a link that names none
  openedAt = 0; // the address's serial
  isOpen = false;
  /** Enter was pressed before the matches had come, so the first of them is picked when they do. */
  isImpatient = false;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.targets = new Latest("the targets", signal);
    this.summaries = new Latest("the top calls", signal, true);
    for (const news of ["change", "filled"]) address.addEventListener(news, () => this.show(), { signal });
    this.box = new Combobox("Target", {
      onType: () => this.open(),
      onPick: (target) => {
        if (target !== null) this.pick(target);
        else this.isImpatient = this.targets.isWorking;
      },
      onPoint: (target) => address.dispatchEvent(new CustomEvent("aim", { detail: changeTo(target) })),
      onLeave: () => {
        // Escape takes an Enter back, but a click elsewhere does not.
        if (!this.isImpatient || this.box.input.matches(":focus")) this.close();
      },
    });
    const { input, list, element } = this.box;
    list.addEventListener("scrollend", () => this.describe());
    input.addEventListener("focus", () => input.select());
    input.addEventListener("click", () => {
      if (this.isOpen) return;
      input.select();
      this.open();
    });
    element.classList.add("target");
    parent.append(element);
  }

  /** @param {{ target: string }} data */
  load({ target }) {
    this.usual = target;
    this.show();
  }

  show() {
    const isSameList = ["page", "data", "project", "predictor"].every((name) => address.isAsAt(this.openedAt, name));
    if (!this.isOpen || !isSameList) this.close();
  }

  get target() {
    return address.link.get("target") ?? this.usual;
  }

  open() {
    const { value } = this.box.input;
    const text = value === this.target && !this.isOpen ? "" : value;
    const route = address.route("targets", { text });
    Object.assign(this, { isOpen: true, isImpatient: false, openedAt: address.serial });
    this.box.point(-1);
    this.targets.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {{ targets: string[], total: number }} */ { targets, total }) => {
        if (this.isImpatient && total) return this.pick(targets[0]);
        if (!this.box.input.matches(":focus")) return this.close();
        const rest = total - targets.length;
        const more = rest ? `Type to find the other ${rest.toLocaleString("en")}.` : "";
        const options = targets.map((target) => ({ value: target, name: target }));
        this.box.offer(
          options,
          text ? 0 : targets.indexOf(this.target),
          total ? more : "Nothing has that in its name.",
        );
        this.describe();
      },
    );
  }

  /** Add the top calls and the review to the options that are in view. Each keeps its name for a screen reader. */
  describe() {
    const { list, options } = this.box;
    if (!options.length) return this.summaries.cancel();
    const first = Math.floor((options.length * list.scrollTop) / list.scrollHeight);
    const targets = options.slice(first, first + IN_VIEW).map(({ value }) => value);
    fetchSummaries(this.summaries, targets, ({ calls, review }, k) => {
      const option = list.children[first + k];
      if (option.ariaLabel) return;
      option.ariaLabel = targets[k];
      option.setAttribute("aria-description", `${calls}. ${review}`);
      put(option, targets[k], html("small", {}, html("span", { title: calls }, calls), html("span", {}, review)));
    });
  }

  close() {
    this.isOpen = false;
    this.isImpatient = false;
    this.targets.cancel();
    this.summaries.cancel();
    this.box.offer([]);
    const { input } = this.box;
    input.value = this.target;
    if (input.matches(":focus")) input.select(); // so that typing begins another name
  }

  /** @param {string} target */
  pick(target) {
    if (target !== this.target) address.change(changeTo(target));
    this.close();
  }
}

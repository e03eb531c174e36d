// @ts-check
// A control for one of the link's parameters. It shows what the address has, and a change goes straight there.

/** @import { ControlData } from "../shell/types.js" */

import { count, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { keepLetters, segments, select } from "./inputs.js";
import { field } from "./parameters.js";

/** @typedef {{ element: HTMLElement, show(value: string): void }} Input */
/** @typedef {(data: ControlData, set: (value: string) => void) => Input} Kind */

/** @type {(data: ControlData) => Record<string, string>} */
const wordsOf = ({ options = [] }) => Object.fromEntries(options.map(({ value, words }) => [value, words]));

/** @type {(tag: "input" | "textarea") => Kind} */
const typed = (tag) => (data, set) => {
  const placeholder = !data.labelled && data.label;
  const element = html(tag, { "aria-label": data.label, spellcheck: "false", placeholder });
  const problem = html("p", { class: "note problem", role: "alert" });
  let shown = "";
  const commit = () => {
    // Lines are limited by what they take in an address, where a sign or an accent takes three places or more.
    const { value: text } = element;
    const size = tag === "textarea" ? `${new URLSearchParams({ text })}`.length : text.length;
    const fitting = Math.floor((text.length * (data.most ?? 500)) / size);
    const cause = `It has ${count(text.length, "character")}, and a link holds ${fitting.toLocaleString("en")} of them.`;
    put(problem, fitting < text.length && `This text is not used yet, because it is too long. ${cause}`);
    if (text !== shown && !problem.textContent) set(text);
  };
  element.addEventListener("change", commit);
  element.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey } = /** @type {KeyboardEvent} */ (event);
    keepLetters(/** @type {KeyboardEvent} */ (event));
    if (key === "Enter" && (ctrlKey || metaKey)) commit();
  });
  return {
    element: html("div", {}, element, problem),
    show(value) {
      if (value === shown) return; // or else it would undo what is being typed
      element.value = shown = value;
      put(problem);
    },
  };
};

/** @type {Record<ControlData["kind"], Kind>} */
const KINDS = {
  segments: (data, set) => segments(data.label, wordsOf(data), set),
  tabs: (data, set) => segments(data.label, wordsOf(data), set, "tab"),
  text: typed("input"),
  lines: typed("textarea"),
  select(data, set) {
    const { element, show } = select(data.label, set);
    return { element, show: (value) => show(wordsOf(data), value) };
  },
  toggle({ label }, set) {
    const box = html("input", { type: "checkbox", role: "switch" });
    box.addEventListener("change", () => set(box.checked ? "1" : "0"));
    const show = (/** @type {string} */ value) => Object.assign(box, { checked: value === "1" });
    return { element: html("label", { class: "toggle" }, box, label), show };
  },
  // Without `most`, it takes a share from 0 to 1.
  number({ label, least = 1, most }, set) {
    const [min, max, decimals] = most ? [least, most, 0] : [0, 1, 2];
    const step = 10 ** -decimals;
    const element = html("input", { type: "number", min, max, step, "aria-label": label, onkeydown: keepLetters });
    let shown = "";
    element.addEventListener("change", () => {
      element.value = Math.min(Math.max(Number(element.value || shown), min), max).toFixed(decimals);
      set(String(element.valueAsNumber));
    });
    return {
      element,
      show(value) {
        if (value !== shown) element.value = Number(value).toFixed(decimals); // or else it would undo the typing
        shown = value;
      },
    };
  },
};

export class LinkControl {
  built = "";
  /** @type {Input | undefined} */
  input;

  /**
   * @param {ParentNode} parent
   * @param {AbortSignal} signal
   * @param {ControlData} data
   */
  constructor(parent, signal, data) {
    this.data = data;
    this.root = html("div", { class: "picture controls" });
    parent.append(this.root);
    for (const news of ["change", "filled"]) address.addEventListener(news, () => this.show(), { signal });
  }

  /** @param {ControlData} data */
  load(data) {
    this.data = data;
    const shape = JSON.stringify([data.kind, wordsOf(data)]);
    if (shape !== this.built) {
      this.built = shape;
      this.input = KINDS[data.kind](data, (value) => this.set(value));
      put(this.root, data.labelled ? field(this.input, data.label) : this.input.element);
    }
    this.show();
  }

  /** @param {string} value */
  set(value) {
    const { name, options, entry, default: usual } = this.data;
    if (entry) return address.change({ [name]: [...this.entries(false), `${entry}=${value}`] });
    address.change(options?.find((each) => each.value === value)?.change ?? { [name]: value === usual ? null : value });
  }

  /** @param {boolean} areOurs Or else the parameter's other entries are wanted. */
  entries(areOurs) {
    const { name, entry } = this.data;
    return address.link.all(name).filter((each) => (each.replace(/=[^=]*$/, "") === entry) === areOurs);
  }

  show() {
    const { name, entry, before, options, shown, default: usual } = this.data;
    const own = entry ? this.entries(true)[0]?.slice(entry.length + 1) : address.link.get(name);
    const values = [before && address.link.get(before), own, shown, usual];
    const isOffered = (/** @type {unknown} */ value) => options?.some((each) => each.value === value) ?? true;
    this.input?.show(values.find((value) => typeof value === "string" && isOffered(value)) ?? "");
  }
}

/**
 * Return a control for a script to place.
 * @param {ControlData} data
 * @param {AbortSignal} signal
 */
export function linkControl(data, signal) {
  const control = new LinkControl(document.createDocumentFragment(), signal, data);
  control.load(data);
  return control;
}

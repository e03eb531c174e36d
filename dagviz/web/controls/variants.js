// @ts-check
// Choosing methods: the buttons and the Parameters menu of most pages, and a menu for each variant on Compare.

/** @import { VariantsData } from "../shell/types.js" */
/** @import { Variant } from "./variant.js" */

import { button, html } from "../dom.js";
import { address } from "../shell/address.js";
import { choices } from "../shell/choice.js";
import { menu, segments, select } from "./inputs.js";
import { field, parameterForm } from "./parameters.js";
import { parse, typed, write } from "./variant.js";

/** @type {Map<string, Variant>} By slot. The bottom-up pass's parameters outlast a look at a method without one. */
const lastBottomUp = new Map();

let areBaselinesShown = false; // once the user has asked for them, on every page

export class VariantControls {
  /** @type {ReturnType<VariantControls["slot"]>[]} */
  slots = [];

  /**
   * @param {ParentNode} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    /** @type {VariantsData} */
    this.data = /** @type {any} */ (null); // Streamlit loads a component as soon as it is made
    this.add = button("+ Add", () => this.addVariant(), { "aria-label": "Add a method" });
    this.root = html("div", { class: "picture controls variants" }, this.add);
    parent.append(this.root);
    for (const news of ["change", "filled"]) address.addEventListener(news, () => this.show(), { signal });
    signal.addEventListener("abort", () => {
      choices.release();
      choices.likely = [];
    });
  }

  /** @param {VariantsData} data */
  load(data) {
    this.data = data;
    this.show();
  }

  get variants() {
    if (!this.data.isCompare) return [choices.method];
    return choices.panels.length > 1 ? choices.panels : this.data.variants.map(typed);
  }

  /**
   * @param {number} place
   * @param {Variant} variant
   */
  choiceWith(place, variant) {
    return this.variants.with(place, write(variant));
  }

  /** @param {string} name */
  method(name) {
    return this.data.methods.find((each) => each.method === name);
  }

  /**
   * Return what a click on a method makes of a slot's variant.
   * @param {number} place
   * @param {string} method
   */
  withMethod(place, method) {
    const parameters = this.method(method)?.bottomUp ? lastBottomUp.get(`${this.data.isCompare} ${place}`) : {};
    return this.choiceWith(place, { ...parameters, method, predictor: parse(this.variants[place]).predictor });
  }

  /** The predictors and finished results that a panel can show, by their part of a variant's text. */
  get sources() {
    const { predictors, results } = this.data;
    return Object.fromEntries([
      ...Object.entries(predictors).map(([inLink, name]) => [`predictor=${inLink}`, name]),
      ...Object.entries(results).map(([inLink, name]) => [`result=${inLink}`, `${name} (a finished result)`]),
    ]);
  }

  /**
   * @param {number} place
   * @param {string} source A key of `sources`.
   */
  chooseSource(place, source) {
    const before = parse(this.variants[place]);
    const method = write(before.result ? { method: "tpr" } : { ...before, predictor: undefined });
    choices.choose(this.choiceWith(place, parse(source.startsWith("result=") ? source : `${method},${source}`)));
  }

  addVariant() {
    const { variants } = this;
    // The user's own results come first, since they were loaded in order to be compared.
    const results = Object.keys(this.data.results).map((name) => `result=${name}`);
    const offered = [...results, ...this.data.presets.map((each) => each.variant)];
    const unused = offered.filter((each) => !variants.map(typed).includes(typed(each)));
    choices.choose([...variants, typed(unused[0])]);
  }

  /** @param {number} place */
  slot(place) {
    const names = Object.fromEntries(this.data.methods.map(({ method, name }) => [method, name]));
    const methods = segments("Method", names, (method) => choices.choose(this.withMethod(place, method)));
    for (const [k, { name, fullName, summary, isBaseline }] of this.data.methods.entries()) {
      const each = Object.assign(/** @type {HTMLElement} */ (methods.element.children[k]), {
        title: summary,
        ariaLabel: name,
      });
      if (!isBaseline && !this.data.isCompare) each.dataset.fullName = fullName;
    }
    const showBaselines = () => {
      areBaselinesShown = true;
      this.show();
      /** @type {HTMLElement | null} */ (methods.element.querySelector("button:not([data-full-name])"))?.focus();
    };
    const baselines = button("Baselines", showBaselines, { class: "baselines", title: "Show the simpler methods" });
    const form = parameterForm({
      choose: (variant) => choices.choose(this.choiceWith(place, variant)),
      preview: (variant) => choices.choose(this.choiceWith(place, variant), this.variants),
      release: () => choices.release(),
    });
    const remove = button("Remove this method", () => {
      settings.panel.hidePopover();
      choices.choose(this.variants.toSpliced(place, 1));
    });
    const source = select("Scores", (text) => this.chooseSource(place, text));
    const sourceField = field(source);
    const settings = menu(this.data.isCompare ? [sourceField, methods.element, form.element, remove] : form.element);
    // On Compare, the methods in a menu are one click away only while it is open.
    settings.panel.addEventListener("toggle", () => {
      this.show();
      if (this.data.isCompare) address.dispatchEvent(new Event("likely"));
    });
    const elements = this.data.isCompare ? [settings.element] : [methods.element, baselines, settings.element];
    this.add.before(...elements);
    return { methods, baselines, form, source, sourceField, remove, settings, elements };
  }

  show() {
    const { variants, data } = this;
    for (const element of this.slots.splice(variants.length).flatMap((slot) => slot.elements)) element.remove();
    for (const [place, text] of variants.entries()) {
      this.slots[place] ??= this.slot(place);
      const { methods, baselines, form, source, sourceField, remove, settings } = this.slots[place];
      const variant = parse(text);
      source.show(
        this.sources,
        variant.result ? text : `predictor=${variant.predictor ?? Object.keys(data.predictors)[0]}`,
      );
      sourceField.hidden = Object.keys(this.sources).length < 2;
      for (const { element } of [methods, form]) element.hidden = Boolean(variant.result);
      if (this.method(variant.method)?.bottomUp) lastBottomUp.set(`${this.data.isCompare} ${place}`, variant);
      areBaselinesShown ||= !this.data.isCompare && Boolean(this.method(variant.method)?.isBaseline);
      baselines.hidden = areBaselinesShown;
      const folded = data.methods.filter((each) => each.isBaseline && !areBaselinesShown).map((each) => each.method);
      methods.show(variant.method, this.data.isCompare ? [] : ["flat", ...folded]);
      form.show(text, data);
      const name = data.results[variant.result ?? ""] ?? this.method(variant.method)?.name ?? variant.method;
      settings.show(this.data.isCompare ? `${place + 1} · ${name}` : "Parameters");
      remove.hidden = variants.length <= 2;
    }
    this.add.hidden = !this.data.isCompare || variants.length >= data.most;
    const near = this.data.isCompare
      ? this.slots.findIndex(({ settings }) => settings.panel.matches(":popover-open"))
      : 0;
    const others = near < 0 ? [] : data.methods.filter(({ method }) => method !== "flat");
    choices.likely = others.map(({ method }) => choices.changeTo(this.withMethod(near, method)));
  }
}

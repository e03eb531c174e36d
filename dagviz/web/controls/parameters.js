// @ts-check
// The form for one variant's parameters. It shows only those that its method uses.

/** @import { VariantsData } from "../shell/types.js" */
/** @import { Variant } from "./variant.js" */

import { html } from "../dom.js";
import { address } from "../shell/address.js";
import { segments, select, slider } from "./inputs.js";
import { parse, typed, write } from "./variant.js";

const EVIDENCE = { children: "Children", descendants: "All descendants", decay: "Nearer ones count more" };
const MISSING = { fill: "Its best descendant’s", zero: "0" };
// The ways of telling positives.
const THRESHOLDS = {
  none: "Above the term’s own flat score (threshold-free)",
  one: "Above one threshold",
};
const FITTED = {
  fmax: "Above a threshold per term, fitted for the best F-score",
  "percentile:10": "Above a threshold per term, the 10th percentile of its positives",
  "percentile:50": "Above a threshold per term, the median of its positives",
};
const GIVEN = { given: "Above a threshold per term, from your table" };
const RELATIONS = {
  is_a: "is_a",
  "is_a,part_of": "is_a and part_of",
  "is_a,part_of,regulates,positively_regulates,negatively_regulates": "is_a, part_of and regulates",
};
const FORMULAS = { mean: "Plain mean", weight: "Weighted", tau: "Children against the rest" };

/**
 * What the form does with a change.
 * @typedef {object} Editor
 * @property {(variant: Variant) => void} choose
 * @property {(variant: Variant) => void} preview While a slider is held.
 * @property {() => void} release
 */

/**
 * Return a control with its label written above it.
 * @param {{ element: HTMLElement }} control
 */
export function field({ element }, label = element.ariaLabel) {
  return html("div", { class: "field" }, html("p", { "aria-hidden": "true" }, label), element);
}

/** @param {Editor} editor */
export function parameterForm({ choose, preview, release }) {
  /** @type {Variant} */
  let variant = { method: "" };
  /** @type {(changes: Partial<Variant>) => void} */
  const change = (changes) => choose({ ...variant, ...changes });
  /** @type {(label: string, name: keyof Variant) => ReturnType<slider>} */
  const live = (label, name) =>
    slider(label, { max: 1, step: 0.01 }, (value) => preview({ ...variant, [name]: value }), release);

  const preset = select("Preset", (text) => text && choose({ ...parse(text), predictor: variant.predictor }));
  const evidence = segments("Which terms below it may raise a term", EVIDENCE, (value) =>
    change({ evidence: value === "children" ? undefined : value, tau: undefined }),
  );
  const positives = select("Which of them count as positive", (kind) =>
    change({ threshold: kind === "none" ? undefined : kind === "one" ? 0.5 : kind }),
  );
  const threshold = live("Threshold t", "threshold");
  const formula = segments("How they raise it", FORMULAS, (name) =>
    change({ weight: name === "weight" ? 0.7 : undefined, tau: name === "tau" ? 0.5 : undefined }),
  );
  const weight = live("Weight w of the term’s own score", "weight");
  const tau = live("Share τ of the children", "tau");
  const root = html("input", {
    type: "checkbox",
    onchange: ({ target }) => change({ update_root: target.checked || undefined }),
  });
  const missing = segments("Score of an ancestor that has none", MISSING, (value) =>
    address.change({ missing: value === "fill" ? null : value }),
  );
  const relations = select("GO’s relations that count as edges", (text) => address.change({ relations: text }));
  const relationsField = field(relations);
  const [summary, onFitting] = [html("p", { class: "note" }), html("p", { class: "note" })];
  const bottomUp = html(
    "div",
    { class: "form" },
    [field(evidence), field(positives), threshold.element, onFitting],
    [field(formula), weight.element, tau.element],
    html("label", { class: "toggle" }, root, "Raise the root too, as the R package HEMDAG does"),
  );

  /**
   * @param {string} text
   * @param {VariantsData} data
   */
  function show(text, { presets, methods, canFit, hasThresholds, ...data }) {
    variant = parse(text);
    const named = Object.fromEntries(presets.map((each) => [typed(each.variant), each.name]));
    const own = write({ ...variant, predictor: undefined });
    preset.show(own in named ? named : { "": "Your own settings", ...named }, own in named ? own : "");
    const method = methods.find((each) => each.method === variant.method);
    summary.textContent = method?.summary ?? "";
    bottomUp.hidden = !method?.bottomUp;
    evidence.show(variant.evidence ?? "children");

    const t = variant.threshold;
    const kind = typeof t === "string" ? t : t === undefined ? "none" : "one";
    const kinds = { ...THRESHOLDS, ...(canFit && FITTED), ...(hasThresholds && GIVEN) };
    positives.show(kind in kinds ? kinds : { ...kinds, [kind]: `Above a threshold per term, ${kind}` }, kind);
    threshold.show(typeof t === "number" ? t : undefined);
    onFitting.textContent = data.onFitting[String(t)] ?? "";

    const chosen = variant.weight !== undefined ? "weight" : variant.tau !== undefined ? "tau" : "mean";
    formula.show(chosen, variant.evidence === "descendants" ? [] : ["tau"]);
    weight.show(variant.weight);
    tau.show(variant.tau);
    root.checked = Boolean(variant.update_root);
    missing.show(address.link.get("missing") ?? "fill");
    relationsField.hidden = !data.relations;
    const edges = address.link.get("relations") ?? data.relations;
    if (edges) relations.show({ [edges]: edges, ...RELATIONS }, edges);
  }

  return {
    element: html("div", { class: "form" }, field(preset), summary, bottomUp, field(missing), relationsField),
    show,
  };
}

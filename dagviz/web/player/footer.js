// @ts-check
// Below the stage: the legend and the caption.

/** @import { Colour, LegendKey, Scene } from "./types.js" */

import { html, parsed, svg } from "../dom.js";

/**
 * @param {LegendKey} key
 * @param {string} [name] Of a key whose mark comes and goes with the steps.
 */
function item({ swatch, width, words }, name) {
  const picture = svg("svg", { width, height: 18, "aria-hidden": "true" }, parsed(swatch));
  return html("li", { "data-key": name }, picture, words);
}

/**
 * Show only the keys whose marks are on screen. The others still take their room, so that the picture never jumps.
 * @param {HTMLElement} element The footer.
 * @param {Scene} scene
 * @param {number} step
 */
export function showKeys(element, { graph, panels }, step) {
  const used = new Set([graph, ...panels.map(({ steps }) => steps[step])].flatMap((part) => part?.keys ?? []));
  for (const key of element.querySelectorAll("[data-key]")) {
    key.classList.toggle("unused", !used.has(key.getAttribute("data-key") ?? ""));
  }
}

/**
 * @param {Scene} scene
 * @param {Colour} colour
 * @param {boolean | undefined} captioned
 */
export function footer({ style, view, graph, panels, title, caption }, colour, captioned) {
  const scale = item(style.colours[colour].key);
  const used = new Set([graph, ...panels.flatMap(({ steps }) => steps)].flatMap((part) => part?.keys ?? []));
  const [ofGraph, ofMap] = [style.graphKeys, style.mapKeys].map((keys) =>
    Object.entries(keys).flatMap(([name, key]) => (used.has(name) ? item(key, name) : [])),
  );
  const keys = view === "graph" ? ofGraph : [html("li", {}, style.mapInWords), scale, ofMap, ofGraph];
  return [
    svg("svg", { class: "definitions", "aria-hidden": "true" }, parsed(style.icons)),
    html("div", { class: "legend", role: "group", "aria-label": "Legend" }, html("ul", {}, keys)),
    captioned && html("p", { class: "caption quiet" }, `${title}: ${caption}`),
  ];
}

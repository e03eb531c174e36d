// @ts-check
// Below the stage: the legend and the caption.

/** @import { Colour, LegendKey, Scene } from "../types.js" */

import { html, parsed, svg } from "../dom.js";

/** @param {LegendKey} key */
function item({ swatch, width, words }) {
  return html("li", {}, svg("svg", { width, height: 18, "aria-hidden": "true" }, parsed(swatch)), words);
}

/**
 * @param {Scene} scene
 * @param {Colour} colour
 * @param {boolean | undefined} captioned
 */
export function footer({ style, view, graph, panels, title, caption }, colour, captioned) {
  const scale = item(style.colours[colour].key);
  const used = new Set([graph, ...panels].flatMap((part) => part?.keys ?? []));
  const ofGraph = Object.entries(style.graphKeys).flatMap(([name, key]) => (used.has(name) ? item(key) : []));
  const lines =
    view === "graph"
      ? [[scale, ofGraph]]
      : [[html("li", {}, style.mapInWords), scale, style.mapKeys[view].map(item)], ofGraph];
  return [
    svg("svg", { class: "definitions", "aria-hidden": "true" }, parsed(style.icons)),
    html(
      "div",
      { class: "legend", role: "group", "aria-label": "Legend" },
      lines.map((keys) => keys.length > 0 && html("ul", {}, keys)),
    ),
    captioned && html("p", { class: "caption" }, `${title}: ${caption}`),
  ];
}

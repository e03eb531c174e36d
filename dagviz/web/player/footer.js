// Below the stage: the legend and the caption.

import { html, parsed, svg } from "../dom.js";

function key([swatch, width, words]) {
  return html("li", {}, svg("svg", { width, height: 18, "aria-hidden": "true" }, parsed(swatch)), words);
}

export function footer({ scene, colour, options }) {
  const scale = key(scene.colours.find(([name]) => name === colour)[2]);
  const lines = scene.map
    ? [[html("li", {}, scene.map.words), scale, scene.map.legend.map(key)], scene.legend.map(key)]
    : [[scale, scene.legend.map(key)]];
  return [
    svg("svg", { class: "definitions", "aria-hidden": "true" }, parsed(scene.icons)),
    html(
      "div",
      { class: "legend", role: "group", "aria-label": "Legend" },
      lines.map((keys) => keys.length > 0 && html("ul", {}, keys)),
    ),
    options.captioned && html("p", { class: "caption" }, `${scene.title}: ${scene.caption}`),
  ];
}

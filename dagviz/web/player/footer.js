// @ts-check
// Below the stage: the legend and the caption.

/** @import { Colour, Scene } from "./types.js" */

import { html, parsed, svg } from "../dom.js";

/** @type {(scene: Scene, colour: Colour, isCaptioned: boolean | undefined) => unknown[]} */
export function footer({ style, map, keys, panels, title, caption }, colour, isCaptioned) {
  const lasting = [...keys, map && `fill ${colour}`];
  const passing = panels.flatMap(({ steps }) => steps.flatMap((step) => step.keys));
  const items = Object.entries(style.keys).map(([name, { swatch, width, words }]) => {
    if (!lasting.includes(name) && !passing.includes(name)) return null;
    const picture = svg("svg", { width, height: 18, "aria-hidden": "true" }, parsed(swatch));
    return html("li", { "data-key": !lasting.includes(name) && name }, picture, words);
  });
  const legend = html("ul", {}, map && html("li", {}, style.mapInWords), items);
  return [
    svg("svg", { class: "definitions", "aria-hidden": "true" }, parsed(style.icons)),
    html("div", { class: "legend", role: "group", "aria-label": "Legend" }, legend),
    isCaptioned && html("p", { class: "caption quiet" }, `${title}: ${caption}`),
  ];
}

/**
 * Show only the keys whose marks this step has. The others still take their room, so that the picture never jumps.
 * @type {(footer: HTMLElement, scene: Scene, step: number) => void}
 */
export function showKeys(footer, { panels }, step) {
  const used = panels.flatMap(({ steps }) => steps[step].keys);
  for (const key of footer.querySelectorAll("[data-key]")) {
    key.classList.toggle("unused", !used.includes(key.getAttribute("data-key") ?? ""));
  }
}

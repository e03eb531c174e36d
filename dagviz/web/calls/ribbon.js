// @ts-check
// The ribbon: a column for each broad term, with its calls before and after correction. A column is a filter.

/** @import { Listing, RibbonCell, RibbonCount } from "../types.js" */
/** @typedef {(cell: string, event: MouseEvent) => unknown} Choose */

import { button, count, html } from "../dom.js";

/** @param {string} aspect */
export function aspectName(aspect) {
  return aspect === "all" ? "All terms" : aspect[0].toUpperCase() + aspect.slice(1).replace("_", " ");
}

/** @param {RibbonCount} count */
function square({ calls, best }) {
  const style = calls ? `--score: ${Math.round(100 * best)}%` : null;
  return html("span", { class: calls ? "square called" : "square", style }, calls ? String(calls) : "");
}

/**
 * @param {RibbonCell} cell
 * @param {Choose} choose
 */
function column({ id, name, short, before, after }, choose) {
  const title = `${name}: ${count(before.calls, "call")} before correction, ${after.calls} after`;
  const change = ["lost", "kept", "gained"][Math.sign(after.calls - before.calls) + 1];
  return button(
    [html("span", { class: "label" }, short), square(before), square(after)],
    (event) => choose(id, event),
    {
      "data-cell": id,
      "data-change": change,
      title,
      "aria-label": title,
      disabled: !(before.calls || after.calls),
    },
  );
}

/**
 * @param {Listing["ribbon"]} groups
 * @param {Choose} choose
 */
export function ribbon(groups, choose) {
  /** @param {Listing["ribbon"][0]} group */
  const group = ({ aspect, cells }) =>
    html(
      "div",
      { class: "group", style: `--cells: ${cells.length}` },
      html(
        "div",
        { class: "columns" },
        cells.map((cell) => column(cell, choose)),
      ),
      groups.length > 1 && button(aspectName(aspect), (event) => choose(aspect, event), { "data-cell": aspect }),
    );
  const stages = ["Before", "After"].map((stage) => html("span", {}, stage));
  return html(
    "div",
    { class: "ribbon", role: "group", "aria-label": "Ribbon", tabindex: -1 },
    html("div", { class: "stages", "aria-hidden": "true" }, stages),
    groups.map(group),
  );
}

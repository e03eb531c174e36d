// @ts-check
// What stands beside a graph during a step: the counter, the pseudocode and the arithmetic.

/** @import { PanelData, Step } from "./types.js" */
/** @import { Player } from "./player.js" */

import { html, icon } from "../dom.js";

/**
 * A term's name, which selects it, and points it out while hovered.
 * @param {Player} player
 * @param {number} node
 */
export function termButton(player, node) {
  // Not a <button>, which cannot wrap as part of a sentence.
  const attributes = {
    class: "term-name",
    role: "button",
    title: player.terms.id(node),
    tabindex: 0,
    onclick: () => player.select(node),
    onkeydown: (/** @type {KeyboardEvent} */ event) => ["Enter", " "].includes(event.key) && player.select(node),
    onpointerenter: () => player.hover(node),
    onpointerleave: () => player.hover(null),
  };
  return html("span", attributes, player.terms.name(node));
}

/**
 * @param {Step} step
 * @param {boolean} hasGraph
 * @param {Record<string, string>} glossary
 */
export function counter(step, hasGraph, glossary) {
  const { violations: all, drawnViolations: drawn, isObeyed } = step;
  return html(
    "div",
    { class: `counter ${all ? "bad" : isObeyed ? "good" : ""}`, title: glossary.violation, "data-violations": all },
    all > 0 && icon("violated"),
    html("b", {}, step.tally),
    hasGraph && drawn < all && html("span", {}, `${drawn} in the graph`),
  );
}

/**
 * @param {PanelData} panel
 * @param {number[]} live
 */
export function pseudocode(panel, live) {
  const lines = panel.code.map(({ indent, text }, line) =>
    html("li", { class: `indent-${indent}`, "aria-current": live.includes(line) && "step" }, text),
  );
  return html("ol", { class: "code", "aria-label": `Pseudocode of ${panel.name}` }, lines);
}

/**
 * Return the title and the opening sentences that all panels have in common at a step, so that they are said once.
 * @param {PanelData[]} panels
 * @param {number} step
 */
export function sharedWords(panels, step) {
  const [first, ...others] = panels.map(({ steps }) => steps[step]);
  if (!others.length) return { title: "", text: "" };
  let text = "";
  for (const sentence of first.text.split(/(?<=\.)(?= )/)) {
    if (!others.every((other) => `${other.text} `.startsWith(`${text}${sentence} `))) break;
    text += sentence;
  }
  // A panel that waits says so in its sentence.
  const titles = new Set([first, ...others].filter(({ waits }) => !waits).map(({ title }) => title));
  return { title: titles.size === 1 ? [...titles][0] : "", text };
}

/**
 * @param {Player} player
 * @param {PanelData} panel
 * @param {Step} step
 */
export function stepNotes(player, panel, step) {
  const work = step.work.map(({ node, formula, note }) =>
    html(
      "li",
      { class: formula ? "" : "quiet" },
      termButton(player, node),
      ` ${note}`,
      formula && html("div", { class: "formula" }, formula),
    ),
  );
  const arithmetic = work.length > 0 && html("ul", { class: "work", "aria-label": "Arithmetic" }, work);
  const text = explained(step.text.slice(player.shared.text.length), player.scene.style.glossary);
  const code = panel.code.length > 0 && pseudocode(panel, step.live);
  if (player.several) return [html("p", { class: "sentence" }, text), arithmetic, code];
  const about = player.step === 0 && panel.about && html("p", { class: "about" }, panel.about);
  return [html("p", { class: "sentence" }, text), arithmetic, about, code && folded(player, code)];
}

/**
 * The pseudocode starts open only in a lesson.
 * @param {Player} player
 * @param {HTMLElement} code
 */
function folded(player, code) {
  const isOpen = player.wantsCode ?? !player.options.captioned;
  const onclick = () => {
    player.wantsCode = !element.open;
  };
  const element = html("details", { open: isOpen }, html("summary", { onclick }, "Pseudocode"), code);
  return element;
}

/**
 * Return a text in which each word of the glossary has its meaning as a tooltip.
 * @param {string} text
 * @param {Record<string, string>} glossary
 */
export function explained(text, glossary) {
  const words = new RegExp(`\\b((?:${Object.keys(glossary).join("|")})s?)\\b`, "i");
  return text.split(words).map((piece, k) => {
    const word = piece.toLowerCase();
    return k % 2 ? html("abbr", { title: glossary[word] ?? glossary[word.slice(0, -1)] }, piece) : piece;
  });
}

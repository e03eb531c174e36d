// @ts-check
// What stands beside a graph during a step: the counter, the pseudocode and the arithmetic.

/** @import { PanelData, Step } from "./types.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */

import { html, icon, put } from "../dom.js";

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
    onclick: () => player.selection.choose(node),
    onkeydown: (/** @type {KeyboardEvent} */ event) =>
      ["Enter", " "].includes(event.key) && player.selection.choose(node),
    onpointerenter: () => player.selection.hover(node),
    onpointerleave: () => player.selection.hover(null),
  };
  return html("span", attributes, player.terms.name(node));
}

/** @type {(step: Step, glossary: Record<string, string>) => HTMLElement} */
export function counter({ violations, isObeyed, tally }, glossary) {
  const look = violations ? "bad" : isObeyed ? "good" : "";
  const attributes = { class: `counter ${look}`, title: glossary.violation, "data-violations": violations };
  return html("div", attributes, violations > 0 && icon("violated"), html("b", {}, tally));
}

/**
 * @param {PanelData} panel
 * @param {number[]} live
 */
export function pseudocode(panel, live) {
  const lines = panel.code.map(({ indent, text }, line) =>
    html("li", { class: `indent-${indent}`, "aria-current": live.includes(line) && "step" }, text),
  );
  return html("ol", { class: "code quiet", "aria-label": `Pseudocode of ${panel.name}` }, lines);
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

/** @type {(player: Player, panel: Panel) => unknown[]} */
export function stepNotes(player, { data, pseudocode: folded }) {
  const [step, shared] = [data.steps[player.step], sharedWords(player.scene.panels, player.step)];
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
  const sentence = html(
    "p",
    { class: "sentence" },
    explained(step.text.slice(shared.text.length), player.scene.style.glossary),
  );
  const code = data.code.length > 0 && pseudocode(data, step.live);
  if (player.several) return [sentence, arithmetic, code];
  const about = player.step === 0 && data.about && html("p", { class: "about" }, data.about);
  return [sentence, arithmetic, about, code && put(folded, html("summary", { class: "quiet" }, "Pseudocode"), code)];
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

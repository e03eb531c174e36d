// @ts-check
// The explanation of a selected term.

/** @import { ExplainedTerm, Explanations } from "./types.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */

import { button, count, html, icon, put } from "../dom.js";
import { termButton } from "./notes.js";
import { cellInWords } from "./tip.js";

const ROWS_AT_FIRST = 8;

/**
 * @param {Player} player
 * @param {Explanations["lists"][0]} inputs
 */
function inputList(player, { nodes, values }) {
  const { terms } = player;
  /** @type {(node: number, k: number) => HTMLElement} */
  const row = (node, k) => {
    const term = terms.shown(node)
      ? termButton(player, node)
      : [terms.name(node), html("span", { class: "quiet" }, " (not drawn)")];
    return html("li", { title: terms.id(node) }, html("span", {}, term), html("span", { class: "value" }, values[k]));
  };
  const list = html("ul", { class: "inputs", tabindex: -1 }, nodes.slice(0, ROWS_AT_FIRST).map(row));
  if (nodes.length > ROWS_AT_FIRST) {
    const all = () => put(list, nodes.map(row)).focus({ preventScroll: true });
    list.append(html("li", {}, button(`Show all ${nodes.length.toLocaleString("en")}`, all)));
  }
  return list;
}

/**
 * @param {Player} player
 * @param {string | null} id
 * @param {ExplainedTerm} term
 */
function actions(player, id, { flat, marks, hidden }) {
  const field = html("input", { type: "number", min: 0, max: 1, step: "any", required: "", value: flat });
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    player.host.send({ edit: id, score: field.valueAsNumber });
  };
  return html(
    "form",
    { class: "actions", onsubmit: submit },
    html("label", {}, "What if its flat score is ", field),
    html("button", { type: "submit" }, "Try"),
    marks.includes("edited") && button("Reset", () => player.host.send({ edit: id, score: null })),
    hidden &&
      player.scene.graph &&
      button(`Expand: ${count(hidden, "child", "children")} not drawn`, () => player.host.send({ expand: id })),
  );
}

/**
 * Until the server has explained a term, or where it cannot be asked, the map's cell says what it knows.
 * @param {Player} player
 * @param {Panel} panel
 * @param {number} node
 */
function brief(player, { map }, node) {
  if (!map || node < 0) return null;
  const parents = map.branch.icicle.parents[node].map((parent) => html("li", {}, termButton(player, parent)));
  return [
    cellInWords(player, map.cells, node)
      .slice(1)
      .map((fact) => html("p", {}, fact)),
    html("p", { class: "section" }, html("b", {}, parents.length === 1 ? "Parent" : "Parents")),
    html("ul", { class: "inputs" }, parents),
  ];
}

/**
 * @param {Player} player
 * @param {Panel} panel
 * @param {number} node
 */
export function explanation(player, panel, node) {
  const close = button("×", () => player.selection.choose(null), {
    class: "close",
    "aria-label": "Close the explanation",
  });
  const head = html("div", { class: "why-head" }, html("strong", {}, player.terms.name(node)), close);
  const known = player.selection.explanations;
  const body = known?.terms[node] ? inFull(player, panel.place, node, known) : brief(player, panel, node);
  return html("div", { class: "why" }, head, body);
}

/**
 * @param {Player} player
 * @param {number} place The panel's.
 * @param {number} node
 * @param {Explanations} explanations
 */
function inFull(player, place, node, { terms, lists }) {
  const [term, id] = [terms[node], player.terms.id(node)];
  const [why, { link }] = [term.why?.[place], term];
  const about = [
    html(
      "p",
      { class: "facts quiet" },
      html("span", {}, id),
      html("span", {}, `level ${term.level}`),
      link && html("a", { href: link.address, target: "_blank", rel: "noopener noreferrer" }, link.site),
      term.marks.map((mark) => html("span", {}, icon(mark), player.scene.style.marks[mark])),
    ),
    term.definition && html("p", { class: "definition quiet" }, term.definition),
  ];
  const chain = why?.chain.map(({ stage, score }) =>
    html("li", {}, html("span", { class: "quiet" }, stage), " ", html("b", {}, score)),
  );
  const sections = why?.sections.map(({ heading, formula, note, inputs }) => [
    html("p", { class: "section" }, html("b", {}, `${heading}: `), note),
    formula && html("div", { class: "formula" }, formula),
    inputs !== null && inputList(player, lists[inputs]),
  ]);
  const tools = why && player.options.editable && actions(player, id, term);
  return [
    !player.several && about,
    chain && html("ul", { class: "chain" }, chain),
    // Side by side there is little height, and the last pass is where variants differ.
    player.several ? [sections?.reverse(), tools, about] : [tools, sections],
  ];
}

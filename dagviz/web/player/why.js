// The explanation of a selected term.

import { button, count, html, icon, put } from "../dom.js";
import { termButton } from "./notes.js";
import { cellInWords } from "./tip.js";

const ROWS_AT_FIRST = 8;

function inputs(player, place) {
  const [nodes, values] = player.terms.lists[place];
  const row = (node, k) => {
    const [name, id] = player.terms.names[node];
    const term = player.terms.shown(node)
      ? termButton(player, node)
      : [name, html("span", { class: "quiet" }, " (not drawn)")];
    return html("li", { title: id }, html("span", {}, term), html("span", { class: "value" }, values[k]));
  };
  const list = html("ul", { class: "inputs", tabindex: -1 }, nodes.slice(0, ROWS_AT_FIRST).map(row));
  if (nodes.length > ROWS_AT_FIRST) {
    const all = () => put(list, nodes.map(row)).focus({ preventScroll: true });
    list.append(html("li", {}, button(`Show all ${nodes.length.toLocaleString("en")}`, all, { class: "term-name" })));
  }
  return list;
}

function actions(player, term) {
  const field = html("input", { type: "number", min: 0, max: 1, step: "any", required: "", value: term.flat });
  const submit = (event) => {
    event.preventDefault();
    player.send({ edit: term.id, score: field.valueAsNumber });
  };
  return html(
    "form",
    { class: "actions", onsubmit: submit },
    html("label", {}, "What if its flat score is ", field),
    html("button", { type: "submit" }, "Try"),
    term.marks.includes("edited") && button("Reset", () => player.send({ edit: term.id, score: null })),
    term.hidden > 0 &&
      player.scene.graph &&
      button(`Expand: ${count(term.hidden, "child", "children")} not drawn`, () => player.send({ expand: term.id })),
  );
}

/** Until Python has explained a term of the map, or where it cannot be asked, the cell says what it knows. */
function brief(player, panel, node) {
  const parents = Array.from(player.icicle.parentsOf(node), (parent) => html("li", {}, termButton(player, parent)));
  return [
    cellInWords(player, panel.map.cells, node)
      .slice(1)
      .map((fact) => html("p", {}, fact)),
    html("p", { class: "section" }, html("b", {}, parents.length === 1 ? "Parent" : "Parents")),
    html("ul", { class: "inputs" }, parents),
  ];
}

export function explanation(player, panel, node) {
  const close = button("×", () => player.select(null), { class: "close", "aria-label": "Close the explanation" });
  const head = html("div", { class: "why-head" }, html("strong", {}, player.terms.name(node)), close);
  const known = node in player.terms.about;
  return html("div", { class: "why" }, head, (known ? inFull : brief)(player, panel, node));
}

function inFull(player, panel, node) {
  const [term, why] = [{ ...player.terms.about[node], id: player.terms.id(node) }, panel.why[node]];
  const link =
    term.link && html("a", { href: term.link[1], target: "_blank", rel: "noopener noreferrer" }, term.link[0]);
  const about = [
    html(
      "p",
      { class: "facts" },
      html("span", {}, term.id),
      html("span", {}, `level ${term.level}`),
      link,
      term.marks?.map((mark) => html("span", {}, icon(mark), player.scene.marks[mark])),
    ),
    term.definition && html("p", { class: "definition" }, term.definition),
  ];
  const chain = why?.chain.map(([stage, score]) => html("li", {}, html("span", {}, stage), html("b", {}, score)));
  const sections = why?.sections.map(([heading, formula, note, place]) => [
    html("p", { class: "section" }, html("b", {}, `${heading}: `), note),
    formula && html("div", { class: "formula" }, formula),
    place !== null && inputs(player, place),
  ]);
  const tools = why && player.options.editable && actions(player, term);
  return [
    !player.several && about,
    chain && html("ol", { class: "chain" }, chain),
    // Side by side there is little height, and the last pass is where variants differ.
    player.several ? [sections?.reverse().flat(), tools, about] : [tools, sections?.flat()],
  ];
}

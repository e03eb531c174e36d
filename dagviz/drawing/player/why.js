// The explanation of a selected term.

import { button, count, html, icon, put } from "./dom.js";
import { termButton } from "./notes.js";

const ROWS_AT_FIRST = 8;
const MARKS = { known: "known annotation", edited: "edited", differs: "variants differ" };

function inputs(player, place) {
  const [nodes, values] = player.scene.lists[place];
  const row = (node, k) => {
    const [name, id, box] = player.scene.names[node];
    const term =
      box === null ? [name, html("span", { class: "quiet" }, " (not drawn)")] : termButton(player, box, name);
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
      button(`Expand: ${count(term.hidden, "child", "children")} not drawn`, () => player.send({ expand: term.id })),
  );
}

export function explanation(player, panel, box) {
  const [term, why] = [player.scene.terms[box], panel.why[box]];
  const link =
    term.link && html("a", { href: term.link[1], target: "_blank", rel: "noopener noreferrer" }, term.link[0]);
  const about = [
    html(
      "p",
      { class: "facts" },
      html("span", {}, term.id),
      html("span", {}, `level ${term.level}`),
      link,
      term.marks?.map((mark) => html("span", {}, icon(mark), MARKS[mark])),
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
  const close = button("×", () => player.select(null), { class: "close", "aria-label": "Close the explanation" });
  return html(
    "div",
    { class: "why" },
    html("div", { class: "why-head" }, html("strong", {}, term.name), close),
    !player.several && about,
    chain && html("ol", { class: "chain" }, chain),
    // Side by side there is little height, and the last pass is where variants differ.
    player.several ? [sections?.reverse().flat(), tools, about] : [tools, sections?.flat()],
  );
}

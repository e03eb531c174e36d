// "Predict the next score": a question before a step, and a verdict above its working.

import { button, html } from "../dom.js";
import { onKeyInAnswer } from "./keys.js";
import { pseudocode } from "./notes.js";

// An answer is right if it is the score, give or take rounding to two decimals. A total gets a little more.
const TOLERANCE = 0.00501;

export function question(player, step) {
  const { graph } = player.panels[0];
  const { ask, live } = graph.data.steps[step];
  const field = html("input", {
    inputmode: "decimal",
    autocomplete: "off",
    required: "",
    pattern: ask.words ? "\\s*\\+?([0-9]*[.,])?[0-9]+\\s*" : "\\s*(0?[.,][0-9]+|0|1([.,]0*)?)\\s*",
    onkeydown: (event) => onKeyInAnswer(player, event),
    title: `A number${ask.words ? "" : " from 0 to 1"}, such as 0.45`,
  });
  const submit = (event) => {
    event.preventDefault();
    const given = field.value.trim();
    const score = ask.answer ?? graph.looks[step][graph.nodes.indexOf(ask.node)].score;
    player.answer({
      given,
      right: Math.abs(Number(given.replace(",", ".")) - score) <= TOLERANCE * (ask.words ? 1.5 : 1),
    });
  };
  // Which line applies is part of the question, so the whole body of the loop is marked.
  const body = graph.data.code.map((_, line) => line).filter((line) => inBlock(graph.data.code, line, live[0]));
  return [
    html(
      "form",
      { class: "question", onsubmit: submit },
      html(
        "label",
        {},
        ask.words || ["What will ", html("b", {}, player.terms.name(ask.node)), " score after this step?"],
        " ",
        field,
      ),
      html("button", { type: "submit", class: "primary" }, "Check"),
      button("Show me", () => player.answer({ given: null, right: false })),
    ),
    ask.hint && html("p", { class: "sentence" }, ask.hint),
    pseudocode(graph.data, body),
  ];
}

function inBlock(code, line, start) {
  return line === start || (line > start && code.slice(start + 1, line + 1).every(({ indent }) => indent > 0));
}

export function verdict(player) {
  const answer = player.answers.get(player.step);
  const right = [...player.answers.values()].filter((each) => each.right).length;
  const tally = `${right} of ${player.answers.size} right`;
  if (!answer) return player.atEnd && player.answers.size > 0 && html("p", { class: "verdict" }, `You had ${tally}.`);
  const { data, looks, nodes } = player.panels[0].graph;
  const { node, text } = data.steps[player.step].ask;
  const score = text ?? looks[player.step][nodes.indexOf(node)].text;
  const words = answer.right
    ? `✓ Right: ${score}.`
    : answer.given
      ? `✗ Not ${answer.given}, but ${score}.`
      : `It is ${score}.`;
  return html(
    "p",
    { class: `verdict ${answer.right ? "good" : "bad"}` },
    html("b", {}, words),
    ` ${tally} so far. `,
    button("Continue", () => player.play(), { class: "primary continue" }),
  );
}

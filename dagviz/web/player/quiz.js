// @ts-check
// "Predict the next score": a question before a step, and a verdict above its working.

/** @import { PanelData, Step } from "../types.js" */
/** @import { Player } from "./player.js" */
/** @typedef {{ given: string | null, isRight: boolean }} Answer */

import { button, html } from "../dom.js";
import { onKeyInAnswer } from "./keys.js";
import { pseudocode } from "./notes.js";

// An answer is right if it is the score, give or take rounding to two decimals. A total gets a little more.
const TOLERANCE = 0.00501;
const SHOW_ME = { given: null, isRight: false };

export class Quiz {
  isAsking = false;
  /** @type {Map<number, Answer>} By step. */
  answers = new Map();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  get panel() {
    return this.player.panels[0];
  }

  /** Ask the next step's question or, if that has been asked, give its answer. Return false if there is neither to do. */
  intervene() {
    const { player, panel } = this;
    const coming = panel.data.steps[player.step + 1];
    if (!coming?.ask || this.answers.has(player.step + 1)) return false;
    if (this.isAsking) {
      this.answer(SHOW_ME);
      return true;
    }
    player.playback.pause();
    this.isAsking = true;
    player.explaining = false;
    panel.graph?.ask(player.step + 1);
    panel.head.querySelector(".title")?.replaceChildren(coming.ask.words ? "Isotonic fit" : coming.title);
    player.showNotes();
    this.focus();
    return true;
  }

  focus() {
    this.panel.notes.querySelector("input")?.focus({ preventScroll: true });
  }

  /** @param {Answer} answer */
  answer(answer) {
    const { player } = this;
    this.answers.set(player.step + 1, answer);
    player.playback.go(player.step + 1);
    /** @type {HTMLElement} */ (this.panel.notes.querySelector(".continue")).focus({ preventScroll: true });
  }

  /** @param {number} step One that has a question. */
  solution(step) {
    const { data, graph } = this.panel;
    const ask = /** @type {NonNullable<Step["ask"]>} */ (data.steps[step].ask);
    const look = graph?.looks[step][graph.nodes.indexOf(ask.node)];
    return { ...ask, answer: ask.answer ?? Number(look?.score), text: ask.text ?? look?.text };
  }

  question() {
    const { player, panel } = this;
    const { node, words, hint, answer } = this.solution(player.step + 1);
    const field = html("input", {
      inputmode: "decimal",
      autocomplete: "off",
      required: "",
      pattern: words ? "\\s*\\+?([0-9]*[.,])?[0-9]+\\s*" : "\\s*(0?[.,][0-9]+|0|1([.,]0*)?)\\s*",
      onkeydown: (event) => onKeyInAnswer(player, event),
      title: `A number${words ? "" : " from 0 to 1"}, such as 0.45`,
    });
    /** @param {Event} event */
    const submit = (event) => {
      event.preventDefault();
      const given = field.value.trim();
      this.answer({
        given,
        isRight: Math.abs(Number(given.replace(",", ".")) - answer) <= TOLERANCE * (words ? 1.5 : 1),
      });
    };
    const asked = words || ["What will ", html("b", {}, player.terms.name(node)), " score after this step?"];
    return [
      html(
        "form",
        { class: "question", onsubmit: submit },
        html("label", {}, asked, " ", field),
        html("button", { type: "submit", class: "primary" }, "Check"),
        button("Show me", () => this.answer(SHOW_ME)),
      ),
      hint && html("p", { class: "sentence" }, hint),
      // Which line applies is part of the question, so the whole body of the loop is marked.
      pseudocode(panel.data, linesFrom(panel.data.code, panel.data.steps[player.step + 1].live[0])),
    ];
  }

  verdict() {
    const { player, answers } = this;
    const answer = answers.get(player.step);
    const tally = `${[...answers.values()].filter(({ isRight }) => isRight).length} of ${answers.size} right`;
    if (!answer) return player.atEnd && answers.size > 0 && html("p", { class: "verdict" }, `You had ${tally}.`);
    const { text } = this.solution(player.step);
    const wrong = answer.given ? `✗ Not ${answer.given}, but ${text}.` : `It is ${text}.`;
    return html(
      "p",
      { class: `verdict ${answer.isRight ? "good" : "bad"}` },
      html("b", {}, answer.isRight ? `✓ Right: ${text}.` : wrong),
      ` ${tally} so far. `,
      button("Continue", () => player.playback.play(), { class: "primary continue" }),
    );
  }
}

/** @type {(code: PanelData["code"], start: number) => number[]} A line, and the indented ones that follow it. */
function linesFrom(code, start) {
  return [...code.keys()].filter(
    (line) => line >= start && code.slice(start + 1, line + 1).every(({ indent }) => indent > 0),
  );
}

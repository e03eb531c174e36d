// @ts-check
// "Predict the next score": a question before a step, and a verdict above its working.

/** @import { PanelData, Step } from "./types.js" */
/** @import { Player } from "./player.js" */
/** @typedef {{ given: string | null, isRight: boolean }} Answer */

import { button, html } from "../dom.js";
import { pseudocode } from "./notes.js";

// An answer is right if it is the score, give or take rounding to two decimals.
const TOLERANCE = 0.00501;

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

  get hasQuestions() {
    return this.player.scene.panels[0].steps.some((step) => step.ask);
  }

  /** Ask the next step's question, or point to it again. Return false if it has none. */
  intervene() {
    const { player, panel } = this;
    const coming = panel.data.steps[player.step + 1];
    if (!coming?.ask) return false;
    if (this.isAsking) {
      this.focus();
      return true;
    }
    player.playback.pause();
    this.isAsking = true;
    player.selection.isExplaining = false;
    panel.graph?.ask(player.step + 1);
    panel.head.querySelector(".title")?.replaceChildren(coming.ask.words ? "Isotonic fit" : coming.title);
    player.showNotes();
    this.focus();
    return true;
  }

  focus() {
    this.panel.notes.querySelector("input")?.focus({ preventScroll: true });
    this.panel.notes.scrollIntoView({ block: "nearest" }); // on a phone it lies below the picture
  }

  showAnswer() {
    this.answer({ given: null, isRight: false });
  }

  /**
   * Whoever goes back is asked again.
   * @param {number} step
   */
  forgetAfter(step) {
    for (const answered of this.answers.keys()) if (answered > step) this.answers.delete(answered);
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
      onkeydown: ({ key }) => key === "Escape" && player.takeFocus(),
      title: `A number${words ? "" : " from 0 to 1"}, such as 0.45`,
    });
    /** @param {Event} event */
    const submit = (event) => {
      event.preventDefault();
      const given = field.value.trim();
      this.answer({
        given,
        isRight: Math.abs(Number(given.replace(",", ".")) - answer) <= TOLERANCE,
      });
    };
    const asked = words || ["What will ", html("b", {}, player.terms.name(node)), " score after this step?"];
    return [
      html(
        "form",
        { class: "question", onsubmit: submit },
        html("label", {}, asked, " ", field),
        html("button", { type: "submit", class: "primary" }, "Check"),
        button("Show me", () => this.showAnswer()),
      ),
      hint && html("p", {}, hint),
      // Which line applies is part of the question, so the whole body of the loop is marked.
      pseudocode(panel.data, linesFrom(panel.data.code, panel.data.steps[player.step + 1].live[0])),
    ];
  }

  verdict() {
    const { player, answers } = this;
    const answer = answers.get(player.step);
    const tried = [...answers.values()].filter(({ given }) => given);
    const tally = `${tried.filter(({ isRight }) => isRight).length} of ${tried.length} right`;
    const again = button("Try again", () => player.playback.jump(0));
    if (!answer)
      return player.atEnd && tried.length > 0 && html("p", { class: "verdict" }, `You had ${tally}. `, again);
    const { text } = this.solution(player.step);
    const wrong = answer.given ? `✗ Not ${answer.given}, but ${text}.` : `It is ${text}.`;
    return html(
      "p",
      { class: `verdict ${answer.isRight ? "good" : answer.given ? "bad" : ""}` },
      html("b", {}, answer.isRight ? `✓ Right: ${text}.` : wrong),
      tried.length ? ` ${tally} so far. ` : " ",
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

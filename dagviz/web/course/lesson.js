// @ts-check
// A lesson's text, with its slider and its switches.

/** @import { Contents, LessonText } from "./types.js" */
/** @import { Pager } from "./pager.js" */

import { slider } from "../controls/inputs.js";
import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { choices } from "../shell/choice.js";
import { download } from "../shell/download.js";
import { Link } from "../shell/link.js";
import { fetchOnce, Latest } from "../shell/requests.js";
import { DRAGGING, draggingInShort, row, toggle } from "./tools.js";

export class LessonPane {
  asked = "";
  /** @type {LessonText | undefined} */
  text;
  /** @type {ReturnType<slider> | undefined} */
  slider;

  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   * @param {Pager} pager
   */
  constructor({ host, licences }, signal, pager) {
    this.isLive = host !== "file";
    this.pager = pager;
    this.requests = new Latest("the lesson", signal);
    this.words = html("div", { class: "prose" });
    this.settings = html("div", { class: "settings" });
    this.byTerm = toggle("Term by term", "by_term", signal);
    this.quiz = toggle("Quiz me", "quiz", signal);
    this.reset = button("Back to the numbers in the text", () => address.change({ move: null, slider: null }));
    this.dragging = html("p", { class: "note" }, DRAGGING);
    this.draggingInShort = draggingInShort();
    const wholeCourse = () => download(address.route("course"));
    const after = html(
      "div",
      { class: "after aside" },
      this.dragging,
      html("p", { class: "note keys" }, "Page Down goes through everything, step by step, and Page Up goes back."),
      host === "app" && button("The whole course as one file", wholeCourse, { class: "download" }),
      licences && html("a", { href: licences, class: "note" }, "Licences of this site"),
    );
    this.element = html(
      "div",
      { class: "pane" },
      this.words,
      this.settings,
      this.draggingInShort,
      row(this.byTerm, this.quiz, this.reset),
      after,
    );
  }

  get isLoading() {
    return this.requests.isWorking;
  }

  show() {
    const [{ link }, { values }] = [address, this.pager.here];
    const route = address.route("lesson", values, new Link("learn", {}));
    if (route !== this.asked) {
      this.asked = route;
      this.element.ariaBusy = "true";
      this.requests.run(
        (signal) => fetchOnce(route, { signal }),
        (text) => this.load(text),
      );
    }
    const { text, isLive } = this;
    const isChanged = Boolean(link.get("move") ?? link.get("slider"));
    this.slider?.show(Number(link.get("slider") ?? text?.slider?.value));
    this.byTerm.hidden = !text || text.isReal || !isLive;
    this.quiz.hidden = !text?.canQuiz;
    this.reset.hidden = !isChanged;
    this.dragging.hidden = this.byTerm.hidden || (!this.quiz.hidden && link.get("quiz") === "1");
    this.draggingInShort.hidden = this.dragging.hidden;
  }

  /** @param {LessonText} text */
  load(text) {
    /** @param {number} value */
    const move = (value) => {
      choices.draggedFrom = []; // the picture follows the drag, and needs no earlier method for its layout
      address.change({ slider: String(value) });
    };
    const range = { max: 1, step: 0.01 };
    this.text = text;
    this.slider =
      text.slider && this.isLive ? slider(text.slider.label, range, move, () => choices.release()) : undefined;
    this.element.ariaBusy = "false";
    this.words.innerHTML = text.html; // our own text
    this.words.prepend(html("h1", {}, text.title));
    put(this.settings, this.slider?.element);
    this.show();
  }
}

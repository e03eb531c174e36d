// @ts-check
// A lesson's text, with its slider and its switches.

/** @import { Contents, LessonText } from "./types.js" */

import { slider } from "../controls/inputs.js";
import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { choices } from "../shell/choice.js";
import { download } from "../shell/download.js";
import { Link } from "../shell/link.js";
import { fetchOnce, Latest } from "../shell/requests.js";
import { pageOf } from "./pager.js";
import { draggingNote, row, toggle } from "./tools.js";

const ONLY_PLAYS =
  "This file only plays its examples. To change a score or build a graph, use the dagviz app or its site.";

export class LessonPane {
  asked = "";
  /** @type {LessonText | undefined} */
  text;
  /** @type {ReturnType<slider> | undefined} */
  slider;

  /**
   * @param {Contents} contents
   * @param {AbortSignal} signal
   */
  constructor({ host, licences, pages }, signal) {
    this.isLive = host !== "file";
    this.pages = pages;
    this.requests = new Latest("the lesson", signal);
    this.words = html("div", { class: "prose" });
    this.settings = html("div", { class: "settings" });
    this.byTerm = toggle("Term by term", "by_term", signal);
    this.quiz = toggle("Quiz me", "quiz", signal);
    this.reset = button("Back to the numbers in the text", () => address.change({ move: null, slider: null }));
    this.dragging = draggingNote();
    const wholeCourse = () => download(address.route("course"));
    const about = {
      app: button("The whole course as one file", wholeCourse),
      site: html("a", { href: licences, class: "note" }, "Licences of this site"),
      file: html("p", { class: "note" }, ONLY_PLAYS),
    };
    const switches = row(this.byTerm, this.quiz, this.reset);
    const after = html("div", { class: "after aside" }, row(about[host]));
    this.element = html("div", { class: "pane" }, this.words, this.settings, switches, this.dragging, after);
  }

  get isLoading() {
    return this.requests.isWorking;
  }

  show() {
    const { link } = address;
    const { lesson, part } = pageOf(this.pages, link).link;
    const route = address.route("lesson", { lesson, part: part ?? "1" }, new Link("learn", {}));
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

// @ts-check
// The course: its header, the text of a lesson, an exercise or the sandbox, and the player beside it. The app, the
// static site and the one-file course all show this, and differ only in what answers its requests.

/** @import { Completion, Contents, Page, Pane } from "./types.js" */

import { segments, select } from "../controls/inputs.js";
import { button, html, origin, put } from "../dom.js";
import { address } from "../shell/address.js";
import { PlayerOnPage } from "../shell/player.js";
import { fetchJson, Latest, pause } from "../shell/requests.js";
import { LessonPane } from "./lesson.js";
import { pageAfter, pageOf } from "./pager.js";
import { PracticePane } from "./practice.js";
import { SandboxPane } from "./sandbox.js";
import { toggle } from "./tools.js";

const SECTIONS = { lesson: "Lessons", practice: "Practice", sandbox: "Sandbox" };
const PRESENTING = "Full screen, in large type (P). Page Down goes through everything, and Page Up goes back.";
const TYPING = "textarea, input:not([type=range], [type=checkbox], .question *)";

export class Course {
  presses = Promise.resolve();
  /** @type {Page | undefined} */
  shownPage;
  completedFor = ""; // the query that Python last read, or wrote
  noticedAt = -1; // the address's count of clicks, when the notices came

  /**
   * @param {ParentNode} parent
   * @param {AbortSignal} signal
   * @param {Contents} contents
   */
  constructor(parent, signal, contents) {
    this.contents = contents;
    this.completions = new Latest("the link", signal);
    /** @type {Record<string, Pane>} */
    this.panes = {
      lesson: new LessonPane(contents, signal),
      practice: new PracticePane(contents, signal),
      sandbox: new SandboxPane(contents, signal),
    };
    this.lastLesson = contents.pages[0];
    this.sections = segments("Section", SECTIONS, (name) =>
      address.change(name === "lesson" ? this.lastLesson.link : { lesson: name }),
    );
    this.lessons = select("Lesson", (lesson) => address.change({ lesson }));
    const short = toggle("45-minute class only", "short", signal);
    this.turners = [button("Back", () => this.turn(-1)), button("Next", () => this.turn(1))];
    this.presenter = button("", () => this.present(), { class: "present", title: PRESENTING });
    const choice = html("div", { class: "choice" }, this.lessons.element, short);
    const pager = html("div", { class: "pager" }, this.turners, this.presenter);
    this.notices = html("div", { class: "notices", role: "alert" });
    this.text = html("div", { class: "text controls", tabindex: 0, role: "group", "aria-label": "Text and settings" });
    // On a phone, Play comes into sight before the picture does.
    const onclick = () => {
      if (this.figure.player?.playback.isPlaying && !address.isEmbedded)
        this.stage.scrollIntoView({ block: "nearest" });
    };
    this.stage = html("div", { class: "stage", onclick });
    this.main = html("div", { class: "main" }, this.text, this.stage);
    const header = html("div", { class: "header controls" }, this.sections.element, choice, pager);
    this.root = html("div", { class: "course picture" }, header, this.notices, this.main);
    this.root.classList.toggle("embedded", address.isEmbedded);
    parent.append(this.root);

    this.figure = new PlayerOnPage(this.stage, signal);
    this.figure.load({ page: "learn", revision: "", reserved: 0, above: {} });
    for (const news of ["change", "filled"]) address.addEventListener(news, () => this.show(), { signal });
    address.addEventListener("written", () => this.complete(), { signal });
    document.addEventListener("keydown", (event) => this.onKey(event), { signal });
    signal.addEventListener("abort", () => document.documentElement.removeAttribute("data-covered"));
    this.show();
  }

  get isPresenting() {
    return address.link.get("present") === "1";
  }

  get here() {
    return pageOf(this.contents.pages, address.link);
  }

  get pane() {
    return this.panes[this.here.section];
  }

  show() {
    const { here, isPresenting, contents } = this;
    if (address.link.page !== "learn") return;
    if (here.section === "lesson") this.lastLesson = here;
    this.sections.show(here.section, contents.host === "file" ? ["sandbox"] : []);
    this.lessons.show(contents.lessons, here.link.lesson);
    this.presenter.textContent = isPresenting ? "Leave" : "Present";
    for (const [k, each] of this.turners.entries()) each.disabled = !pageAfter(contents.pages, 2 * k - 1);
    this.root.dataset.section = here.section;
    this.root.classList.toggle("presenting", isPresenting);
    document.documentElement.toggleAttribute("data-covered", isPresenting || address.isEmbedded);
    if (this.pane.element.parentNode !== this.text) put(this.text, this.pane.element);
    this.pane.show();
    if (here !== this.shownPage) for (const each of [this.text, this.main]) each.scrollTop = 0;
    this.shownPage = here;
    if (address.clicks !== this.noticedAt) put(this.notices);
    this.complete();
  }

  /** Have Python read the link, fill in what it leaves out, and say what is wrong with it. */
  complete() {
    const query = () => `${address.link.query((name) => name !== "step")}`;
    if (address.link.page !== "learn" || address.isMoving || this.contents.host === "file") return;
    const asked = `?${query()}`;
    if (asked === this.completedFor) return;
    this.completedFor = asked;
    const route = address.route("completion", {}, address.link, false);
    this.completions.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {Completion | null} */ completion) => {
        if (!completion || `?${query()}` !== asked) return;
        this.pane.take?.(completion);
        if (completion.notices.length) {
          put(this.notices, ...completion.notices.map((each) => html("p", {}, each)));
          this.noticedAt = address.clicks;
        }
        address.complete(completion.link);
      },
    );
  }

  /**
   * @param {number} way
   * @param {string | null} step
   */
  turn(way, step = null) {
    const page = pageAfter(this.contents.pages, way);
    if (page && address.link.page === "learn") address.change({ ...page.link, step });
  }

  present() {
    address.change({ present: this.isPresenting ? null : "1" });
    if (this.isPresenting) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (address.isEmbedded || origin(event).matches(TYPING) || event.ctrlKey || event.metaKey || event.altKey) return;
    const way = { PageDown: 1, PageUp: -1 }[event.key];
    if (event.key === "p" && !origin(event).matches("select")) this.present();
    else if (way) this.presses = this.presses.then(() => this.press(way));
    else return;
    event.preventDefault();
  }

  /**
   * A presenter's remote control has two keys. They go through the text that does not fit, then through the steps, and
   * then turn the page. Each waits for the page that the last one turned to.
   * @param {number} way
   */
  async press(way) {
    while (this.figure.scenes.isWorking || this.pane.isLoading) await pause(10);
    const { player } = this.figure;
    if (!player?.quiz.isAsking) player?.takeFocus();
    if (!player?.step && !player?.quiz.isAsking && this.scroll(way)) return;
    if (!player?.playback.turn(way)) this.turn(way, way < 0 ? "-1" : null);
  }

  /** @param {number} way */
  scroll(way) {
    return [this.text, this.main].some((pane) => {
      const before = pane.scrollTop;
      pane.scrollBy(0, 0.8 * way * pane.clientHeight);
      return Math.abs(pane.scrollTop - before) > 12; // less is only the margin, and would seem a press that did nothing
    });
  }
}

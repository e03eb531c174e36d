// The offline course: one slide at a time, each with its text and its player.

import { partReader, standAlone } from "../player/alone.js";

const part = (id) => document.getElementById(id);

class Book {
  place = 0;
  player = null;
  work = Promise.resolve(); // a scene unpacks in a moment, and quick presses must keep their order

  constructor({ scenes, slides, parts }) {
    Object.assign(this, { scenes, slides, read: partReader(parts), quiz: part("quiz").firstElementChild });
    part("back").onclick = () => this.queue(() => this.turn(-1));
    part("next").onclick = () => this.queue(() => this.turn(1));
    part("present").hidden = !document.fullscreenEnabled;
    part("present").onclick = () =>
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
    this.quiz.onchange = () => this.queue(() => this.show(this.place));
    addEventListener("hashchange", () => this.follow());
    addEventListener("keydown", (event) => {
      const way = { PageDown: 1, PageUp: -1 }[event.key];
      if (!way || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.queue(() => this.click(way));
    });
    this.follow();
  }

  queue(action) {
    this.work = this.work.then(action, action);
  }

  follow() {
    this.queue(() =>
      this.show(
        Math.max(
          0,
          this.slides.findIndex(({ key }) => `#${key}` === location.hash),
        ),
      ),
    );
  }

  /** A clicker has two keys. They go through the text that does not fit, then the steps, and then turn the page. */
  click(way) {
    const { player } = this;
    if (!player?.step && !player?.quiz.isAsking && this.scroll(way)) return;
    if (!player?.playback.turn(way)) return this.turn(way, way < 0);
  }

  scroll(way) {
    return [part("text"), document.scrollingElement].some((pane) => {
      const before = pane.scrollTop;
      pane.scrollBy(0, 0.8 * way * pane.clientHeight);
      return Math.abs(pane.scrollTop - before) > 1;
    });
  }

  async turn(way, atEnd = false) {
    const slide = this.slides[this.place + way];
    if (!slide) return;
    location.hash = slide.key;
    await this.show(this.place + way);
    if (atEnd) this.player?.playback.jump(this.player.last);
  }

  async show(place) {
    const slide = this.slides[place];
    const number = (this.quiz.checked ? slide.quiz : null) ?? slide.scene;
    if (this.shown === `${place} ${number}`) return;
    const scene = this.scenes[number] ?? null;
    Object.assign(this, { place, shown: `${place} ${number}` });
    for (const section of part("text").children) section.hidden = section.dataset.slide !== slide.key;
    part("chapter").textContent = slide.chapter;
    part("quiz").hidden = slide.quiz === null;
    part("back").disabled = place === 0;
    part("next").disabled = place === this.slides.length - 1;
    part("stage").hidden = !scene;
    for (const pane of [part("text"), document.scrollingElement]) pane.scrollTop = 0;
    this.player?.destroy();
    const isMapped = scene && (await this.read(scene.pictures[0][0].index)).map;
    const options = { inPage: true, captioned: Boolean(isMapped), colour: slide.colour };
    this.player = scene && (await standAlone(part("stage"), scene, this.read, options));
    (this.player?.root ?? part("text")).focus({ preventScroll: true });
  }
}

/** @param {import("../types.js").SavedCourse} course */
export default function start(course) {
  return new Book(course);
}

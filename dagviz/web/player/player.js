// @ts-check
// The player's state: the scene, the step and the selection. It knows no algorithm.

/** @import { Colour, Explanations, Moment, PlayerOptions, Scene, Size, Timing } from "./types.js" */
/** @import { Icicle } from "./icicle.js" */

import { html, isCalm, put } from "../dom.js";
import { Palette } from "./colours.js";
import { footer, showKeys } from "./footer.js";
import { onClick, onKey } from "./keys.js";
import { sharedWords } from "./notes.js";
import { Panel } from "./panel.js";
import { Playback } from "./playback.js";
import { Quiz } from "./quiz.js";
import { Sliders } from "./sliders.js";
import { Terms } from "./terms.js";
import { cellInWords } from "./tip.js";
import { Toolbar } from "./toolbar.js";
import { glide, placesIn } from "./transition.js";
import { View } from "./viewport.js";
import { Zoom } from "./branch.js";

export class Player {
  step = 0;
  /** @type {number | null} */
  selected = null;
  /** @type {Colour} */
  colour = "score";
  /** @type {Explanations | null} */
  explanations = null;
  /** @type {Icicle | null} */
  icicle = null;
  /** @type {number | null} */
  hovered = null;
  /** @type {number | null} Where the keyboard is on the map. */
  cursor = null;
  /** @type {number[] | null} The terms that match a search. */
  hits = null;
  sought = "";
  /** @type {boolean | null} Whether the user has opened or closed the pseudocode. */
  wantsCode = null;
  aim = "graph"; // the view that + and − zoom
  explaining = false; // the notes show the selected term, until the next step takes them back
  playback = new Playback(this);
  quiz = new Quiz(this);
  shared = { title: "", text: "" }; // what all panels say at this step
  /** @type {PlayerOptions} */
  options = {};
  /** @type {Panel[]} */
  panels = [];

  // Whatever mounts the player sets these.
  /** @type {(message: Record<string, any>) => void} A click that only Python can answer. */
  send = () => {};
  /** @type {(file: Record<string, string>) => void} */
  save = () => {};
  /** @type {(step: number) => void} */
  onStep = () => {};
  /** @type {(room: Size) => void} The room that a graph has. */
  onRoom = () => {};
  /** @type {(node: number) => void} A term is selected that `explanations` does not hold. */
  onUnexplained = () => {};
  /** @type {(node: number | null) => void} */
  onHover = () => {};

  /**
   * Nothing is shown until `load` is called.
   * @param {ParentNode} parent
   * @param {Scene} scene
   */
  constructor(parent, scene) {
    this.scene = scene;
    this.terms = new Terms(scene);
    const wheelIsFree = () => Boolean(this.options.alone || document.fullscreenElement);
    this.zoom = new Zoom(() => this.paintMaps());
    this.palette = new Palette(() => this.paintMaps());
    this.toolbar = new Toolbar(this);
    this.stage = html("div", { class: "panels" });
    this.view = new View(this.stage, wheelIsFree, (room) => this.onRoom(room));
    this.heading = html("p", { class: "shared" });
    this.footer = html("div", { class: "footer" });
    this.spoken = html("div", { class: "spoken", role: "status" });
    const parts = [this.toolbar.element, this.heading, this.stage, this.footer, this.spoken, this.palette.element];
    this.root = html("div", { class: "player picture", tabindex: -1 }, parts);
    this.listening = new AbortController();
    const { signal } = this.listening;
    this.sliders = new Sliders(this, signal);
    document.addEventListener("keydown", (event) => this.root.isConnected && onKey(this, event), { signal });
    // On the way down, because Streamlit's controls do not let a click bubble.
    document.addEventListener("click", (event) => onClick(this, event), { signal, capture: true });
    document.fonts.addEventListener("loadingdone", () => this.paintMaps(), { signal });
    parent.append(this.root);
  }

  destroy() {
    clearTimeout(this.playback.timer);
    for (const panel of this.panels) panel.destroy();
    this.view.resizes.disconnect();
    this.listening.abort();
    this.root.remove();
  }

  get last() {
    return this.scene.moments.length - 1;
  }

  get atEnd() {
    return this.step === this.last;
  }

  get several() {
    return this.scene.panels.length > 1;
  }

  get graphs() {
    return this.panels.flatMap(({ graph }) => graph ?? []);
  }

  get focused() {
    return /** @type {Document | ShadowRoot} */ (this.root.getRootNode()).activeElement;
  }

  /**
   * Take a scene. For the same subject the step and the zoom stay, unless a new step request says otherwise.
   * @param {Scene} scene
   * @param {PlayerOptions} options
   * @param {Explanations | null} explanations
   */
  load(scene, options, explanations) {
    const [before, earlier] = [this.panels.length ? this.scene : null, this.options];
    const [fresh, isStepRequested] = [
      before?.key !== scene.key,
      !before || options.stepRequest !== earlier.stepRequest,
    ];
    this.options = options;
    if (fresh || explanations) this.explanations = explanations;
    this.root.classList.toggle("presenting", Boolean(options.presenting));
    this.root.style.setProperty("--reserved", `${options.reserved ?? 16}px`);
    // A page of its own has no Python to keep the selection and the colour.
    const [selected, colour] = [this.terms.id(this.selected), this.colour];
    const term = options.alone && before ? selected : options.term;
    const wanted = [options.alone && before ? colour : null, options.colour];
    this.colour = wanted.find((name) => name && scene.colours.includes(name)) ?? scene.colours[0];
    if (!fresh && !isStepRequested) {
      if (this.colour !== colour) this.showColour();
      if (this.terms.node(term) !== this.selected) this.showSelected(this.terms.node(term));
      return;
    }

    const same = before && options.subject === earlier.subject;
    const focused = this.stage.contains(this.focused) && this.focused;
    const slider = this.sliders.focused;
    const changesLayout = same && before.graph && scene.graph && before.graph.isScale !== scene.graph.isScale;
    const places = changesLayout && !isCalm() && placesIn(this.graphs);
    if (fresh) {
      this.step = same ? samePlace(before.moments[this.step], scene.moments) : 0;
      if (!changesLayout) this.quiz.answers.clear();
      this.build(scene, same ? before : null);
    } else if (this.colour !== colour) this.showColour();
    if (isStepRequested && typeof options.step === "number" && Number.isInteger(options.step))
      this.step = options.step < 0 ? this.last : Math.min(options.step, this.last);
    this.selected = this.terms.node(term);
    this.explaining = this.selected !== null && (isStepRequested || this.explaining);
    this.quiz.isAsking = false;
    // A picture that only catches up with a click, or with the window, does not stop the show.
    if (isStepRequested || !same || scene.panels.some(({ name }, k) => name !== before.panels[k]?.name))
      this.playback.pause();
    this.showStep(null);
    if (places) glide(places, this.graphs, this.view.scale);
    if (!same) this.mark(null, "");
    if (isStepRequested && this.selected !== null) this.reveal(this.selected);
    if (slider && same) this.sliders.focus(slider);
    else if (focused && !focused.isConnected) this.takeFocus();
  }

  /**
   * @param {Scene} scene
   * @param {Scene | null} before The last scene, if it had the same subject.
   */
  build(scene, before) {
    this.scene = scene;
    this.terms = new Terms(scene);
    this.root.classList.toggle("several", this.several);
    this.root.classList.toggle("on-scale", Boolean(scene.graph?.isScale));
    this.root.classList.toggle("has-quiz", this.quiz.hasQuestions);
    this.root.dataset.view = scene.view;
    const sameMap = before && scene.map === before.map;
    if (!sameMap) Object.assign(this, { icicle: scene.map, cursor: null, hovered: null });
    this.zoom.load(this.icicle, sameMap);
    this.root.style.setProperty("--panels", String(scene.panels.length));
    this.root.style.setProperty("--rows", String(this.icicle?.rows.length ?? 0));

    if (scene.panels.length !== this.panels.length) {
      for (const panel of this.panels) panel.destroy();
      this.panels = scene.panels.map((_, place) => new Panel(this, place));
      this.stage.append(...this.panels.map(({ element }) => element));
    }
    const earlier = this.panels[0].graph;
    for (const panel of this.panels) panel.load();
    if (!this.options.live) {
      this.showFooter();
      this.toolbar.load(scene);
    }
    const { graphs } = this;
    if (earlier && earlier === graphs[0]) return before || this.view.fit();
    this.sliders.attach(graphs, Boolean(before));
    const anchor = graphs[0]?.boxOf(this.terms.node(this.options.anchor));
    const sameLayout = before && scene.graph?.layout === before.graph?.layout;
    this.view.attach(graphs, scene, Boolean(sameLayout), this.options, anchor);
  }

  /** @param {Timing | null} timing With none, nothing moves. */
  showStep(timing) {
    this.root.dataset.step = String(this.step);
    this.shared = sharedWords(this.scene.panels, this.step);
    put(this.heading, html("strong", {}, this.shared.title), " ", this.shared.text).title = this.shared.text;
    for (const { map } of this.panels) map?.go(this.step);
    for (const panel of this.panels) panel.show(this.step, timing);
    this.sliders.show();
    showKeys(this.footer, this.scene, this.step);
    this.showNotes();
    const { title, text } = this.scene.panels[0].steps[this.step];
    this.spoken.textContent = `${title}. ${text}`;
    this.toolbar.show();
    this.onStep(this.step);
  }

  showNotes() {
    const focused = this.panels.some(({ notes }) => notes.contains(this.focused));
    // A name that is replaced under the pointer never hears it leave.
    if (this.panels.some(({ notes }) => notes.matches(":hover"))) this.hover(null);
    for (const panel of this.panels) panel.showNotes();
    if (focused) this.panels[0].notes.focus({ preventScroll: true });
    this.askForExplanation();
  }

  askForExplanation() {
    const { selected } = this;
    if (this.explaining && selected !== null && !this.explanations?.terms[selected]) this.onUnexplained(selected);
  }

  /** @param {Explanations} explanations Of the scene that is shown. */
  explain(explanations) {
    this.explanations = explanations;
    if (this.explaining) this.showNotes();
  }

  showFooter() {
    put(this.footer, footer(this.scene, this.colour, this.options.captioned));
    showKeys(this.footer, this.scene, Math.min(this.step, this.last));
  }

  paintMaps() {
    for (const { map } of this.panels) map?.paint();
  }

  /** @param {number | null} node */
  select(node) {
    if (this.quiz.isAsking) return;
    if (node !== this.selected) this.send({ select: this.terms.id(node) });
    if (node !== null) this.playback.pause();
    this.showSelected(node);
  }

  /** @param {number | null} node */
  showSelected(node) {
    this.selected = node;
    this.cursor = node !== null && node >= 0 ? node : null;
    this.explaining = node !== null;
    this.showNotes();
    if (node !== null) this.reveal(node);
  }

  /** @param {number} node */
  reveal(node) {
    const box = this.panels[0].graph?.boxOf(node);
    if (box) this.view.reveal(box);
    if (this.icicle && node >= 0) this.zoom.reveal(node);
  }

  /** @param {number | null} node */
  hover(node) {
    if (node !== this.hovered) this.onHover(node);
    this.hovered = node;
    for (const panel of this.panels) panel.hover(node);
  }

  /**
   * Move the keyboard's place on the map.
   * @param {number | null} node
   */
  walk(node) {
    if (node === null) return;
    this.cursor = node;
    this.zoom.reveal(node);
    this.hover(node);
    const cells = this.panels[0].map?.cells;
    if (cells) this.spoken.textContent = cellInWords(this, cells, node).join(". ");
  }

  /**
   * Mark the matches of a search on the map.
   * @param {number[] | null} nodes
   * @param {string} sought
   */
  mark(nodes, sought) {
    this.hits = nodes;
    this.sought = sought;
    this.toolbar.showHits();
    for (const { map } of this.panels) map?.paintMarks();
  }

  /** @param {Colour} colour */
  setColour(colour) {
    this.colour = colour;
    this.send({ colour });
    this.showColour();
  }

  showColour() {
    this.toolbar.colours.select.value = this.colour;
    this.showFooter();
    for (const panel of this.panels) panel.show(this.step, null);
    this.paintMaps();
  }

  /**
   * @param {string} view
   * @param {number} direction 1 for in, −1 for out and 0 for everything.
   */
  zoomView(view, direction) {
    if (!this.scene.map || (view === "graph" && this.scene.graph)) {
      if (direction) this.view.zoom(1.3 ** direction);
      else this.view.fitWhole();
    } else if (direction > 0) this.zoom.into(this.cursor ?? ((this.selected ?? -1) >= 0 ? this.selected : null));
    else if (direction < 0) this.zoom.out();
    else this.zoom.onto(null);
  }

  takeFocus() {
    this.root.focus({ preventScroll: true });
  }

  fullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.requestFullscreen?.().catch(() => {});
  }
}

/**
 * The step of another timeline that has the same moment, or else the one that takes in its level.
 * @param {Moment} moment
 * @param {Moment[]} moments
 */
function samePlace({ key, phase, levels }, moments) {
  const exact = moments.findIndex((other) => other.key === key);
  /** @param {Moment} other */
  const holds = ({ phase: its, levels: span }) =>
    its === phase && levels && span && span.first <= levels.first && levels.first <= span.last;
  return exact >= 0 ? exact : Math.max(moments.findIndex(holds), 0);
}

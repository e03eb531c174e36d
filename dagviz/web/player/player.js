// @ts-check
// The player shows one step of a scene, by handing both to its parts. It knows no algorithm.

/** @import { Colour, Host, PlayerOptions, Scene, Timing } from "./types.js" */

import { html, isCalm, put } from "../dom.js";
import { Branch } from "./branch.js";
import { footer, showKeys } from "./footer.js";
import { onClick, onKey } from "./keys.js";
import { sharedWords } from "./notes.js";
import { Panel } from "./panel.js";
import { Playback, sameStep } from "./playback.js";
import { Quiz } from "./quiz.js";
import { Selection } from "./selection.js";
import { Sliders } from "./sliders.js";
import { Terms } from "./terms.js";
import { Toolbar } from "./toolbar.js";
import { glide, placesIn } from "./transition.js";
import { Viewport } from "./viewport.js";

export class Player {
  step = 0;
  /** @type {Colour} */
  colour = "score";
  /** @type {PlayerOptions} */
  options = {};
  /** @type {Panel[]} */
  panels = [];
  /** @type {Branch | null} */
  branch = null;
  playback = new Playback(this);
  quiz = new Quiz(this);
  selection = new Selection(this);
  viewport = new Viewport(this);

  /**
   * Nothing is shown until `load` is called.
   * @param {ParentNode} parent
   * @param {Scene} scene
   * @param {Host} host
   * @param {AbortSignal} [signal] Aborted when the player leaves the page.
   */
  constructor(parent, scene, host, signal) {
    this.scene = scene;
    this.host = host;
    this.terms = new Terms(scene);
    this.sliders = new Sliders(this, signal);
    this.toolbar = new Toolbar(this);
    this.heading = html("p", { class: "shared" });
    this.stage = html("div", { class: "panels" });
    this.footer = html("div", { class: "footer" });
    this.spoken = html("div", { class: "spoken", role: "status" });
    const parts = [this.toolbar.element, this.heading, this.stage, this.footer, this.spoken];
    this.root = html("div", { class: "player picture", tabindex: -1 }, parts);
    document.addEventListener("keydown", (event) => this.root.isConnected && onKey(this, event), { signal });
    // On the way down, because Streamlit's controls do not let a click bubble.
    document.addEventListener("click", (event) => onClick(this, event), { signal, capture: true });
    document.fonts.addEventListener("loadingdone", () => this.paintMaps(), { signal });
    signal?.addEventListener("abort", () => this.playback.pause());
    parent.append(this.root);
  }

  get last() {
    return this.scene.moments.length - 1;
  }

  get atEnd() {
    return this.step === this.last;
  }

  /** No pass has begun, so the scores are still the flat ones. */
  get isBeforePasses() {
    return ["flat", "levels"].includes(this.scene.moments[this.step].phase);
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
   */
  load(scene, options) {
    const { selection, scene: before } = this;
    const isSameSubject = this.panels.length > 0 && options.subject === this.options.subject;
    const isStepRequested = !this.panels.length || options.stepRequest !== this.options.stepRequest;
    const colour = scene.colours.find((name) => name === options.colour) ?? scene.colours[0];
    const isNew = !isSameSubject || scene.key !== before.key || colour !== this.colour;
    this.options = options;
    this.colour = colour;
    if (isNew || isStepRequested) {
      const kept = isSameSubject ? sameStep(before.moments[this.step], scene.moments) : 0;
      const [asked, last] = [Math.floor(options.step ?? 0), scene.moments.length - 1];
      // A picture that only catches up with a click, or with the window, does not stop the show.
      const isSameShow = isSameSubject && scene.panels.every(({ name }, k) => name === before.panels[k]?.name);
      if (isStepRequested || !isSameShow) this.playback.pause();
      this.step = isStepRequested ? (asked < 0 ? last : Math.min(asked, last)) : kept;
      this.build(scene, isSameSubject);
    }
    const node = this.terms.node(options.term);
    if (isStepRequested ? node !== null : node !== selection.node) selection.show(node);
  }

  /**
   * Show another scene. Each part keeps what it has built, as far as that still fits.
   * @param {Scene} scene
   * @param {boolean} isSameSubject
   */
  build(scene, isSameSubject) {
    const { scene: before, graphs: earlier, focused, root, options, selection } = this;
    const changesLayout = isSameSubject && before.graph && scene.graph && before.graph.isScale !== scene.graph.isScale;
    const places = changesLayout && !isCalm() && placesIn(earlier);
    const [hadFocus, slider] = [this.stage.contains(focused), this.sliders.focused];
    const scrolled = [earlier[0]?.canvas.scrollLeft, earlier[0]?.canvas.scrollTop];
    this.scene = scene;
    this.terms = new Terms(scene);
    this.quiz.isAsking = false;
    if (!changesLayout) this.quiz.answers.clear();
    selection.node = this.terms.node(options.term);
    if (!isSameSubject || scene.map !== before.map) {
      this.branch = scene.map && new Branch(scene.map, () => this.paintMaps());
      selection.hovered = null;
    }
    if (!isSameSubject) selection.hits = null;

    root.classList.toggle("several", this.several);
    root.classList.toggle("on-scale", Boolean(scene.graph?.isScale));
    root.classList.toggle("has-quiz", this.quiz.hasQuestions);
    root.dataset.view = scene.view;
    root.style.setProperty("--panels", String(scene.panels.length));
    root.style.setProperty("--rows", String(scene.map?.rows.length ?? 0));
    if (scene.panels.length !== this.panels.length) {
      this.panels = scene.panels.map((_, place) => new Panel(this, place));
      this.stage.replaceChildren(...this.panels.map(({ element }) => element));
    }
    for (const panel of this.panels) panel.load();
    if (!options.live) {
      put(this.footer, footer(scene, this.colour, options.captioned));
      this.toolbar.load(scene);
    }
    if (!isSameSubject || earlier[0] !== this.graphs[0]) {
      this.sliders.attach(isSameSubject);
      this.viewport.attach(isSameSubject && scene.graph?.layout === before.graph?.layout ? scrolled : null);
    }

    this.showStep(null);
    if (places) glide(places, this.graphs, this.viewport.scale);
    if (slider && isSameSubject) this.sliders.focus(slider);
    else if (hadFocus && !focused?.isConnected) this.takeFocus();
  }

  /** @param {Timing | null} timing With none, nothing moves. */
  showStep(timing) {
    const { scene, step, panels } = this;
    const [shared, { title, text }] = [sharedWords(scene.panels, step), scene.panels[0].steps[step]];
    this.root.dataset.step = String(step);
    put(this.heading, html("strong", {}, shared.title), " ", shared.text).title = shared.text;
    // A colour may compare the panels, so all cells move before any is painted.
    for (const { map } of panels) map?.go(step);
    for (const panel of panels) panel.show(step, timing);
    this.sliders.show();
    showKeys(this.footer, scene, step);
    this.showNotes();
    this.spoken.textContent = `${title}. ${text}`;
    this.toolbar.show();
    this.host.onStep?.();
  }

  showNotes() {
    const hadFocus = this.panels.some(({ notes }) => notes.contains(this.focused));
    // A name that is replaced under the pointer never hears it leave.
    if (this.panels.some(({ notes }) => notes.matches(":hover"))) this.selection.hover(null);
    for (const panel of this.panels) panel.showNotes();
    if (hadFocus) this.panels[0].notes.focus({ preventScroll: true });
    this.host.onNotes?.();
  }

  paintMaps() {
    for (const { map } of this.panels) map?.paint();
  }

  takeFocus() {
    this.root.focus({ preventScroll: true });
  }
}

// @ts-check
// The player on a page of the app. It shows the scene for Python's latest stage and the user's latest choice.

/** @import { Choice, Explanations, PlayerData, Scene, Size } from "../types.js" */

import { search } from "../controls/find.js";
import { Player } from "../player/player.js";
import { choices } from "./choice.js";
import { download } from "./download.js";
import { Latest } from "./requests.js";
import { fetchAhead, SceneAddress } from "./scenes.js";
import { wire } from "./wire.js";

/**
 * @typedef {object} Wanted
 * @property {PlayerData} data
 * @property {Choice | null} choice
 * @property {URLSearchParams} change The target and the term that Python has not acknowledged yet.
 * @property {string} key The same for as long as the same scene is wanted.
 */
/** @typedef {{ data: PlayerData, address: SceneAddress }} Shown */

const LAST_STEP = 1e6; // the server takes any step past the end for the last

export class PlayerOnPage {
  /** @type {Player | undefined} It is made once the first scene has come. */
  player;
  /** @type {PlayerData | undefined} What Python last sent. */
  data;
  /** @type {Shown | undefined} */
  shown;
  /** @type {string | undefined} The key of the scene that was last asked for. */
  asked;
  /** @type {string | null} The target that was last asked for ahead of Python. */
  target = null;
  /** A click should cost little, so the other methods' parts are fetched ahead only until the first one on a subject. */
  isUntouched = true;
  lastSent = 0; // the number of the player's last message
  reported = "";
  fetchingAhead = new AbortController();

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.parent = parent;
    this.scenes = new Latest("the picture", signal);
    this.explanations = new Latest("the explanation", signal);
    const onChoice = () => {
      this.isUntouched = false;
      wire.holdUntilPainted(this.update());
    };
    wire.addEventListener("choice", onChoice, { signal });
    wire.addEventListener("search", () => this.showSearch(), { signal });
    signal.addEventListener("abort", () => {
      this.fetchingAhead.abort();
      this.player?.destroy();
    });
  }

  /** @param {PlayerData} data */
  load(data) {
    this.data = data;
    // The page keeps the player's room free, so that nothing jumps when the first scene comes.
    /** @type {HTMLElement} */ (this.parent.host).style.minHeight = `calc(100vh - ${data.reserved}px)`;
    this.update();
  }

  /** @returns {Wanted} */
  get wanted() {
    const data = /** @type {PlayerData} */ (this.data);
    const choice = data.choice && choices.current(data.choice, data.acknowledged);
    const change = new URLSearchParams();
    for (const message of wire.unacknowledged.filter((each) => each.number > data.acknowledged && data.source)) {
      if (message.opens && message.subject === data.source) {
        change.set("target", String(message.row));
        change.delete("term");
      } else if (message.draws) change.set("term", String(message.select));
    }
    return { data, choice, change, key: JSON.stringify([data.stage, choice, choices.drag?.from, String(change)]) };
  }

  /**
   * Show the scene that is wanted. During a drag, and at first for another target, that is only one step of it.
   * @param {boolean} hasOneStep That step has just been shown, and now the rest is due.
   */
  async update(hasOneStep = false) {
    const [{ data, choice, change, key }, { drag }] = [this.wanted, choices];
    // A drag changes faster than the server answers. To start afresh each time would show nothing until it ends.
    if (this.scenes.isWorking && (drag || this.asked === key)) return;
    if (drag) this.goWhereParametersCount();
    const isFirstLook = change.has("target") && change.get("target") !== this.target;
    [this.asked, this.target] = [key, change.get("target")];
    this.fetchingAhead.abort();
    this.showBusy(!drag && !hasOneStep);
    await this.scenes.run(
      async (signal) => {
        const next = change.size ? await new SceneAddress(data, choice).next(change, signal) : {};
        const only = isFirstLook ? (next.step === -1 ? LAST_STEP : 0) : drag && (this.player?.step ?? 0);
        const address = new SceneAddress({ ...data, ...next }, choice, drag?.from.variants, only);
        const scene = await address.scene(signal);
        const node = scene.names.ids.indexOf(this.termToShow({ ...data, ...next }) ?? "");
        const needsWords = node >= 0 && scene.key !== this.player?.scene.key;
        return { next, address, scene, explanations: needsWords ? await address.explanation(node, signal) : null };
      },
      ({ next, address, scene, explanations }) => {
        // Python may have sent more for the same stage meanwhile, such as another step to go to.
        const latest = { ...(this.data?.stage === data.stage ? this.data : data), ...next, live: Boolean(drag) };
        this.show({ data: latest, address }, scene, explanations);
        if (this.wanted.key !== key) this.update();
        else if (isFirstLook) this.update(true);
        else if (choice && !drag) this.startFetchingAhead(latest);
      },
    );
  }

  /** No parameter has any effect before the first pass, so a drag would seem to do nothing there. */
  goWhereParametersCount() {
    const { player } = this;
    if (!player) return;
    const isQuiz = player.scene.panels[0].steps.some((step) => step.ask);
    const isEarly = ["flat", "levels"].includes(player.scene.moments[player.step].phase);
    if (isEarly && !isQuiz) player.playback.jump(player.last);
    else player.playback.pause();
  }

  /** @param {PlayerData} data */
  startFetchingAhead(data) {
    this.fetchingAhead = new AbortController();
    fetchAhead(data, this.isUntouched, this.fetchingAhead.signal);
  }

  /**
   * Python owns the selection and the colour. The player shows a click at once, until Python acknowledges it.
   * @param {PlayerData} data
   */
  isAhead(data) {
    return this.lastSent > data.acknowledged;
  }

  /** @param {PlayerData} data */
  termToShow(data) {
    return this.player && this.isAhead(data) ? this.player.terms.id(this.player.selected) : data.term;
  }

  /** @param {boolean} isBusy */
  showBusy(isBusy) {
    if (!this.player) return;
    this.player.root.ariaBusy = String(isBusy);
    this.player.toolbar.save.inert = isBusy; // the server may have let go of a picture that is being replaced
  }

  /**
   * @param {Shown} shown
   * @param {Scene} scene
   * @param {Explanations | null} explanations
   */
  show(shown, scene, explanations) {
    const [{ data }, before] = [shown, this.shown?.data];
    const player = this.player ?? this.start(scene);
    const colour = this.isAhead(data) ? player.colour : data.colour;
    if (shown.address.index !== this.shown?.address.index) this.explanations.cancel();
    this.shown = shown;
    this.isUntouched ||= data.subject !== before?.subject;
    this.showBusy(false);
    player.load(scene, { ...data, colour, term: this.termToShow(data) }, explanations);
    if (!this.isAhead(data)) player.sliders.caughtUp();
    player.askForExplanation();
    player.onStep(player.step);
    this.showSearch();
    if (data.awaited && data.tab !== before?.tab) {
      wire.holdUntilPainted(Promise.resolve());
      wire.post({ drawn: true });
    }
    if (data.presenting && !before?.presenting) {
      player.takeFocus();
      document.documentElement.requestFullscreen?.().catch(() => {});
    }
    if (before?.presenting && !data.presenting && document.fullscreenElement) document.exitFullscreen();
  }

  showSearch() {
    const { player, shown } = this;
    if (search.stage === shown?.data.stage && search.nodes !== player?.hits) player?.mark(search.nodes, search.text);
  }

  /** @param {Scene} scene */
  start(scene) {
    const player = new Player(this.parent, scene);
    const shown = () => /** @type {Shown} */ (this.shown);
    player.send = (message) => {
      this.isUntouched = false;
      const node = player.terms.node(message.select);
      const draws = node !== null && player.scene.graph && !player.terms.drawn.has(node);
      this.lastSent = wire.post({ ...message, stage: shown().data.stage, ...(draws && { draws }) });
      if (draws) wire.holdUntilPainted(Promise.resolve().then(() => this.update())); // after the explanation is asked for
    };
    player.save = (file) => {
      const { path, query } = shown().address;
      const settings = new URLSearchParams({ step: String(player.step), colour: player.colour, ...file });
      settings.set("term", player.terms.id(player.selected) ?? "");
      download(`${path}?${query}&${settings}`);
    };
    player.onStep = (step) => {
      wire.playing = { stage: shown().data.stage, stepRequest: shown().data.stepRequest, step };
      wire.announce("step");
    };
    player.onUnexplained = (node) => {
      const { address } = shown();
      const ask = (/** @type {AbortSignal} */ signal) => address.explanation(node, signal);
      wire.holdUntilPainted(this.explanations.run(ask, (answer) => player.explain(answer)));
    };
    player.onRoom = (room) => this.reportRoom(player, shown().data, room);
    this.player = player;
    return player;
  }

  /**
   * Python lays out for a laptop. It is told when names would be too small here, and when the window changes after that.
   * @param {Player} player
   * @param {PlayerData} data
   * @param {Size} room
   */
  reportRoom({ scene, root }, data, { width, height }) {
    // The page's styles can arrive after the player. They change its width, so the room is then measured again.
    if (!scene.graph || !data.legible || !getComputedStyle(root).getPropertyValue("--page-styled")) return;
    const window = [innerWidth, innerHeight].map((side) => Math.round(side / 80));
    const { size, canvas, shared } = scene.graph;
    const isIllegible =
      Math.min(width / (size.width + shared / scene.panels.length), height / size.height) < scene.style.zoom.legible;
    const tooSmall = isIllegible && (width < canvas.width || height < canvas.height);
    const resized = data.window && String(data.window) !== String(window);
    const room = [width, height].map((side) => 10 * Math.floor(side / 10));
    const report = { window, room, view: scene.view, panels: scene.panels.length };
    const text = JSON.stringify([data.tab, report]);
    if (!(tooSmall || resized) || text === this.reported) return;
    this.reported = text;
    wire.post(report);
  }
}

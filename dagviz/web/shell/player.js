// @ts-check
// The player on a page of the app. It shows the address's scene, and its clicks change the address.

/** @import { Explanations, Host, Scene, Size } from "../player/types.js" */
/** @import { Change, PlayerData, SceneAnswer } from "./types.js" */

import { search } from "../controls/find.js";
import { Player } from "../player/player.js";
import { address } from "./address.js";
import { follow } from "./asking.js";
import { choices } from "./choice.js";
import { download } from "./download.js";
import { outbox } from "./outbox.js";
import { fetchOnce, forgetAnswers, Latest } from "./requests.js";
import { fetchAhead, fetchIfRested, fetchScene, oneStepOf, stepOf } from "./scenes.js";

/** @typedef {SceneAnswer & { scene: Scene, route: string, serial: number }} Shown The serial is the address's. */

let measuredIn = ""; // the size of the window in which the address's rooms were measured

/** @type {(route: string, name: string) => string} Something else about the same scene. */
const about = (route, name) => route.replace("/scene?", `/${name}?`);

export class PlayerOnPage {
  /** @type {Player | undefined} It is made once the first scene has come. */
  player;
  /** @type {PlayerData} */
  data = { page: "", revision: "", reserved: 0, above: {} };
  /** @type {Shown | undefined} */
  shown;
  asked = ""; // the routes that were last asked for
  askedWhy = "";
  /** A click should cost little, so the other methods' parts are fetched ahead only until the first one on a subject. */
  isUntouched = true;
  fetchingAhead = new AbortController();

  /**
   * @param {ShadowRoot | HTMLElement} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.parent = parent;
    this.signal = signal;
    this.place = /** @type {HTMLElement} */ (parent instanceof ShadowRoot ? parent.host : parent);
    this.scenes = new Latest("the picture", signal, true);
    this.explanations = new Latest("the explanation", signal, true);
    // Only a picture with sliders must be exactly the one that Python lays out, or it would jump at the first drag.
    address.addEventListener("python", () => this.player?.scene.graph?.sliders && this.startAfresh(), { signal });
    const onChange = () => {
      this.isUntouched = false;
      this.update();
    };
    address.addEventListener("change", onChange, { signal });
    address.addEventListener("filled", () => this.update(), { signal });
    address.addEventListener("search", () => this.showSearch(), { signal });
    address.addEventListener("aim", (event) => fetchIfRested(/** @type {CustomEvent} */ (event).detail), { signal });
    address.addEventListener("likely", () => this.startFetchingAhead(), { signal });
    address.addEventListener("reveal", () => this.place.scrollIntoView({ block: "end", behavior: "smooth" }), {
      signal,
    });
    signal.addEventListener("abort", () => this.fetchingAhead.abort());
  }

  /** @param {PlayerData} data */
  load(data) {
    // What this picture has been told about its edits may be out of date, and so may all other answers.
    const isStale = data.revision !== this.data.revision;
    this.data = data;
    // The page keeps the player's room free, so that nothing jumps when the first scene comes.
    if (data.reserved) this.place.style.minHeight = "calc(100vh - var(--reserved))";
    this.reserve();
    if (isStale) this.startAfresh();
    else this.update();
  }

  startAfresh() {
    forgetAnswers();
    this.asked = "";
    this.update();
  }

  reserve() {
    const { reserved, above } = this.data;
    this.place.style.setProperty("--reserved", `${reserved + (above[address.link.get("data") ?? ""] ?? 0)}px`);
  }

  get route() {
    const kept = choices.draggedFrom?.map((text) => `&laid_out_for=${encodeURIComponent(text)}`) ?? [];
    return address.route("scene") + kept.join("");
  }

  /** Show the address's scene. During a drag, and at first for another target, that is only one step of it. */
  update() {
    const [{ link, serial }, { route, shown }, isLive] = [address, this, Boolean(choices.draggedFrom)];
    if (link.page !== this.data.page || link.section === "accuracy") return this.scenes.cancel();
    // A drag changes faster than the server answers. To start afresh each time would show nothing until it ends.
    if (this.scenes.isWorking && (isLive || address.isMoving || this.asked === route)) return;
    if (isLive) this.goWhereParametersCount();
    const isFirstLook = shown && shown.route !== route && !address.isAsAt(shown.serial) && link.page !== "learn";
    const step = isFirstLook ? stepOf(link) : isLive ? (this.player?.step ?? 0) : null;
    this.asked = route;
    this.fetchingAhead.abort();
    fetchIfRested(null);
    this.showBusy(!isLive && shown?.route !== route);
    this.scenes.run(
      async (signal) => {
        if (outbox.waiting.some((each) => each.edit)) await outbox.saved().then(forgetAnswers);
        const answer = await fetchScene(step === null ? route : oneStepOf(route, step), signal);
        const node = answer.scene.names.ids.indexOf(link.get("term") ?? "");
        // An explanation that is open changes together with the picture. A new one need not hold the picture up.
        const needsWords =
          node >= 0 && this.player?.selection.explanations?.terms[node] && answer.scene.key !== this.player.scene.key;
        const why = needsWords ? await fetchOnce(`${about(route, "explanation")}&node=${node}`, { signal }) : null;
        return { answer, why };
      },
      ({ answer, why }) => {
        const isCurrent = this.route === route;
        this.show({ ...answer, route, serial: isCurrent ? address.serial : serial }, why, isLive);
        const isReleased = isLive && !choices.draggedFrom; // while this one step was on its way
        if (isFirstLook || isReleased || !isCurrent) this.update();
        else if (!isLive) this.startFetchingAhead();
      },
    );
  }

  /** No parameter has any effect before the first pass, so a drag would seem to do nothing there. */
  goWhereParametersCount() {
    const { player } = this;
    if (!player) return;
    if (player.isBeforePasses && !player.quiz.hasQuestions) player.playback.jump(player.last);
    else player.playback.pause();
  }

  startFetchingAhead() {
    this.fetchingAhead.abort();
    this.fetchingAhead = new AbortController();
    fetchAhead(this.isUntouched, this.fetchingAhead.signal);
  }

  /** @param {boolean} isBusy */
  showBusy(isBusy) {
    if (this.player) this.player.root.ariaBusy = String(isBusy);
  }

  /**
   * @param {Shown} shown
   * @param {Explanations | null} explanations
   * @param {boolean} live
   */
  show(shown, explanations, live) {
    const [{ scene, options, route }, { link }] = [shown, address];
    const player = this.player ?? this.start(scene);
    const [term, isNew] = [link.get("term"), scene.key !== player.scene.key];
    if (isNew || route !== this.shown?.route) this.explanations.cancel();
    if (isNew) player.selection.explanations = explanations;
    this.shown = shown;
    this.isUntouched ||= options.subject !== player.options.subject;
    this.showBusy(false);
    this.reserve();
    const fromLink = {
      term,
      anchor: link.get("unfold") ?? term,
      step: stepOf(link),
      stepRequest: address.changedAt.step,
    };
    const colour = /** @type {Scene["colours"][0] | null} */ (link.get("colour")) ?? options.colour;
    player.load(scene, { ...options, ...fromLink, colour, live });
    if (this.route === route) player.sliders.caughtUp();
    this.fetchExplanation(player);
    this.writeStep(player);
    this.showSearch();
    const mayPick = link.get("trim") !== "0" || scene.map;
    if (!live && mayPick && this.isUndrawn(term) && link.get("pick") !== term) address.change({ pick: term }, false);
  }

  /** @param {string | null} term */
  isUndrawn(term) {
    const [{ scene, terms }, node] = [/** @type {Player} */ (this.player), this.player?.terms.ids.indexOf(term ?? "")];
    return Boolean(scene.graph) && node !== undefined && node >= 0 && !terms.drawn.has(node);
  }

  showSearch() {
    const { player, shown } = this;
    if (search.route === shown?.route && search.nodes !== player?.selection.hits) player?.selection.mark(search.nodes);
  }

  /** @param {Record<string, any>} message A click in the player. */
  onClick(message) {
    const [{ route, serial, edited }, { link }] = [/** @type {Shown} */ (this.shown), address];
    // An edit is kept with the target that it was made on, even if another is open by now.
    if ("edit" in message && edited) outbox.post({ ...edited, edit: message.edit, score: message.score });
    if (!address.isAsAt(serial)) return;
    if ("expand" in message) return follow(`${about(route, "expand")}&key=${encodeURIComponent(message.expand)}`);
    const { term, edit, slide, score, unfold } = message;
    /** @type {Change} The term, the colour, the view, the layout and the search have their own names in a link. */
    let change = message;
    if (term && this.isUndrawn(term)) change = { term, pick: term };
    else if (unfold) change = { "unfold+": unfold };
    else if (edit) [change, this.asked] = [{ term: edit, step: "-1" }, ""];
    else if (slide) {
      const others = link.all("move").filter((each) => each.slice(0, each.lastIndexOf("=")) !== slide);
      change = { move: [...others, `${slide}=${score}`] };
    }
    address.change(change);
  }

  /** @param {Player} player */
  writeStep({ options, step }) {
    if (options.stepRequest !== address.changedAt.step || !address.isAsAt(this.shown?.serial ?? 0)) return;
    address.fillIn({ step: step || address.link.page === "compare" ? String(step) : null });
  }

  /** @param {Player} player */
  fetchExplanation(player) {
    const { explained: node, explanations } = player.selection;
    if (node === null || explanations?.terms[node] || this.shown?.route !== this.route) return;
    const route = `${about(this.route, "explanation")}&node=${node}`;
    if (this.explanations.isWorking && this.askedWhy === route) return;
    this.askedWhy = route;
    this.explanations.run(
      (signal) => fetchOnce(route, { signal }),
      (answer) => {
        if (!answer.terms[node]) return; // a course without a server explains only some of a real protein's terms
        player.selection.explanations = answer;
        if (player.selection.explained !== null) player.showNotes();
      },
    );
  }

  /** @param {Scene} scene */
  start(scene) {
    /** @type {Host["save"]} */
    const save = ({ kind, step = String(player.step) }) => {
      const asked = { kind, at: step, colour: player.colour, term: player.terms.id(player.selection.node) ?? "" };
      download(`${about(this.shown?.route ?? "", "picture")}&${new URLSearchParams(asked)}`);
    };
    /** @type {Host} */
    const host = {
      send: (message) => this.onClick(message),
      save: address.isStatic ? undefined : save,
      onRoom: (room) => reportRoom(player, room),
      onStep: () => this.writeStep(player),
      onNotes: () => this.fetchExplanation(player),
      onHover: (node) => fetchIfRested(this.isUndrawn(player.terms.id(node)) ? { pick: player.terms.id(node) } : null),
    };
    const player = new Player(this.parent, scene, host, this.signal);
    this.player = player;
    return player;
  }
}

/**
 * Python lays out for a laptop. It is told when names would be too small here, and when the window changes after that.
 * @param {Player} player
 * @param {Size} room
 */
function reportRoom({ scene, root, options }, { width, height }) {
  // The page's styles can arrive after the player. They change its width, so the room is then measured again.
  if (!scene.graph || !options.legible || !getComputedStyle(root).getPropertyValue("--page-styled")) return;
  const window = String([innerWidth, innerHeight].map((side) => Math.round(side / 80)));
  const { size, canvas, shared } = scene.graph;
  const isIllegible =
    Math.min(width / (size.width + shared / scene.panels.length), height / size.height) < scene.style.zoom.legible;
  const isResized = address.rooms.size > 0 && measuredIn !== window;
  if (!isResized && !(isIllegible && (width < canvas.width || height < canvas.height))) return;
  if (isResized) address.rooms.clear();
  const place = `${options.grows ? "learn" : scene.view},${scene.panels.length}`;
  const room = String([width, height].map((side) => Math.max(10 * Math.floor(side / 10), 100)));
  if (address.rooms.get(place) === room) return;
  measuredIn = window;
  address.rooms.set(place, room);
  address.announce();
}

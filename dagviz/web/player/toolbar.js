// @ts-check
// The row of controls. What is needed less often lies in two menus, View and Save.

/** @import { Scene } from "./types.js" */
/** @import { Player } from "./player.js" */

import { button, count, html, put, svg } from "../dom.js";

/** @type {Record<string, string>} */
const GLYPHS = {
  "Previous step": "M13 4l-6 6 6 6",
  "Next step": "M7 4l6 6-6 6",
  Play: "M6 4l10 6-10 6z",
  Pause: "M6 4h2v12H6zM12 4h2v12h-2z",
  "Zoom out": "M4 10h12",
  "Zoom in": "M4 10h12M10 4v12",
  "Fit to view": "M3 5h14v10H3zM8 9h4v2H8z",
};
/** @type {Record<string, Record<string, string>>} */
const FILES = {
  "This step as SVG": { kind: "svg" },
  "This step as PNG": { kind: "png" },
  "This step as PDF": { kind: "pdf" },
  "Whole animation as HTML": { kind: "html" },
  "Whole animation as GIF": { kind: "gif" },
  "Slides, one for each step": { kind: "pdf", step: "all" },
};
const VIEWS = { both: "Map and graph", map: "Map", graph: "Graph" };
const PHASES = { flat: "flat", levels: "levels", up: "bottom-up", down: "top-down", result: "result" };

/** @param {string} name */
function glyph(name) {
  return svg("svg", { class: "glyph", viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: GLYPHS[name] }));
}

/** @type {(name: string, key: string, action: () => unknown, picture?: string) => HTMLButtonElement} */
function tool(name, key, action, picture = name) {
  return button(glyph(picture), action, { class: "tool", "aria-label": name, title: `${name} (${key})` });
}

/**
 * @param {string} name
 * @param {(value: string) => unknown} onChange
 */
function choice(name, onChange) {
  const select = html("select", { "aria-label": name, onchange: ({ target }) => onChange(target.value) });
  return {
    select,
    element: html("label", {}, name, select),
    /** @type {(options: string[][], chosen: string) => void} */
    offer(options, chosen) {
      const listed = options.map(([value, words]) => html("option", { value }, words));
      put(select, listed).value = chosen;
    },
  };
}

/**
 * @param {string} name
 * @param {unknown[]} content
 */
function menu(name, content) {
  const opener = html("summary", {}, name);
  const element = html("details", { class: `tray ${name.toLowerCase()}` }, opener, html("div", {}, content));
  element.addEventListener("focusout", ({ relatedTarget }) => {
    // Safari gives a clicked button no focus, so a pointer on the menu counts too.
    if (!element.contains(/** @type {Node} */ (relatedTarget)) && !element.matches(":hover")) element.open = false;
  });
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !element.open) return;
    event.preventDefault();
    element.open = false;
    opener.focus();
  });
  return element;
}

/** @param {Player} player */
export function mapTools(player) {
  const zoom = (/** @type {number} */ direction) => player.branch?.zoom(direction, player.selection.onMap);
  return html(
    "div",
    { class: "map-tools" },
    tool("Zoom into the branch", "+, or a double click", () => zoom(1), "Zoom in"),
    tool("Zoom out of the branch", "−", () => zoom(-1), "Zoom out"),
    tool("Whole map", "0", () => zoom(0), "Fit to view"),
  );
}

export class Toolbar {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.play = button("", () => player.playback.toggle(), { class: "primary play", title: "Play or pause (Space)" });
    this.scrubber = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Step",
      oninput: ({ target }) => player.playback.jump(target.valueAsNumber),
    });
    this.phases = html("div", { class: "phases", "aria-hidden": "true" });
    this.place = html("span", { class: "place" });
    this.ends = [
      button("Before", () => player.playback.jump(0), { title: "The flat scores, before the correction (Home, or B)" }),
      button("After", () => player.playback.jump(player.last), { title: "The corrected scores (End, or B)" }),
    ];
    this.layouts = [
      button("Graph", () => player.host.send({ layout: "graph" }), { title: "Each term is a box with a gauge (L)" }),
      button("Scale", () => player.host.send({ layout: "scale" }), { title: "Each term is a dot on one axis (L)" }),
    ];
    this.layoutChoice = html("div", { class: "ends", role: "group", "aria-label": "Graph or scale" }, this.layouts);
    this.refold = button("Hide those ancestors again", () => player.host.send({ unfold: null }));
    const unmark = () => {
      player.selection.mark(null);
      player.host.send({ find: null });
    };
    this.hits = button("", unmark, { title: "Stop marking them on the map" });

    const speed = choice("Speed", (times) => {
      player.playback.speed = Number(times);
    });
    const speeds = ["0.5", "1", "2", "4"].map((times) => [times, `${times}×`]);
    speed.offer(speeds, "1");
    this.views = choice("Show", (view) => player.host.send({ view }));
    this.colours = choice("Colour", (colour) => player.host.send({ colour }));
    this.zooms = html(
      "p",
      {},
      html("span", {}, "Zoom the graph"),
      tool("Zoom out", "− or Ctrl + wheel", () => player.viewport.zoom(-1)),
      tool("Zoom in", "+ or Ctrl + wheel", () => player.viewport.zoom(1)),
      tool("Fit to view", "0", () => player.viewport.zoom(0)),
    );
    const fill = () => (document.fullscreenElement ? document.exitFullscreen() : player.root.requestFullscreen?.());
    this.fullScreen = button("Full screen", () => fill()?.catch(() => {}), { title: "Full screen (F)" });
    const savers = Object.entries(FILES).map(([label, file]) =>
      button(label, () => {
        this.save.open = false;
        player.host.save?.(file);
      }),
    );
    /** @type {HTMLDetailsElement} */
    this.save = menu("Save", savers);
    this.element = html(
      "div",
      { class: "toolbar", role: "group", "aria-label": "Player controls" },
      tool("Previous step", "←", () => player.playback.previous()),
      this.play,
      tool("Next step", "→", () => player.playback.next()),
      html("div", { class: "scrubber" }, this.scrubber, this.phases),
      this.place,
      html("div", { class: "ends", role: "group", "aria-label": "Before or after the correction" }, this.ends),
      this.layoutChoice,
      this.hits,
      this.refold,
      menu("View", [this.views.element, this.colours.element, speed.element, this.zooms, this.fullScreen]),
      this.save,
    );
  }

  /** @param {Scene} scene */
  load({ moments, isotonic, view, colours, graph, style }) {
    const { options, colour } = this.player;
    const colourings = colours.map((name) => [name, style.colours[name]]);
    this.views.offer(Object.entries(VIEWS), view);
    this.colours.offer(colourings, colour);
    this.views.element.hidden = !options.views;
    this.colours.element.hidden = colours.length < 2;
    this.zooms.hidden = view === "map"; // which has its own
    this.layoutChoice.hidden = !graph;
    for (const [k, each] of this.layouts.entries()) each.ariaPressed = graph && String(graph.isScale === Boolean(k));
    this.refold.hidden = !options.unfolded;
    this.scrubber.max = String(moments.length - 1);
    this.save.hidden = !this.player.host.save;
    const phases = Object.entries({ ...PHASES, ...(isotonic && { down: "isotonic fit" }) }).map(([phase, words]) => {
      const steps = moments.filter((moment) => moment.phase === phase).length;
      return steps > 0 && html("span", { style: `flex-grow: ${steps}` }, html("span", {}, words));
    });
    put(this.phases, phases);
    // The thumb's ends then fall on the middles of the first and the last step's spans.
    this.scrubber.style.setProperty("--steps", String(moments.length));
  }

  show() {
    const { step, last, playback, atEnd, scene, selection } = this.player;
    this.hits.hidden = !(selection.hits && scene.map);
    if (selection.hits) this.hits.textContent = `${count(selection.hits.length, "match", "matches")} ×`;
    const name = playback.isPlaying ? "Pause" : "Play";
    if (this.play.textContent !== name) put(this.play, glyph(name), name);
    this.scrubber.valueAsNumber = step;
    const titles = scene.panels.map(({ steps }) => steps[step]);
    this.scrubber.ariaValueText = (titles.find((each) => !each.waits) ?? titles[0]).title;
    this.place.textContent = `${step} / ${last}`;
    this.ends[0].ariaPressed = String(step === 0);
    this.ends[1].ariaPressed = String(atEnd);
  }
}

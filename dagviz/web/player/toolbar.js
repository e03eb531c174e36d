// The row of controls.

import { button, count, html, put, svg } from "../dom.js";

const GLYPHS = {
  "First step": "M5 4v12M15 4l-6 6 6 6",
  "Previous step": "M13 4l-6 6 6 6",
  "Next step": "M7 4l6 6-6 6",
  "Last step": "M15 4v12M5 4l6 6-6 6",
  Play: "M6 4l10 6-10 6z",
  Pause: "M6 4h2v12H6zM12 4h2v12h-2z",
  "Zoom out": "M4 10h12",
  "Zoom in": "M4 10h12M10 4v12",
  "Fit to view": "M3 5h14v10H3zM8 9h4v2H8z",
  "Full screen": "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
};
const FILES = [
  ["This step as SVG", { kind: "svg" }],
  ["This step as PNG", { kind: "png" }],
  ["This step as PDF", { kind: "pdf" }],
  ["Whole animation as HTML", { kind: "html" }],
  ["Whole animation as GIF", { kind: "gif" }],
  ["A page per step, for slides", { kind: "pdf", step: "all" }],
];
const VIEWS = { both: "Map and graph", map: "Map", graph: "Graph" };
const PHASES = { flat: "flat", levels: "levels", up: "bottom-up", down: "top-down", result: "result" };

function glyph(name) {
  return svg("svg", { class: "glyph", viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: GLYPHS[name] }));
}

function tool(name, key, action, picture = name) {
  return button(glyph(picture), action, { class: "tool", "aria-label": name, title: `${name} (${key})` });
}

function menu(name, onChange) {
  return html("select", { "aria-label": name, title: name, onchange: ({ target }) => onChange(target.value) });
}

function offer(select, choices, chosen) {
  put(
    select,
    choices.map(([value, words]) => html("option", { value }, words)),
  ).value = chosen;
}

export function mapTools(player) {
  return html(
    "div",
    { class: "map-tools" },
    tool("Spread the branch", "+, or a double click", () => player.zoomView("map", 1), "Zoom in"),
    tool("Back out of the branch", "−", () => player.zoomView("map", -1), "Zoom out"),
    tool("Whole map", "0", () => player.zoomView("map", 0), "Fit to view"),
  );
}

export class Toolbar {
  constructor(player) {
    this.player = player;
    this.play = button("", () => player.toggle(), { class: "primary play", title: "Play or pause (Space)" });
    this.scrubber = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Step",
      oninput: () => player.jump(this.scrubber.valueAsNumber),
    });
    this.phases = html("div", { class: "phases", "aria-hidden": "true" });
    this.place = html("span", { class: "place" });
    const speed = menu("Speed", (times) => player.setSpeed(Number(times)));
    offer(
      speed,
      [0.5, 1, 2, 4].map((times) => [times, `${times}×`]),
      1,
    );
    this.views = menu("View", (view) => player.send({ view }));
    this.colours = menu("Colour", (colour) => player.setColour(colour));
    this.refold = button("Fold again", () => player.send({ unfold: null }));
    this.find = html("input", {
      type: "search",
      placeholder: "Find a term",
      "aria-label": "Find a term",
      oninput: () => player.mark(player.terms.matching(this.find.value), this.find.value),
      // Enter goes through the hits in turn.
      onkeydown: ({ key }) => {
        const { hits, selected } = player;
        if (key === "Enter" && hits?.length) player.select(hits[(hits.indexOf(selected) + 1) % hits.length]);
      },
    });
    this.hits = button("", () => {
      this.find.value = "";
      player.mark(null, "");
      player.send({ find: null });
    });
    // The half that is lit stays so.
    const flip = ({ target }) => target.textContent?.toLowerCase() === this.flip.dataset.at || player.flip();
    this.flip = button([html("span", {}, "Before"), html("span", {}, "After")], flip, {
      class: "flip",
      role: "switch",
      "aria-label": "Before / After",
      title: "Switch between the flat scores and the result (B)",
    });
    this.save = html(
      "details",
      { class: "save" },
      html("summary", {}, "Save"),
      html(
        "div",
        {},
        FILES.map((file) => this.saver(...file)),
      ),
    );
    this.save.addEventListener("focusout", (event) => {
      // Safari gives a clicked button no focus, so a pointer on the menu counts too.
      if (!this.save.contains(event.relatedTarget) && !this.save.matches(":hover")) this.save.open = false;
    });
    this.save.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || !this.save.open) return;
      event.preventDefault();
      this.save.open = false;
      this.save.firstChild.focus();
    });
    this.zooms = [
      tool("Zoom out", "− or Ctrl + wheel", () => player.zoomView("graph", -1)),
      tool("Zoom in", "+ or Ctrl + wheel", () => player.zoomView("graph", 1)),
      tool("Fit to view", "0", () => player.zoomView("graph", 0)),
    ];
    this.element = html(
      "div",
      { class: "toolbar", role: "group", "aria-label": "Player controls" },
      tool("First step", "Home", () => player.jump(0)),
      tool("Previous step", "←", () => player.previous()),
      this.play,
      tool("Next step", "→", () => player.next()),
      tool("Last step", "End", () => player.jump(player.last)),
      html("div", { class: "scrubber" }, this.scrubber, this.phases),
      this.place,
      speed,
      this.flip,
      this.views,
      this.colours,
      this.find,
      this.hits,
      this.refold,
      this.zooms,
      tool("Full screen", "F", () => player.fullScreen()),
      this.save,
    );
  }

  saver(label, file) {
    return button(label, () => {
      this.save.open = false;
      this.player.save(file);
    });
  }

  load({ moments, isotonic, view, colours, map, style }) {
    const { options, colour } = this.player;
    offer(this.views, Object.entries(VIEWS), view);
    offer(
      this.colours,
      colours.map((name) => [name, style.colours[name].label]),
      colour,
    );
    this.views.hidden = !options.views;
    this.colours.hidden = colours.length < 2;
    this.find.hidden = !(options.alone && map);
    for (const each of this.zooms) each.hidden = view === "map"; // which has its own
    this.refold.hidden = !options.unfolded;
    this.showHits();
    this.scrubber.max = moments.length - 1;
    this.save.hidden = !this.player.options.saves;
    const phases = Object.entries({ ...PHASES, ...(isotonic && { down: "isotonic fit" }) }).map(([phase, words]) => {
      const steps = moments.filter((moment) => moment.phase === phase).length;
      return (
        steps > 0 &&
        html("span", { style: `flex-grow: ${steps}` }, html("i", { class: words.length > 6 && "long" }, words))
      );
    });
    put(this.phases, phases);
    // The thumb's ends then fall on the middles of the first and the last step's spans.
    this.scrubber.style.setProperty("--steps", moments.length);
  }

  showHits() {
    const { hits, sought, scene } = this.player;
    this.hits.hidden = !(hits && scene.map);
    if (hits) put(this.hits, `${count(hits.length, "match", "matches")} ×`).title = `Stop marking “${sought}”`;
  }

  show() {
    const { step, last, playing, atEnd, scene } = this.player;
    const name = playing ? "Pause" : "Play";
    if (this.play.textContent !== name) put(this.play, glyph(name), name);
    this.scrubber.value = step;
    const titles = scene.panels.map(({ steps }) => steps[step]);
    this.scrubber.setAttribute("aria-valuetext", (titles.find((each) => !each.waits) ?? titles[0]).title);
    this.place.textContent = `${step} / ${last}`;
    this.flip.setAttribute("aria-checked", atEnd);
    this.flip.dataset.at = atEnd ? "after" : step === 0 ? "before" : "";
  }
}

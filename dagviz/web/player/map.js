// One variant's map: its canvases, and what the pointer does on them.

import { tint } from "./colours.js";
import { html, put } from "../dom.js";
import { Cells } from "./icicle.js";
import {
  cleared,
  Geometry,
  paintBand,
  paintBars,
  paintCells,
  paintDots,
  paintHits,
  paintLevels,
  paintNames,
  paintOutline,
  paintParents,
} from "./paint.js";
import { cellInWords } from "./tip.js";
import { DRAG_START, wheelFactor } from "./view.js";

const FADE = 450; // milliseconds at normal speed
const SNAP = 2.5; // pixels within which the pointer finds a thin cell

export class TermMap {
  constructor(player, panel) {
    const { scene } = player;
    Object.assign(this, { player, steps: scene.panels[panel].steps, cells: new Cells(scene, panel) });
    [this.base, this.ghost, this.overlay] = ["base", "ghost", "overlay"].map((name) => html("canvas", { class: name }));
    this.tip = html("div", { class: "tip", hidden: "" });
    const keys = "Arrows move between terms, Enter explains one, plus zooms into its branch and minus out.";
    this.element = html(
      "div",
      {
        "data-map": scene.panels[panel].name,
        role: "application",
        tabindex: 0,
        "aria-label": `Map of ${scene.title} under ${scene.panels[panel].name}. ${keys}`,
        onpointerdown: (event) => this.press(event),
        onpointermove: (event) => this.point(event),
        onpointerleave: () => player.hover(null),
        onclick: (event) => this.click(event),
        ondblclick: (event) => this.spread(this.pressed ?? this.termAt(event)),
        onfocus: () => this.element.matches(":focus-visible") && player.walk(player.cursor ?? 0),
        onblur: () => player.hover(null),
      },
      this.base,
      this.ghost,
      this.overlay,
      this.tip,
    );
    this.element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    // A saved page is data too: it lists its cells, as a saved SVG does.
    if (player.options.alone) {
      this.listed = Array.from(this.cells.flat, (_, node) => html("i", { "data-term": player.terms.id(node) }));
      this.base.append(put(html("div", { hidden: "" }), this.listed));
    }
    this.resizes = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.paint();
    });
    this.resizes.observe(this.element);
  }

  /** `speed` is 0 for no fade. */
  show(step, speed) {
    if (speed && this.geometry) {
      cleared(this.ghost, this.size).drawImage(this.base, 0, 0, this.size.width, this.size.height);
      this.ghost.animate({ opacity: [1, 0] }, FADE / speed);
    }
    const [before, changed] = [this.band, this.cells.go(step)];
    for (const node of this.listed ? changed : []) {
      const state = this.cells.rules[this.cells.rule[node]];
      Object.assign(this.listed[node].dataset, { score: this.cells.score[node], state });
    }
    if (!this.geometry) return;
    // A pass touches a level or two, so most rows stay as they are.
    const { icicle } = this.player;
    const rows = new Set(changed.map((node) => icicle.rowOf(node)));
    const banded = (row, [first, last]) => first <= row + icicle.top && row + icicle.top <= last;
    icicle.rows.forEach((_, row) => {
      if (rows.has(row) || banded(row, before) !== banded(row, this.band)) this.paintRow(row);
    });
  }

  get band() {
    return this.steps[this.cells.step]?.band ?? [-1, -1];
  }

  paint() {
    if (!this.size?.width) return;
    const { icicle, zoom } = this.player;
    this.geometry = new Geometry(icicle, zoom, this.size.width, this.size.height);
    this.pen = cleared(this.base, this.size);
    for (const row of icicle.rows.keys()) this.paintRow(row);
    this.element.dataset.zoom = (1 / zoom.span).toPrecision(3);
    this.paintMarks();
  }

  paintRow(row) {
    const { cells, player, pen, geometry } = this;
    const [{ colours }, seen, level] = [player.palette, geometry.seen(row), row + player.icicle.top];
    const [top, height] = geometry.strip(row);
    pen.save();
    pen.beginPath();
    pen.rect(0, top, geometry.width, Math.max(height, 1));
    pen.clip();
    pen.fillStyle = this.band[0] <= level && level <= this.band[1] ? colours.band : colours.paper;
    pen.fill();
    paintCells(pen, seen, colours, (node) => tint(player.colour, cells, node, cells.score[node]));
    paintBars(pen, seen, colours, cells, geometry.width > 600 ? 2 : 1);
    paintNames(pen, seen, colours, (node) => player.terms.name(node), player.terms.drawn, cells.gap);
    pen.restore();
  }

  /** What lies over the cells has a canvas of its own, so following the pointer costs little. */
  paintMarks() {
    if (!this.geometry) return;
    const { geometry, player } = this;
    const [pen, { colours }] = [cleared(this.overlay, this.size), player.palette];
    const [selected, hovered] = [player.selected, player.hovered].map((node) => (node >= 0 ? node : null));
    paintLevels(pen, geometry, colours, this.band);
    if (player.hits) paintHits(pen, geometry, colours, player.hits);
    paintDots(pen, geometry, colours, player.terms.drawn);
    paintBand(pen, geometry, colours, this.band);
    if (selected !== null) paintParents(pen, geometry, colours, selected);
    if (selected !== null) paintOutline(pen, geometry, selected, colours.ink, colours.paper);
    if (hovered !== null) paintOutline(pen, geometry, hovered, colours.accent, colours.paper);
    this.showTip(hovered !== null && this.element.matches(":hover, :focus-visible") ? hovered : null);
  }

  showTip(node) {
    this.tip.hidden = node === null;
    if (node === null) return;
    const [name, ...facts] = cellInWords(this.player, this.cells, node);
    put(this.tip, html("b", {}, name), ...facts.map((fact) => html("div", {}, fact)));
    const [x, y, width, height] = this.geometry.cell(node);
    const near = Math.min(Math.max(this.pointer ?? 0, x), x + width);
    const left = Math.max(Math.min(near + 10, this.size.width - this.tip.offsetWidth), 0);
    const fitsBelow = this.player.scene.graph || y + height + this.tip.offsetHeight < this.size.height;
    this.tip.style.translate = `${left}px ${fitsBelow ? y + height + 8 : y - this.tip.offsetHeight - 8}px`;
  }

  /** Among thin cells, the pointer is after the one with the widest gap. */
  termAt({ offsetX, offsetY }) {
    const { geometry, cells } = this;
    if (!geometry || offsetX < geometry.gutter) return null;
    const within = (pixels) =>
      geometry.icicle.between(
        geometry.rowAt(offsetY),
        geometry.placeAt(offsetX - pixels),
        geometry.placeAt(offsetX + pixels),
      );
    const [under] = within(0);
    if (under !== undefined && geometry.cell(under)[2] > SNAP) return under;
    const hits = new Set(this.player.hits);
    const pull = (node) =>
      hits.has(node) + cells.gap[node] + (geometry.cell(node)[2] <= SNAP && cells.score[node] / 100);
    return within(SNAP).sort((a, b) => pull(b) - pull(a))[0] ?? null;
  }

  press(event) {
    this.dragged = false;
    this.held = event.clientX;
  }

  point(event) {
    this.pointer = event.offsetX;
    const { zoom } = this.player;
    const moved = event.clientX - this.held;
    if (event.buttons !== 1 || zoom.whole || !(this.dragged || Math.abs(moved) >= DRAG_START)) {
      return this.player.hover(this.termAt(event));
    }
    this.dragged = true;
    this.held = event.clientX;
    zoom.pan(moved / (this.size.width - this.geometry.gutter));
  }

  click(event) {
    // The arrows go on stepping after a click, while + and − now belong to the map.
    this.player.takeFocus();
    this.player.aim = "map";
    if (this.dragged || event.detail > 1) return;
    this.pressed = this.termAt(event);
    this.player.select(this.pressed);
  }

  /** On the branch that is spread already, a second double click goes back out. */
  spread(node) {
    const { zoom } = this.player;
    if (node === null || node === zoom.branch) zoom.out();
    else zoom.onto(node);
  }

  wheel(event) {
    const factor = wheelFactor(event, this.player.view.wheelIsFree());
    const { gutter, width } = this.geometry;
    if (factor) this.player.zoom.scale(factor ** 2, Math.max(event.offsetX - gutter, 0) / (width - gutter), false);
  }
}

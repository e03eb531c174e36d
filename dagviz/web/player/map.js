// @ts-check
// One variant's map: its canvases, and what the pointer does on them.

/** @import { CellChanges, Levels, PanelData, Timing } from "./types.js" */
/** @import { Icicle } from "./icicle.js" */
/** @import { Player } from "./player.js" */

import { html, put } from "../dom.js";
import { tint } from "./colours.js";
import { Geometry } from "./geometry.js";
import { Cells } from "./icicle.js";
import {
  cellLabels,
  cleared,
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
import { DRAG_START, wheelFactor } from "./viewport.js";

const SNAP = 2.5; // pixels within which the pointer finds a thin cell

export class TermMap {
  size = { width: 0, height: 0 };
  /** @type {Map<number, string>} */
  labels = new Map();

  /**
   * @param {Player} player
   * @param {Icicle} icicle
   */
  constructor(player, icicle) {
    this.icicle = icicle;
    this.player = player;
    this.base = html("canvas", { class: "base" });
    this.ghost = html("canvas", { class: "ghost" });
    this.overlay = html("canvas", { class: "overlay" });
    this.tip = html("div", { class: "tip", hidden: "" });
    /** @type {HTMLDivElement} */
    this.element = html(
      "div",
      {
        role: "application",
        tabindex: 0,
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
      this.listed = Array.from(icicle.level, (_, node) => html("i", { "data-term": player.terms.id(node) }));
      this.base.append(put(html("div", { hidden: "" }), this.listed));
    }
    this.resizes = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.paint();
    });
    this.resizes.observe(this.element);
  }

  /**
   * Take one variant's cells. The next step that is shown paints every row.
   * @param {PanelData} data
   */
  load({ name, steps, cells, absent }) {
    const keys = "Arrows move between terms, Enter explains one, plus zooms into its branch and minus out.";
    this.steps = steps;
    this.cells = new Cells(/** @type {CellChanges[]} */ (cells), absent);
    this.element.dataset.map = name;
    this.element.ariaLabel = `Map of ${this.player.scene.title} under ${name}. ${keys}`;
    // Another subject may have the same layout, and does not keep the zoom.
    if (this.geometry && !this.geometry.shows(this.player.zoom)) this.paint();
  }

  destroy() {
    this.resizes.disconnect();
    this.element.parentElement?.remove();
  }

  /**
   * Move the cells to a step. All panels do this before any paints, since a colour may compare them.
   * @param {number} step
   */
  go(step) {
    const { cells, icicle, listed } = this;
    const { rules } = this.player.scene.style;
    this.earlier = this.step;
    const changed = new Uint8Array(icicle.rows.length);
    this.changed = changed;
    cells?.go(step, (node) => {
      changed[icicle.rowOf(node)] = 1;
      if (listed) Object.assign(listed[node].dataset, { score: cells.score[node], state: rules[cells.rule[node]] });
    });
  }

  /** @param {Timing | null} timing With none, there is no fade. */
  show(timing) {
    if (!this.geometry) return;
    if (timing && !this.player.scene.graph) {
      cleared(this.ghost, this.size).drawImage(this.base, 0, 0, this.size.width, this.size.height);
      this.ghost.animate({ opacity: [1, 0] }, (timing.move || timing.rest) * 0.6);
    }
    // A pass touches a level or two, so most rows stay as they are.
    const maps = this.player.colour === "disagreement" ? this.player.panels.map(({ map }) => map) : [this];
    for (const row of this.icicle.rows.keys()) {
      const hasChanged = maps.some((map) => map?.changed?.[row]);
      if (hasChanged || this.isAtWork(row, this.earlier?.band) || this.isAtWork(row, this.band)) this.paintRow(row);
    }
  }

  get step() {
    return this.steps?.[this.cells?.step ?? -1];
  }

  get band() {
    return this.step?.band ?? null;
  }

  /**
   * @param {number} row
   * @param {Levels | null} [band]
   */
  isAtWork(row, band) {
    return !!band && band.first <= row + this.icicle.top && row + this.icicle.top <= band.last;
  }

  paint() {
    if (!this.size.width) return;
    const {
      icicle,
      player: { zoom, scene },
    } = this;
    this.geometry = new Geometry(icicle, zoom, this.size, scene.style.sizes);
    this.pen = cleared(this.base, this.size);
    this.labels = cellLabels(this.pen, this.geometry, scene.style, this.player.terms);
    for (const row of icicle.rows.keys()) this.paintRow(row);
    this.element.dataset.zoom = (1 / zoom.span).toPrecision(3);
    this.paintMarks();
  }

  /** @param {number} row */
  paintRow(row) {
    const { cells, player, pen, geometry } = this;
    if (!cells || !pen || !geometry) return;
    const [{ colours, fill }, seen, { style }] = [player.palette.theme, geometry.seen(row), player.scene];
    const [top, height] = geometry.strip(row);
    pen.save();
    pen.beginPath();
    pen.rect(0, top, geometry.width, Math.max(height, 1));
    pen.clip();
    pen.fillStyle = this.isAtWork(row, this.band)
      ? (colours[`${this.step?.kind}-band`] ?? colours.band)
      : colours.paper;
    pen.fill();
    paintCells(pen, seen, fill, (node) => tint(player, cells, node, cells.score[node]));
    paintBars(pen, seen, colours, cells, style, geometry.isNarrow);
    paintNames(pen, seen, colours, style.sizes, this.labels, cells.gap);
    pen.restore();
  }

  /** What lies over the cells has a canvas of its own, so following the pointer costs little. */
  paintMarks() {
    if (!this.geometry) return;
    const { geometry, player } = this;
    const [pen, { colours }] = [cleared(this.overlay, this.size), player.palette.theme];
    const [selected, hovered] = [player.selected, player.hovered].map((node) => ((node ?? -1) >= 0 ? node : null));
    paintLevels(pen, geometry, colours, this.step);
    if (player.hits) paintHits(pen, geometry, colours, player.hits);
    paintDots(pen, geometry, colours, player.terms.drawn);
    paintBand(pen, geometry, colours, this.step);
    if (selected !== null) paintParents(pen, geometry, colours, selected);
    if (selected !== null) paintOutline(pen, geometry, selected, colours.ink, colours.paper);
    if (hovered !== null) paintOutline(pen, geometry, hovered, colours.accent, colours.paper);
    this.showTip(hovered !== null && this.element.matches(":hover, :focus-visible") ? hovered : null);
  }

  /** @param {number | null} node */
  showTip(node) {
    this.tip.hidden = node === null;
    if (node === null || !this.cells || !this.geometry) return;
    const [name, ...facts] = cellInWords(this.player, this.cells, node);
    put(this.tip, html("b", {}, name), ...facts.map((fact) => html("div", {}, fact)));
    const { x, y, width, height } = this.geometry.cell(node);
    const near = Math.min(Math.max(this.pointer ?? 0, x), x + width);
    const left = Math.max(Math.min(near + 10, this.size.width - this.tip.offsetWidth), 0);
    const fitsBelow = this.player.scene.graph || y + height + this.tip.offsetHeight < this.size.height;
    this.tip.style.translate = `${left}px ${fitsBelow ? y + height + 8 : y - this.tip.offsetHeight - 8}px`;
  }

  /**
   * Among thin cells, the pointer is after the one with the widest gap.
   * @param {MouseEvent} event
   */
  termAt({ offsetX, offsetY }) {
    const { geometry, cells } = this;
    if (!geometry || !cells || offsetX < geometry.gutter) return null;
    /** @param {number} pixels */
    const within = (pixels) =>
      geometry.icicle.between(
        geometry.rowAt(offsetY),
        geometry.placeAt(offsetX - pixels),
        geometry.placeAt(offsetX + pixels),
      );
    const [under] = within(0);
    if (under !== undefined && geometry.cell(under).width > SNAP) return under;
    const hits = new Set(this.player.hits);
    /** @param {number} node */
    const pull = (node) =>
      Number(hits.has(node)) + cells.gap[node] + (geometry.cell(node).width <= SNAP ? cells.score[node] / 100 : 0);
    return within(SNAP).sort((a, b) => pull(b) - pull(a))[0] ?? null;
  }

  /** @param {PointerEvent} event */
  press(event) {
    this.dragged = false;
    this.held = event.clientX;
  }

  /** @param {PointerEvent} event */
  point(event) {
    this.pointer = event.offsetX;
    const { zoom } = this.player;
    const moved = event.clientX - (this.held ?? event.clientX);
    if (event.buttons !== 1 || zoom.whole || !(this.dragged || Math.abs(moved) >= DRAG_START)) {
      return this.player.hover(this.termAt(event));
    }
    this.dragged = true;
    this.held = event.clientX;
    if (this.geometry) zoom.pan(moved / (this.size.width - this.geometry.gutter));
  }

  /** @param {MouseEvent} event */
  click(event) {
    // The arrows go on stepping after a click, while + and − now belong to the map.
    this.player.takeFocus();
    this.player.aim = "map";
    if (this.dragged || event.detail > 1) return;
    this.pressed = this.termAt(event);
    this.player.select(this.pressed);
  }

  /**
   * On the branch that is spread already, a second double click goes back out.
   * @param {number | null} node
   */
  spread(node) {
    const { zoom } = this.player;
    if (node === null || node === zoom.branch) zoom.out();
    else zoom.onto(node);
  }

  /** @param {WheelEvent} event */
  wheel(event) {
    const factor = wheelFactor(event, this.player.view.wheelIsFree());
    if (!factor || !this.geometry) return;
    const { gutter, width } = this.geometry;
    this.player.zoom.scale(factor ** 2, Math.max(event.offsetX - gutter, 0) / (width - gutter), false);
  }
}

// @ts-check
// One variant's map: its canvases, and what the pointer and the keys do on them.

/** @import { CellChanges, PanelData, Timing } from "./types.js" */
/** @import { Branch } from "./branch.js" */
/** @import { Player } from "./player.js" */

import { html, put } from "../dom.js";
import { tint } from "./colours.js";
import { Geometry } from "./geometry.js";
import { Cells } from "./icicle.js";
import { Painter } from "./paint.js";
import { cellInWords } from "./tip.js";

const SNAP = 2.5; // pixels within which the pointer finds a thin cell
const KEYS = "Arrows move between terms, Enter explains one, plus zooms into its branch and minus out.";

export class TermMap {
  cells = new Cells([], []);
  /** @type {PanelData["steps"]} */
  steps = [];
  /** @type {Set<number>} The rows whose cells the last step has changed. */
  changed = new Set();
  /** @type {string[]} By row, the colour behind its cells, as it has been painted. */
  grounds = [];
  pointer = 0; // its x
  base = html("canvas", { class: "base" });
  ghost = html("canvas", { class: "ghost" });
  overlay = html("canvas", { class: "overlay" });
  tip = html("div", { class: "tip", hidden: "" });

  /**
   * @param {Player} player
   * @param {Branch} branch
   */
  constructor(player, branch) {
    const { selection, terms, options } = player;
    this.player = player;
    this.branch = branch;
    const attributes = {
      role: "application",
      tabindex: 0,
      onpointermove: (/** @type {PointerEvent} */ event) => {
        this.pointer = event.offsetX;
        selection.hover(this.termAt(event));
      },
      onpointerleave: () => selection.hover(null),
      onclick: (/** @type {MouseEvent} */ event) => this.click(event),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.onKey(event),
      onfocus: () => this.element.matches(":focus-visible") && this.walk(selection.onMap ?? 0),
      onblur: () => selection.hover(null),
      ontransitionend: () => this.paint(), // of its colour, which tells of a new theme
    };
    /** @type {HTMLDivElement} */
    this.element = html("div", attributes, this.base, this.ghost, this.overlay, this.tip);
    // A saved page is data too: it lists its cells, as a saved SVG does.
    if (options.listsCells) {
      this.listed = terms.ids.map((id) => html("i", { "data-term": id }));
      this.base.append(html("div", { hidden: "" }, this.listed));
    }
    new ResizeObserver(() => this.paint()).observe(this.element);
  }

  get step() {
    return this.steps[this.cells.step];
  }

  /** @param {PanelData} data One variant's cells. */
  load({ name, steps, cells, absent }) {
    this.steps = steps;
    this.cells = new Cells(/** @type {CellChanges[]} */ (cells), absent);
    this.element.dataset.map = name;
    this.element.ariaLabel = `Map of ${this.player.scene.title} under ${name}. ${KEYS}`;
  }

  /** @param {number} step */
  go(step) {
    const [{ cells, listed }, { rules }] = [this, this.player.scene.style];
    this.changed.clear();
    cells.go(step, (node) => {
      this.changed.add(this.branch.icicle.rowOf(node));
      if (listed) Object.assign(listed[node].dataset, { score: cells.score[node], state: rules[cells.rule[node]] });
    });
  }

  /** @param {Timing | null} timing With none, there is no fade. */
  show(timing) {
    const { painter, player, cells } = this;
    if (!painter) return;
    if (timing && !player.scene.graph) {
      painter.copy(this.base, this.ghost);
      this.ghost.animate({ opacity: [1, 0] }, (timing.move || timing.rest) * 0.6);
    }
    // A pass touches a level or two, and painting all rows would double the time of a step.
    const [{ band, kind }, { rows, top }] = [this.step, this.branch.icicle];
    for (const row of rows.keys()) {
      const ground = band && band.first <= top + row && top + row <= band.last ? `${kind}-band` : "paper";
      if (ground === this.grounds[row] && !player.panels.some(({ map }) => map?.changed.has(row))) continue;
      painter.paintRow(row, ground, cells, (node) => tint(player, cells, node, cells.score[node]));
      this.grounds[row] = ground;
    }
  }

  /** Lay the map out afresh, for another size, branch, theme or font. */
  paint() {
    const [{ clientWidth: width, clientHeight: height }, { scene, terms }] = [this.element, this.player];
    if (!width) return;
    const geometry = new Geometry(this.branch, { width, height }, scene.style.sizes);
    this.painter = new Painter(this.base, geometry, scene.style, terms);
    this.element.dataset.zoom = (1 / (geometry.to - geometry.from)).toPrecision(3);
    this.grounds = [];
    this.show(null);
    this.showSelection();
  }

  /** What lies over the cells has a canvas of its own, so following the pointer costs little. */
  showSelection() {
    const [{ painter, tip }, { selection, terms, scene }] = [this, this.player];
    const node = this.element.matches(":hover, :focus-visible") ? selection.hovered : null;
    if (this.step) painter?.paintMarks(this.overlay, this.step, selection, terms.drawn);
    tip.hidden = node === null;
    if (node === null || !painter) return;
    const [name, ...facts] = cellInWords(this.player, this.cells, node);
    put(tip, html("b", {}, name), ...facts.map((fact) => html("div", {}, fact)));
    const [{ geometry }, { x, y, width, height }] = [painter, painter.geometry.cell(node)];
    const near = Math.min(Math.max(this.pointer, x), x + width);
    const left = Math.max(Math.min(near + 10, geometry.width - tip.offsetWidth), 0);
    const fitsBelow = scene.graph || y + height + tip.offsetHeight < geometry.height;
    tip.style.translate = `${left}px ${fitsBelow ? y + height + 8 : y - tip.offsetHeight - 8}px`;
  }

  /**
   * Among thin cells, the pointer is after a search's hit, or else the one with the widest gap.
   * @param {MouseEvent} event
   */
  termAt({ clientX, clientY }) {
    // A click's place comes in whole pixels, and a move's does not. Both must find the same cell.
    const { left, top } = this.element.getBoundingClientRect();
    const [offsetX, offsetY] = [Math.floor(clientX) - left, Math.floor(clientY) - top];
    const [geometry, { cells }] = [this.painter?.geometry, this];
    if (!geometry || offsetX < geometry.gutter) return null;
    const row = geometry.rows[geometry.rowAt(offsetY)] ?? [];
    const near = row.filter(({ x, width }) => x < offsetX + SNAP && x + width > offsetX - SNAP);
    const under = near.find(({ x, width }) => x <= offsetX && offsetX <= x + width + 1 && width > SNAP);
    const hits = new Set(this.player.selection.hits);
    /** @type {(cell: { node: number, width: number }) => number} */
    const pull = ({ node, width }) =>
      Number(hits.has(node)) + cells.gap[node] + (width <= SNAP ? cells.score[node] / 100 : 0);
    return (under ?? near.sort((a, b) => pull(b) - pull(a))[0])?.node ?? null;
  }

  /**
   * A click selects a term, and a double click spreads its branch. If that is spread already, it goes back out.
   * @param {MouseEvent} event
   */
  click(event) {
    const [{ branch }, { selection }] = [this, this.player];
    this.player.takeFocus(); // so that the arrows go on stepping
    if (event.detail < 2) selection.choose(this.termAt(event));
    else if (selection.node === null || selection.node === branch.node) branch.zoom(-1);
    else branch.go(selection.node);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const [{ icicle }, { selection }] = [this.branch, this.player];
    const node = selection.onMap ?? 0;
    const action = {
      Enter: () => selection.choose(node),
      ArrowUp: () => this.walk(icicle.holderOf(node)),
      ArrowDown: () => this.walk(icicle.under(node)),
      ArrowLeft: () => this.walk(icicle.beside(node, -1)),
      ArrowRight: () => this.walk(icicle.beside(node, 1)),
    }[event.key];
    if (!action || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  /** @param {number | null} node The keyboard's new place. */
  walk(node) {
    if (node === null) return;
    this.branch.reveal(node);
    this.player.selection.hover(node);
    this.player.spoken.textContent = cellInWords(this.player, this.cells, node).join(". ");
  }
}

// @ts-check
// Pan and zoom, shared by all the graphs of a player.

/** @import { PlayerOptions, Scene, Size } from "./types.js" */
/** @import { Graph } from "./graph.js" */

export const DRAG_START = 4; // pixels; anything less is a click
const FAR = 0.45; // below this scale, detail and motion cost time and show nothing

/**
 * How much a turn of the wheel zooms, or nothing if it is left to scroll the page. A pinch arrives as Ctrl + wheel.
 * @type {(event: WheelEvent, wheelIsFree: boolean) => number | null}
 */
export function wheelFactor(event, wheelIsFree) {
  if (!(event.ctrlKey || event.metaKey || wheelIsFree)) return null;
  event.preventDefault();
  return Math.exp(-Math.min(Math.max(event.deltaY * (event.deltaMode ? 16 : 1), -30), 30) / 150);
}

export class View {
  /** @type {SVGSVGElement[]} */
  canvases = [];
  /** @type {Map<number, number[]>} */
  pointers = new Map();
  fitted = true;
  dragged = false;
  x = 0;
  y = 0;
  scale = 1;
  least = 0;
  largest = 1;
  size = { width: 1, height: 1 };
  resizes = new ResizeObserver(() => {
    if (this.fitted) this.fit();
    const { width, height } = this.room;
    if (width) this.onRoom({ width: width + this.names / this.canvases.length, height });
  });

  /**
   * @param {HTMLElement} stage
   * @param {() => boolean} wheelIsFree Whether there is no page around the player for the wheel to scroll.
   * @param {(room: Size) => void} onRoom
   */
  constructor(stage, wheelIsFree, onRoom) {
    this.stage = stage;
    this.wheelIsFree = wheelIsFree;
    this.onRoom = onRoom;
  }

  /**
   * A picture that must stay `legible` is not shrunk to fit. It shows its top, or the term that is its `anchor`.
   * @param {Graph[]} graphs
   * @param {Scene} scene
   * @param {boolean} keep The zoom.
   * @param {PlayerOptions} options
   * @param {SVGGElement} [anchor]
   */
  attach(graphs, { graph, style }, keep, { legible, grows }, anchor) {
    const canvases = graphs.map(({ canvas }) => canvas);
    this.canvases = canvases;
    this.anchor = anchor;
    this.resizes.disconnect();
    // Panels on the scale share one column of names, which takes its part of the width before they divide the rest.
    const share = graph ? graph.shared / (graph.shared + graphs.length * graph.size.width) : 0;
    this.stage.style.setProperty("--names", `${100 * share}cqw`);
    const tallest = grows && graph?.isScale ? graph.size.height * style.zoom.legible : 0;
    this.stage.parentElement?.style.setProperty("--picture", `${tallest}px`);
    if (!graph) return;
    this.size = graph.size;
    this.largest = style.zoom.largest;
    if (!keep) this.least = legible ? style.zoom.legible : 0;
    this.resizes.observe(canvases[0]);
    for (const canvas of canvases) {
      canvas.addEventListener("pointerdown", (event) => this.press(event));
      canvas.addEventListener("pointermove", (event) => this.drag(event, canvas));
      for (const end of /** @type {const} */ (["pointerup", "pointercancel", "pointerleave"])) {
        canvas.addEventListener(end, (event) => this.pointers.delete(event.pointerId));
      }
      canvas.addEventListener("wheel", (event) => this.wheel(event, canvas), { passive: false });
    }
    if (keep && !this.fitted) this.apply();
    else this.fit();
  }

  get room() {
    return this.canvases[0].getBoundingClientRect();
  }

  /** The width of the shared names, in pixels. */
  get names() {
    return Number.parseFloat(getComputedStyle(this.stage).paddingLeft);
  }

  fit() {
    const { width, height } = this.room;
    if (!width || !height) return;
    const fitting = Math.min(
      width / this.size.width,
      height / this.size.height,
      this.largest * Math.max(1, height / 560),
    );
    this.scale = Math.max(fitting, this.least);
    const corner = this.anchor?.transform.baseVal.getItem(0).matrix ?? { e: this.size.width / 2, f: 0 };
    /** @type {(room: number, size: number, wanted: number) => number} */
    const place = (room, size, wanted) =>
      size <= room ? (room - size) / 2 : Math.min(Math.max(room / 2 - wanted * this.scale, room - size), 0);
    this.x = place(width, this.size.width * this.scale, corner.e);
    this.y = place(height, this.size.height * this.scale, corner.f);
    this.fitted = true;
    this.apply();
  }

  fitWhole() {
    this.least = 0;
    this.fit();
  }

  /** @param {number} factor */
  zoom(factor, x = this.room.width / 2, y = this.room.height / 2) {
    const change = Math.min(Math.max(this.scale * factor, 0.01), 6) / this.scale;
    this.scale *= change;
    this.pan((x - this.x) * (1 - change), (y - this.y) * (1 - change));
  }

  /** @type {(x: number, y: number) => void} */
  pan(x, y) {
    this.x += x;
    this.y += y;
    this.fitted = false;
    this.apply();
  }

  /** @param {Element} element Of the first canvas. It is brought to the middle, if it is out of sight. */
  reveal(element) {
    const [box, room] = [element.getBoundingClientRect(), this.room];
    const inside = box.right > room.left && box.left < room.right && box.bottom > room.top && box.top < room.bottom;
    if (inside || !room.width) return;
    this.pan((room.left + room.right - box.left - box.right) / 2, (room.top + room.bottom - box.top - box.bottom) / 2);
  }

  apply() {
    const transform = `translate(${this.x.toFixed(1)} ${this.y.toFixed(1)}) scale(${this.scale.toFixed(4)})`;
    for (const canvas of this.canvases) {
      canvas.querySelector(".graph")?.setAttribute("transform", transform);
      canvas.classList.toggle("far", this.scale < FAR);
    }
  }

  /** @param {PointerEvent} event */
  press(event) {
    this.dragged = false;
    if (event.button === 0) this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
  }

  /** @type {(event: PointerEvent, canvas: SVGSVGElement) => void} */
  drag(event, canvas) {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const [x, y] = [event.clientX - from[0], event.clientY - from[1]];
    if (!this.dragged && Math.hypot(x, y) < DRAG_START) return;
    this.dragged = true;
    canvas.setPointerCapture(event.pointerId);
    const other = [...this.pointers.values()].find((point) => point !== from);
    if (other) {
      const [gapX, gapY] = [from[0] - other[0], from[1] - other[1]];
      const room = canvas.getBoundingClientRect();
      this.zoom(
        Math.hypot(gapX + x, gapY + y) / (Math.hypot(gapX, gapY) || 1),
        other[0] - room.left,
        other[1] - room.top,
      );
    } else {
      this.pan(x, y);
    }
    this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
  }

  /** @type {(event: WheelEvent, canvas: SVGSVGElement) => void} */
  wheel(event, canvas) {
    const factor = wheelFactor(event, this.wheelIsFree());
    const room = canvas.getBoundingClientRect();
    if (factor) this.zoom(factor, event.clientX - room.left, event.clientY - room.top);
  }
}

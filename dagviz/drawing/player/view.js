// Pan and zoom, shared by all the canvases of a player.

const DRAG_START = 4; // pixels; anything less is a click
const LEGIBLE = 0.45; // below this scale, detail and motion cost time and show nothing

export class View {
  canvases = [];
  pointers = new Map();
  fitted = true;
  dragged = false;
  x = 0;
  y = 0;
  scale = 1;
  resizes = new ResizeObserver(() => this.fitted && this.fit());

  /** `wheelIsFree` says whether there is no page around the player for the wheel to scroll. */
  constructor(wheelIsFree) {
    this.wheelIsFree = wheelIsFree;
  }

  attach(canvases, [width, height, largest], keep) {
    Object.assign(this, { canvases, width, height, largest });
    this.resizes.disconnect();
    this.resizes.observe(canvases[0]);
    for (const canvas of canvases) {
      canvas.addEventListener("pointerdown", (event) => this.press(event));
      canvas.addEventListener("pointermove", (event) => this.drag(event, canvas));
      for (const end of ["pointerup", "pointercancel", "pointerleave"]) {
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

  fit() {
    const { width, height } = this.room;
    if (!width || !height) return;
    this.scale = Math.min(width / this.width, height / this.height, this.largest * Math.max(1, height / 560));
    this.x = (width - this.width * this.scale) / 2;
    this.y = (height - this.height * this.scale) / 2;
    this.fitted = true;
    this.apply();
  }

  zoom(factor, x = this.room.width / 2, y = this.room.height / 2) {
    const change = Math.min(Math.max(this.scale * factor, 0.01), 6) / this.scale;
    this.scale *= change;
    this.pan((x - this.x) * (1 - change), (y - this.y) * (1 - change));
  }

  pan(x, y) {
    this.x += x;
    this.y += y;
    this.fitted = false;
    this.apply();
  }

  /** Bring an element of the first canvas to its middle, if it is out of sight. */
  reveal(element) {
    const [box, room] = [element.getBoundingClientRect(), this.room];
    const inside = box.right > room.left && box.left < room.right && box.bottom > room.top && box.top < room.bottom;
    if (inside || this.fitted) return;
    this.pan((room.left + room.right - box.left - box.right) / 2, (room.top + room.bottom - box.top - box.bottom) / 2);
  }

  apply() {
    const transform = `translate(${this.x.toFixed(1)} ${this.y.toFixed(1)}) scale(${this.scale.toFixed(4)})`;
    for (const canvas of this.canvases) {
      canvas.querySelector(".graph").setAttribute("transform", transform);
      canvas.classList.toggle("far", this.scale < LEGIBLE);
    }
  }

  press(event) {
    this.dragged = false;
    if (event.button === 0) this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
  }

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

  wheel(event, canvas) {
    // A pinch on a touchpad arrives as Ctrl + wheel.
    if (!(event.ctrlKey || event.metaKey || this.wheelIsFree())) return;
    event.preventDefault();
    const room = canvas.getBoundingClientRect();
    const turn = Math.min(Math.max(event.deltaY * (event.deltaMode ? 16 : 1), -30), 30);
    this.zoom(Math.exp(-turn / 150), event.clientX - room.left, event.clientY - room.top);
  }
}

// @ts-check
// How large the graphs are drawn. The browser scrolls them, and all the graphs of a player keep to the same place.

/** @import { Player } from "./player.js" */

const MOST_ZOOM = 6;

export class Viewport {
  scale = 1;
  corner = { x: 0, y: 0 }; // of the graph, within what is scrolled
  /** @type {number | null} The scale that the user has asked for. At 0, the whole graph fits. */
  wanted = null;
  resizes = new ResizeObserver(() => {
    this.fit();
    const { width, height } = this.room;
    if (width) this.player.host.onRoom?.({ width: width + this.names / this.canvases.length, height });
  });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  get canvases() {
    return this.player.graphs.map(({ canvas }) => canvas);
  }

  /** That of the last graph, which does not hold the shared names. */
  get room() {
    return this.canvases.at(-1)?.getBoundingClientRect() ?? new DOMRect();
  }

  /** The width of the shared names, in pixels. */
  get names() {
    return Number.parseFloat(getComputedStyle(this.player.stage).paddingLeft);
  }

  /** @param {number[] | null} kept Where the last graphs were scrolled to, if the new ones have the same layout. */
  attach(kept) {
    const { stage, root, options, scene, terms } = this.player;
    const [{ canvases }, { graph }] = [this, scene];
    // Panels on the scale share one column of names, which takes its part of the width before they divide the rest.
    const share = graph ? graph.shared / (graph.shared + canvases.length * graph.size.width) : 0;
    const tallest = options.grows && graph?.isScale ? graph.size.height * scene.style.zoom.legible : 0;
    stage.style.setProperty("--names", `${100 * share}cqw`);
    root.style.setProperty("--picture", `${tallest}px`);
    this.resizes.disconnect();
    for (const canvas of canvases) {
      this.resizes.observe(canvas, { box: "border-box" });
      canvas.onscroll = () => this.scrollTo(canvas.scrollLeft, canvas.scrollTop);
      canvas.onwheel = (event) => this.wheel(event);
    }
    if (!kept) this.wanted = null;
    this.fit();
    if (kept) return this.scrollTo(kept[0], kept[1]);
    if (graph) this.scrollTo((canvases[0].scrollWidth - canvases[0].clientWidth) * (graph.isScale ? 0 : 0.5), 0);
    this.reveal(terms.node(options.anchor));
  }

  /** A picture that must stay legible is not shrunk to fit, unless the user asks for that. */
  fit() {
    const [{ width, height }, { names }, { scene, options, graphs }] = [this.room, this, this.player];
    if (!scene.graph || !width) return;
    const [{ size, shared }, { legible, largest }] = [scene.graph, scene.style.zoom];
    const fitting = Math.min(width / size.width, height / size.height, largest * Math.max(1, height / 560));
    this.scale = Math.max(fitting, this.wanted ?? (options.legible ? legible : 0));
    const overhang = Math.max(shared * this.scale - names, 0); // of the names, beyond their column
    const drawn = { width: size.width * this.scale + overhang, height: size.height * this.scale };
    const x = Math.max(width - drawn.width, 0) / 2 + overhang;
    const y = Math.max(height - drawn.height, 0) / 2;
    this.corner = { x, y };
    for (const { root, picture } of graphs) {
      picture.style.width = `${Math.floor(drawn.width)}px`;
      picture.style.height = `${Math.floor(drawn.height)}px`;
      root.setAttribute("transform", `translate(${x} ${y}) scale(${this.scale})`);
    }
  }

  /** @param {number} steps In, or out if negative. 0 shows the whole graph. */
  zoom(steps) {
    const [{ width, height }, { scrollLeft, scrollTop }, { corner, scale }] = [this.room, this.canvases[0], this];
    const [x, y] = [(scrollLeft + width / 2 - corner.x) / scale, (scrollTop + height / 2 - corner.y) / scale];
    this.wanted = steps && Math.min(scale * 1.3 ** steps, MOST_ZOOM);
    this.fit();
    // What was in the middle stays there.
    this.scrollTo(this.corner.x + x * this.scale - width / 2, this.corner.y + y * this.scale - height / 2);
  }

  /** @param {WheelEvent} event A pinch on a touchpad arrives as Ctrl + wheel. */
  wheel(event) {
    if (!(event.ctrlKey || event.metaKey) || !event.deltaY) return;
    event.preventDefault();
    this.zoom(Math.min(Math.max(-event.deltaY / 40, -1), 1));
  }

  /** @type {(left: number, top: number) => void} */
  scrollTo(left, top) {
    for (const canvas of this.canvases) {
      if (canvas.scrollLeft !== left || canvas.scrollTop !== top) canvas.scrollTo(left, top);
    }
  }

  /** @param {number | null} node Its box is brought to the middle, if that is out of sight. */
  reveal(node) {
    const graph = this.player.graphs.at(-1);
    const [box, room] = [graph?.boxOf(node)?.getBoundingClientRect(), this.room];
    if (!box || (box.right > room.left && box.left < room.right && box.bottom > room.top && box.top < room.bottom))
      return;
    graph?.canvas.scrollBy(box.x - room.x + (box.width - room.width) / 2, box.y - room.y - room.height / 2);
  }
}

// @ts-check
// Looking terms up in a scene.

/** @import { Scene } from "./types.js" */

export class Terms {
  /** @param {Scene} scene */
  constructor({ names, map, graph, style }) {
    this.ids = names.ids;
    this.names = names.names;
    this.addedRoot = style.addedRoot;
    this.mapped = Boolean(map);
    this.drawn = new Set(graph?.nodes);
  }

  /** @param {number} node */
  name(node) {
    return this.names[node] ?? this.addedRoot;
  }

  /** @param {number | null} node */
  id(node) {
    return node === null ? null : (this.ids[node] ?? this.addedRoot);
  }

  /**
   * Whether a term has a place on the map or in the graph.
   * @param {number} node
   */
  shown(node) {
    return (this.mapped && node >= 0) || this.drawn.has(node);
  }

  /**
   * Return the shown term with this id, or null.
   * @param {string | null | undefined} id
   */
  node(id) {
    if (!id) return null;
    const node = this.ids.indexOf(id);
    return (node >= 0 || id === this.addedRoot) && this.shown(node) ? node : null;
  }
}

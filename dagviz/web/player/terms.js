// Looking terms up in a scene. A term goes by its node, which is −1 for an added root.

export class Terms {
  constructor({ terms, map, graph }) {
    Object.assign(this, terms, { mapped: Boolean(map), drawn: new Set(graph?.nodes) });
  }

  name(node) {
    return this.names[node]?.[0];
  }

  id(node) {
    return this.names[node]?.[1];
  }

  /** Whether a term has a place on the map or in the graph. */
  shown(node) {
    return (this.mapped && node >= 0) || this.drawn.has(node);
  }

  /** The shown term with this id, or null. */
  node(id) {
    return id ? (this.where(([, other]) => other === id)[0] ?? null) : null;
  }

  /** Those on the map with these words in their name or id, and `also`. With nothing to look for, null. */
  matching(text, also = []) {
    const words = (text ?? "").trim().toLowerCase();
    if (!words || !this.mapped) return null;
    const named = this.where((both) => both.some((part) => part.toLowerCase().includes(words)));
    return [...new Set([...named, ...also])].filter((node) => node >= 0);
  }

  where(test) {
    return Object.keys(this.names)
      .map(Number)
      .filter((node) => test(this.names[node]) && this.shown(node));
  }
}

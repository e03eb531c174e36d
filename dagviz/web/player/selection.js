// @ts-check
// The terms that the user has singled out in all panels: by a click, under the pointer, or by a search.

/** @import { Explanations } from "./types.js" */
/** @import { Player } from "./player.js" */

export class Selection {
  /** @type {number | null} */
  node = null;
  /** @type {number | null} On the map, this is also the keyboard's place. */
  hovered = null;
  /** @type {number[] | null} The terms that match a search. */
  hits = null;
  /** @type {Explanations | null} Of the scene that is shown. */
  explanations = null;
  isExplaining = false; // the notes show the selected term, until the next step takes them back

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  /** The term that the notes are about, if any. */
  get explained() {
    return this.isExplaining ? this.node : null;
  }

  /** The hovered or else the selected term, if it has a cell. An added root has none. */
  get onMap() {
    const node = this.hovered ?? this.node;
    return node !== null && node >= 0 ? node : null;
  }

  /** @param {number | null} node The user's choice, which the host is told of. */
  choose(node) {
    const { quiz, host, terms, playback } = this.player;
    if (quiz.isAsking) return;
    if (node !== this.node) host.send({ term: terms.id(node) });
    if (node !== null) playback.pause();
    this.show(node);
  }

  /** @param {number | null} node */
  show(node) {
    this.node = node;
    this.isExplaining = true;
    this.player.showNotes();
    this.player.viewport.reveal(node);
    if (node !== null && node >= 0) this.player.branch?.reveal(node);
  }

  /** @param {number | null} node */
  hover(node) {
    if (node !== this.hovered) this.player.host.onHover?.(node);
    this.hovered = node;
    for (const panel of this.player.panels) panel.showSelection();
  }

  /** @param {number[] | null} hits */
  mark(hits) {
    this.hits = hits;
    this.player.toolbar.show();
    for (const panel of this.player.panels) panel.showSelection();
  }
}

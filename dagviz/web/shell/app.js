// @ts-check
// The app's components. Streamlit calls `mount` whenever Python has sent one of them new data.

/** @import { Component } from "./types.js" */

import { GafForm } from "../calls/gaf.js";
import { FindBox } from "../controls/find.js";
import { LinkControl } from "../controls/link.js";
import { Table } from "../controls/table.js";
import { TargetBox } from "../controls/target.js";
import { VariantControls } from "../controls/variants.js";
import { Course } from "../course/course.js";
import { CallsOnPage } from "./calls.js";
import { frame, onRun } from "./frame.js";
import { PlayerOnPage } from "./player.js";
import { fetchText } from "./requests.js";

export { inbox } from "./frame.js";

/**
 * A component is made once for its place on the page, and loads each run's data. The signal is aborted when it leaves the page.
 * @typedef {object & { load?(data: any): void }} Mounted
 * @typedef {new (parent: ShadowRoot, signal: AbortSignal, data: any) => Mounted} Kind
 */

/** @param {string[]} names */
async function styleSheet(...names) {
  const texts = await Promise.all(names.map((name) => fetchText(new URL(`../${name}.css`, import.meta.url).href)));
  return new CSSStyleSheet().replace(texts.join(""));
}

const [base, player, calls, controls, course] = await Promise.all([
  styleSheet("colours", "base"),
  styleSheet("player/picture", "player/player", "player/graph", "player/map", "player/notes"),
  styleSheet("calls/calls", "calls/gaf"),
  styleSheet("controls/controls"),
  styleSheet("course/course"),
]);

/** @type {Record<string, { Kind: Kind, sheets: CSSStyleSheet[] }>} */
const KINDS = {
  player: { Kind: PlayerOnPage, sheets: [player] },
  calls: { Kind: CallsOnPage, sheets: [controls, calls] },
  gaf: { Kind: GafForm, sheets: [controls, calls] },
  variants: { Kind: VariantControls, sheets: [controls] },
  control: { Kind: LinkControl, sheets: [controls] },
  course: { Kind: Course, sheets: [player, controls, course] },
  target: { Kind: TargetBox, sheets: [controls] },
  find: { Kind: FindBox, sheets: [controls] },
  table: { Kind: Table, sheets: [controls] },
};
/** @type {WeakMap<ShadowRoot, { mounted: Mounted, leaving: AbortController }>} */
const places = new WeakMap();

/** @param {Component<any>} component */
export function mount(component) {
  const { data, parentElement: parent } = component;
  if (data.mount === "frame") return onRun(data);
  if (!parent.isConnected) return;
  const place = places.get(parent) ?? start(parent, KINDS[data.mount], data);
  place.mounted.load?.(data);
  // Streamlit also calls this for data that newer data has overtaken.
  return () => parent.isConnected || place.leaving.abort();
}

/**
 * @param {ShadowRoot} parent
 * @param {(typeof KINDS)[string]} kind
 * @param {unknown} data
 */
function start(parent, { Kind, sheets }, data) {
  const leaving = new AbortController();
  parent.adoptedStyleSheets = [base, ...sheets];
  const place = { mounted: new Kind(parent, leaving.signal, data), leaving };
  places.set(parent, place);
  return place;
}

// Tests and benchmarks wait on this.
Object.assign(globalThis, { dagvizFrame: frame });

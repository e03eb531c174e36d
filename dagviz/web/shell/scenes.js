// @ts-check
// Fetching a stage's scenes and explanations, and fetching the likely next scenes ahead.

/** @import { Choice, Explanations, PlayerData, Scene } from "../types.js" */

import { typed } from "../controls/variant.js";
import { readScene } from "../player/scene.js";
import { choices } from "./choice.js";
import { fetchOnce, fetchText, forget, isFetching, pause } from "./requests.js";
import { wire } from "./wire.js";

const QUIET = 150; // milliseconds between looks at whether the page has nothing more urgent to do
const LATER = 1000; // milliseconds until a busy server is asked again

/** A stage with a choice of methods, which together decide a scene. */
export class SceneAddress {
  /**
   * @param {PlayerData} data
   * @param {Choice | null} choice
   * @param {string[]} laidOutFor While a slider is dragged, the graph keeps the boxes of these variants.
   * @param {number | null} only One step is worked out much sooner than all.
   */
  constructor({ tab, stage, isExample }, choice, laidOutFor = [], only = null) {
    this.path = `${tab}/${stage}`;
    this.isExample = isExample;
    const variants = (choice?.variants ?? []).map((text) => ["variant", typed(text)]);
    const missing = choice ? [["missing", choice.missing]] : [];
    const kept = laidOutFor.map((text) => ["laid_out_for", text]);
    this.query = new URLSearchParams([...variants, ...missing, ...kept]);
    this.index = `./tab/${this.path}/scene?${this.query}${only === null ? "" : `&only=${only}`}`;
  }

  /**
   * Return the data that Python will send after a change of target or term, without waiting for its run.
   * @param {URLSearchParams} change
   * @param {AbortSignal} signal
   * @returns {Promise<Partial<PlayerData>>}
   */
  async next(change, signal) {
    return JSON.parse(await fetchText(`./tab/${this.path}/next?${this.query}&${change}`, { signal }));
  }

  /**
   * @param {AbortSignal} signal
   * @param {RequestPriority} priority
   * @returns {Promise<Scene>}
   */
  async scene(signal, priority = "high") {
    /** @type {RequestInit} Once a project is deleted, nothing of it should be left on the browser's disk either. */
    const options = { signal, priority, cache: this.isExample ? "default" : "no-store" };
    try {
      const index = await fetchOnce(this.index, options);
      return await readScene(index, (name, decode) => fetchOnce(`./part/${name}`, { ...options, decode }));
    } catch (error) {
      // The server may have dropped a part. It makes that again when it is next asked for the index.
      if (!signal.aborted) forget(this.index);
      throw error;
    }
  }

  /**
   * @param {number} node
   * @param {AbortSignal} signal
   * @returns {Promise<Explanations>}
   */
  explanation(node, signal) {
    return fetchOnce(`./tab/${this.path}/explanation?${this.query}&node=${node}`, { signal });
  }
}

/**
 * Fetch the scenes that are one click away, one at a time, once the page is idle.
 * @param {PlayerData} data
 * @param {boolean} withParts Without them it fetches a kilobyte each, and still gets the server to make the parts.
 * @param {AbortSignal} signal
 */
export async function fetchAhead(data, withParts, signal) {
  do await pause(QUIET);
  while (!signal.aborted && (isFetching() || wire.unacknowledged.length));
  for (const address of choices.likely.map((choice) => new SceneAddress(data, choice))) {
    try {
      while (!signal.aborted && !(await fetchOnce(address.index, { signal, priority: "low", suffix: "&ahead" }))) {
        await pause(LATER);
      }
      if (withParts && !signal.aborted) await address.scene(signal, "low");
    } catch {} // the click that needs this scene will ask again, and show what fails
  }
}

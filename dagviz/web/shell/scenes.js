// @ts-check
// Fetching a link's scene, and fetching the likely next scenes ahead.

/** @import { Change, SceneAnswer } from "./types.js" */

import { readScene } from "../player/scene.js";
import { address } from "./address.js";
import { choices } from "./choice.js";
import { fetchOnce, forget, host, pause } from "./requests.js";

const QUIET = 150; // milliseconds between looks at whether the page has nothing more urgent to do
const LATER = 1000; // milliseconds until a busy server is asked again
const RESTED = 50; // milliseconds after which a pointer is taken to aim at what it is on

/**
 * Without a step, Compare opens on the result, which is −1, and every other page on the first step.
 * @param {typeof address.link} link
 */
export function stepOf(link) {
  return Math.max(Number(link.get("step") ?? (link.page === "compare" ? -1 : 0)), -1) || 0;
}

/**
 * One step is worked out much sooner than all. The server takes any step past the end for the last.
 * @param {string} route
 * @param {number} step
 */
export function oneStepOf(route, step) {
  return `${route}&one_step=${step < 0 ? 1e6 : step}`;
}

/**
 * @param {string} route
 * @param {AbortSignal} signal
 * @param {RequestPriority} priority
 */
export async function fetchScene(route, signal, priority = "high") {
  try {
    /** @type {SceneAnswer} */
    const answer = await fetchOnce(route, { signal, priority });
    /** @type {RequestInit} Once a project is deleted, nothing of it should be left on the browser's disk either. */
    const options = { signal, priority, cache: answer.options.isExample ? "default" : "no-store" };
    const scene = await readScene(answer.index, (name, decode) => fetchOnce(`./part/${name}`, { ...options, decode }));
    return { ...answer, scene };
  } catch (error) {
    // The server may have dropped a part. It makes that again when it is next asked for the index.
    if (!signal.aborted) forget(route);
    throw error;
  }
}

/**
 * Fetch the scenes that are one click away, one at a time, once the page is idle.
 * @param {boolean} withParts Without them it fetches a kilobyte each, and still gets the server to make the parts.
 * @param {AbortSignal} signal
 */
export async function fetchAhead(withParts, signal) {
  do await pause(QUIET);
  while (!signal.aborted && host.isBusy());
  for (const route of choices.likely.map((change) => address.route("scene", {}, address.link.with(change).link))) {
    try {
      while (!signal.aborted && !(await fetchOnce(route, { signal, priority: "low", suffix: "&ahead" }))) {
        await pause(LATER);
      }
      if (withParts && !signal.aborted) await fetchScene(route, signal, "low");
    } catch {} // the click that needs this scene will ask again, and show what fails
  }
}

let [aiming, aimedAt] = [0, ""];

/**
 * Fetch the scene that a click would show, if the pointer rests where it is. Null says that it has moved on.
 * @param {Change | null} change
 */
export function fetchIfRested(change) {
  clearTimeout(aiming);
  if (!change) return;
  const { link, changed } = address.link.with(change);
  const route = address.route("scene", {}, link);
  const first = changed.has("target") ? oneStepOf(route, stepOf(link)) : route;
  aiming = setTimeout(() => {
    if (first !== aimedAt) fetchScene(first, AbortSignal.timeout(10 * LATER)).catch(() => {});
    aimedAt = first;
  }, RESTED);
}

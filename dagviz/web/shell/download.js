// @ts-check
// Files come by plain HTTP, so no later click, and no reload, can cancel one.

import { html } from "../dom.js";
import { address } from "./address.js";
import { outbox } from "./outbox.js";
import { fetchJson, Latest, Refusal } from "./requests.js";

/** @param {string} route */
const start = (route) => html("a", { href: route, download: "" }).click();

/**
 * A page is not told how its download went. So a second, small request asks whether the file can be had. If that
 * fails, the failure is shown, and the download starts again once the server answers.
 * @param {string} route
 */
export function download(route) {
  start(route);
  check(route, true);
}

/**
 * Download a file that must hold all that the user has done up to now, and that may be refused for what it lacks.
 * @param {string} route
 */
export function downloadSaved(route) {
  check(route, false);
}

/**
 * @param {string} route
 * @param {boolean} isUnderWay
 */
function check(route, isUnderWay) {
  /** @param {unknown} error */
  const onFailure = (error) => {
    isUnderWay = error instanceof Refusal && error.isFinal;
    if (isUnderWay) return { notice: /** @type {Refusal} */ (error).message };
    throw error;
  };
  const ask = async () => {
    if (!isUnderWay) await outbox.saved();
    return fetchJson(`${route}&check`).catch(onFailure);
  };
  new Latest("the file").run(ask, ({ notice }) => {
    if (!isUnderWay) start(route);
    if (notice) address.change({ notice }, false);
  });
}

// @ts-check
// Files come by plain HTTP, so no later click, and no reload, can cancel one.

import { html } from "../dom.js";
import { fetchText, Latest, Refusal } from "./requests.js";

/**
 * A page is not told how its download went. So a second, small request asks whether the file can be had. If that
 * fails, the failure is shown, and the download starts again once the server answers.
 * @param {string} path
 */
export function download(path) {
  const address = `./file/${path}`;
  const start = () => html("a", { href: address, download: "" }).click();
  const check = new Latest("the file");
  let hasFailed = false;
  /** @param {unknown} error */
  const onFailure = (error) => {
    hasFailed = true;
    if (!(error instanceof Refusal) || ![400, 404].includes(error.status)) throw error;
    // Asking again will not help, so the notice stays only until the user goes on.
    for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, () => check.cancel(), { once: true });
    throw error.status === 400 ? error : new Refusal(400, `${error.message} Please click its button again.`);
  };
  start();
  check.run(
    (signal) => fetchText(`${address}${path.includes("?") ? "&" : "?"}check`, { signal }).catch(onFailure),
    () => hasFailed && start(),
  );
}

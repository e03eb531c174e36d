// @ts-check
// A target's top calls, and how far its review has come. Each takes a correction, so ask only for those in view.

/** @import { Summary } from "../calls/types.js" */
/** @import { Latest } from "../shell/requests.js" */

import { address } from "../shell/address.js";
import { fetchJson } from "../shell/requests.js";

/**
 * @param {Latest} requests
 * @param {string[]} targets The server answers for the first 20.
 * @param {(summary: Summary, place: number) => void} show
 */
export function fetchSummaries(requests, targets, show) {
  const route = `${address.route("summaries")}&${new URLSearchParams(targets.map((target) => ["for", target]))}`;
  requests.run(
    (signal) => fetchJson(route, { signal }),
    (summaries) => summaries.forEach(show),
  );
}

// @ts-check
// Asking the server over HTTP. A late answer never replaces a newer one, and a failure is shown and tried again.

import { html, put } from "../dom.js";
import { wire } from "./wire.js";

const PATIENCE = 30_000; // milliseconds until a request that has not been answered is made again
const CACHE_LIMIT = 60e6; // bytes of JSON

export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} cause
   */
  constructor(status, cause) {
    super(cause);
    this.status = status;
  }
}

/**
 * @param {string} address
 * @param {RequestInit} options
 */
export async function fetchText(address, { signal, ...options } = {}) {
  const signals = [AbortSignal.timeout(PATIENCE), ...(signal ? [signal] : [])];
  const response = await fetch(address, { ...options, signal: AbortSignal.any(signals) });
  if (response.ok) return response.text();
  const isOurs = response.headers.get("content-type")?.startsWith("text/plain"); // a proxy would send a page
  throw new Refusal(response.status, isOurs ? await response.text() : `The server answered ${response.status}.`);
}

/** @type {Map<string, { value: any, size: number }>} The least recently used comes first. */
const cache = new Map();
let cached = 0;

/** @param {string} address */
export function forget(address) {
  cached -= cache.get(address)?.size ?? 0;
  cache.delete(address);
}

/**
 * Return the JSON at an address whose answer never changes. An answer of null is not kept.
 * @param {string} address
 * @param {RequestInit & { suffix?: string, decode?: (data: any) => unknown }} options The suffix is added to the
 *   request, but does not change the answer.
 */
export async function fetchOnce(address, { suffix = "", decode = (data) => data, ...options }) {
  let entry = cache.get(address);
  if (!entry) {
    const text = await fetchText(address + suffix, options);
    entry = cache.get(address) ?? { value: decode(JSON.parse(text)), size: text.length };
    if (entry.value === null) return null;
  }
  forget(address);
  cache.set(address, entry);
  cached += entry.size;
  for (const oldest of cache.keys()) {
    if (cached <= CACHE_LIMIT) break;
    forget(oldest);
  }
  return entry.value;
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @type {Set<Latest>} */
const working = new Set();
/** @type {Map<Latest, string>} */
const troubles = new Map();
const notice = html("div", { class: "trouble", role: "alert" });

export function isFetching() {
  return working.size > 0;
}

/** One kind of request, of which only the latest counts. */
export class Latest {
  current = new AbortController();

  /**
   * @param {string} what Such as "the picture".
   * @param {AbortSignal} [leaving]
   */
  constructor(what, leaving) {
    this.what = what;
    leaving?.addEventListener("abort", () => this.cancel());
  }

  get isWorking() {
    return working.has(this);
  }

  cancel() {
    this.current.abort();
    working.delete(this);
    this.say(null);
  }

  /**
   * Call `ask` until it succeeds, and then `show` with its answer. Give up as soon as there is a newer request.
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} ask
   * @param {(answer: T) => void} show
   */
  async run(ask, show) {
    this.current.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    working.add(this);
    for (let attempt = 0; !signal.aborted; attempt++) {
      const [outcome] = await Promise.allSettled([ask(signal)]);
      if (signal.aborted) return;
      if (outcome.status === "fulfilled") {
        this.cancel();
        return show(outcome.value);
      }
      if (!this.report(outcome.reason)) return void working.delete(this);
      await pause(Math.min(250 * 2 ** attempt, 4000));
    }
  }

  /**
   * Show a failure, and return whether another attempt could succeed.
   * @param {Error} error
   */
  report(error) {
    const status = error instanceof Refusal ? error.status : 0;
    if (!status) console.error(error);
    if (status === 404 && !wire.unacknowledged.length) wire.post({ shown: true }); // a run offers the page's data again
    const cause = status ? error.message : "The server did not answer.";
    this.say(`dagviz could not load ${this.what}. ${cause}${status === 400 ? "" : " Trying again…"}`);
    return status !== 400;
  }

  /** @param {string | null} words */
  say(words) {
    if (troubles.get(this) === (words ?? undefined)) return;
    if (words) troubles.set(this, words);
    else troubles.delete(this);
    const lines = [...new Set(troubles.values())].map((each) => html("div", {}, each));
    if (lines.length) document.body.append(put(notice, lines));
    else notice.remove();
  }
}

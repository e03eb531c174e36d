// @ts-check
// Asking the server over HTTP. A late answer never replaces a newer one, and a failure is shown and tried again.

import { html, put } from "../dom.js";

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
    this.isFinal = status === 400 || status === 404; // asking again will not help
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

/** Whatever answers the routes. Where there is no server, site/start.js takes its place. */
export const host = { fetchText, isBusy: isFetching };

/**
 * @param {string} address
 * @param {RequestInit} [options]
 */
export async function fetchJson(address, options) {
  return JSON.parse(await host.fetchText(address, options));
}

/** @type {Map<string, { value: any, size: number }>} The least recently used comes first. */
const cache = new Map();
let cached = 0;

/** @param {string} address */
export function forget(address) {
  cached -= cache.get(address)?.size ?? 0;
  cache.delete(address);
}

/** Call this when the project has changed. The parts stay, since they are named by their content. */
export function forgetAnswers() {
  for (const address of cache.keys()) if (address.startsWith("./link/")) forget(address);
}

/**
 * Return the JSON at an address whose answer does not change. An answer of null is not kept.
 * @param {string} address
 * @param {RequestInit & { suffix?: string, decode?: (data: any) => unknown }} options The suffix is added to the
 *   request, but does not change the answer.
 */
export async function fetchOnce(address, { suffix = "", decode = (data) => data, ...options }) {
  let entry = cache.get(address);
  if (!entry) {
    const text = await host.fetchText(address + suffix, options);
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
/** @type {Map<object, string>} */
const troubles = new Map();
const notice = html("div", { class: "trouble", role: "alert" });

export function isFetching() {
  return working.size > 0;
}

/**
 * @param {object} whose
 * @param {string | null} words Null takes them away again.
 */
export function showTrouble(whose, words) {
  if (troubles.get(whose) === (words ?? undefined)) return;
  if (words) troubles.set(whose, words);
  else troubles.delete(whose);
  const lines = [...new Set(troubles.values())].map((each) => html("div", {}, each));
  if (lines.length) document.body.append(put(notice, lines));
  else notice.remove();
}

/** One kind of request, of which only the latest counts. */
export class Latest {
  current = new AbortController();

  /**
   * @param {string} what It is loading, such as "the picture". Without that, it is saving.
   * @param {AbortSignal} [leaving]
   * @param {boolean} isQuiet The page says why a link cannot be shown, so a refusal of it needs no notice of its own.
   */
  constructor(what, leaving, isQuiet = false) {
    this.failure = what ? `dagviz could not load ${what}.` : "Your last change is not saved yet.";
    this.isQuiet = isQuiet;
    leaving?.addEventListener("abort", () => this.cancel());
  }

  get isWorking() {
    return working.has(this);
  }

  cancel() {
    this.current.abort();
    working.delete(this);
    showTrouble(this, null);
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
    const [cause, isFinal] = error instanceof Refusal ? [error.message, error.isFinal] : ["The server did not answer."];
    if (!(error instanceof Refusal)) console.error(error);
    showTrouble(
      this,
      isFinal && this.isQuiet && error instanceof Refusal && error.status === 400
        ? null
        : `${this.failure} ${cause}${isFinal ? "" : " Trying again…"}`,
    );
    if (isFinal) addEventListener("pointerdown", () => this.isWorking || showTrouble(this, null), { once: true });
    return !isFinal;
  }
}

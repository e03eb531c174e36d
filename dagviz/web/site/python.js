// @ts-check
// Asking Python, which runs in a worker so that the page never waits for it.

import { html } from "../dom.js";
import { address } from "../shell/address.js";
import { forgetAnswers, Refusal } from "../shell/requests.js";

const STARTING = "Starting Python in your browser. The first visit loads about 20 MB.";
const FAILED =
  location.protocol === "file:"
    ? "A browser does not run Python for a page that is opened as a file. Open this site through a web server."
    : "Python could not start. Check the connection, and reload the page.";

export class Python {
  isReady = false;
  /** @type {Worker | undefined} */
  worker;
  count = 0; // of the requests
  /** @type {Map<number, (answer: [number, string]) => void>} */
  waiting = new Map();
  notice = html("div", { class: "trouble starting", role: "status" }, STARTING);

  /** @param {string} folder */
  constructor(folder) {
    this.folder = folder;
    /** @type {PromiseWithResolvers<Worker | null>} Null if it has failed. */
    this.started = Promise.withResolvers();
  }

  start() {
    try {
      this.worker ??= new Worker(`./${this.folder}/worker.js`, { type: "module" });
      this.worker.onerror = () => this.started.resolve(null);
      this.worker.onmessage = ({ data }) => this.take(data);
    } catch {
      this.started.resolve(null);
    }
  }

  /** @param {"ready" | "failed" | { id: number, answer: [number, string] }} message */
  take(message) {
    if (typeof message === "object") {
      this.waiting.get(message.id)?.(message.answer);
      this.waiting.delete(message.id);
      return;
    }
    this.isReady = message === "ready";
    this.started.resolve(this.isReady && this.worker ? this.worker : null);
    forgetAnswers();
    address.dispatchEvent(new Event("python"));
  }

  /** @param {string} route */
  async ask(route) {
    // Nobody waits for these, so they neither start Python nor complain if it is not there.
    const isAside = /\/completion\?|&ahead$/.test(route);
    if (!this.isReady && !isAside) {
      this.start();
      document.body.append(this.notice);
    }
    const worker = await this.started.promise;
    this.notice.remove();
    if (!worker && route.includes("/completion?")) return "null";
    if (!worker) throw new Refusal(404, FAILED);
    /** @type {[number, string]} */
    const [status, text] = await new Promise((resolve) => {
      this.waiting.set(++this.count, resolve);
      worker.postMessage({ id: this.count, route });
    });
    if (status !== 200) throw new Refusal(status, text);
    return text;
  }
}

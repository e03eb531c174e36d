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
  /** @type {PromiseWithResolvers<void>} It is also resolved if the start has failed. */
  started = Promise.withResolvers();
  notice = html("div", { class: "trouble starting", role: "status" }, STARTING);

  /** @param {string} folder */
  constructor(folder) {
    this.folder = folder;
  }

  start() {
    try {
      this.worker ??= new Worker(`./${this.folder}/worker.js`, { type: "module" });
      this.worker.onerror = () => this.started.resolve();
      this.worker.onmessage = ({ data }) => {
        this.isReady = data === "ready";
        this.started.resolve();
        forgetAnswers();
        address.dispatchEvent(new Event("python"));
      };
    } catch {
      this.started.resolve();
    }
  }

  /** @param {string} route */
  async ask(route) {
    // Nobody waits for these, so they neither start Python nor complain if it is not there.
    const isAside = /\/completion\?|&ahead$/.test(route);
    if (!this.isReady && !isAside) {
      this.start();
      document.body.append(this.notice);
    }
    await this.started.promise;
    this.notice.remove();
    if (!this.isReady && route.includes("/completion?")) return "null";
    if (!this.isReady) throw new Refusal(404, FAILED);
    const { port1, port2 } = new MessageChannel();
    this.worker?.postMessage(route, [port2]);
    /** @type {MessageEvent<[number, string]>} */
    const { data } = await new Promise((resolve) => Object.assign(port1, { onmessage: resolve }));
    port1.close();
    if (data[0] !== 200) throw new Refusal(...data);
    return data[1];
  }
}

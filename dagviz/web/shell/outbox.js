// @ts-check
// Verdicts, comments, GAF details and edits on their way to the store. They are posted in order, each until the
// server says that it is saved, even after a reload. One that arrives twice counts once.

/** @import { Message, Saved } from "./types.js" */

import { address } from "./address.js";
import { fetchJson, Latest, Refusal } from "./requests.js";

const KEPT = "dagviz unacknowledged"; // the key stays, so that what waits in a tab outlasts an upgrade

/** It announces each answer with the event "saved", and the last of them with "empty" too. */
class Outbox extends EventTarget {
  /** @type {Message[]} */
  waiting = [];
  count = 0; // of all that were posted
  /** @type {Saved["keeping"]} */
  keeping = "saved";
  requests = new Latest("");

  start() {
    try {
      for (const message of JSON.parse(sessionStorage.getItem(KEPT) ?? "[]")) this.post(message);
    } catch {} // storage may be refused
  }

  /** @param {Message} message */
  post(message) {
    this.count++;
    this.waiting.push(message);
    address.noteClick();
    this.keep();
    if (this.waiting.length === 1) this.send();
  }

  keep() {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify(this.waiting));
    } catch {}
  }

  send() {
    const route = `./save${address.visitor ? `?visitor=${address.visitor}` : ""}`;
    const headers = { "content-type": "application/json", "x-dagviz-origin": location.origin };
    /** @param {unknown} error */
    const refused = (error) => {
      if (error instanceof Refusal && error.status === 400) return { notice: error.message, keeping: this.keeping };
      throw new Refusal(503, error instanceof Refusal ? error.message : "The server did not answer.");
    };
    this.requests.run(
      () => fetchJson(route, { method: "POST", headers, body: JSON.stringify(this.waiting[0]) }).catch(refused),
      (/** @type {Saved} */ { notice, keeping }) => {
        this.waiting.shift();
        this.keep();
        this.keeping = keeping;
        address.notice = notice ?? address.notice;
        if (this.waiting.length) this.send();
        for (const news of ["saved", ...(this.waiting.length ? [] : ["empty"])]) this.dispatchEvent(new Event(news));
      },
    );
  }

  /** Wait until all is saved, and return how many changes there have been. */
  async saved() {
    while (this.waiting.length) await new Promise((done) => this.addEventListener("empty", done, { once: true }));
    return this.count;
  }
}

export const outbox = new Outbox();

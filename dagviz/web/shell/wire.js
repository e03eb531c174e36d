// @ts-check
// The one way from the browser's scripts to the tab's state. Messages are numbered, and sent until Python acknowledges
// them, since Streamlit may merge or drop what it is asked to send only once.

/** @import { Message } from "../types.js" */

const KEPT = "dagviz unacknowledged";
const LONGEST_WAIT = 500; // milliseconds for which a click's own answer may delay its message

/** It also tells the page's components of each other, with the events "step", "choice" and "search". */
class Wire extends EventTarget {
  posted = 0;
  /** @type {Message[]} */
  unacknowledged = [];
  /** @type {Set<Promise<unknown>>} Nothing is sent until these have settled. */
  holds = new Set();
  /** @type {((messages: Message[]) => void) | null} Set by the inbox. */
  send = null;
  /** @type {string | null} Python's name for this tab. */
  tab = null;
  /** @type {{ stage: string, stepRequest?: string, step: number } | null} Where the player is. */
  playing = null;

  /** @param {Record<string, unknown>} message */
  post(message) {
    this.unacknowledged.push({ ...message, number: ++this.posted });
    this.keep();
    queueMicrotask(() => this.flush()); // by then, the rest of this click may have asked for a hold
    return this.posted;
  }

  /** @param {Promise<unknown>} work */
  holdUntil(work) {
    this.holds.add(work);
    work.finally(() => {
      this.holds.delete(work);
      this.flush();
    });
  }

  /**
   * A message starts a Streamlit run, which would compete with a click's own answer. So the answer is painted first.
   * @param {Promise<unknown>} answer
   */
  holdUntilPainted(answer) {
    const painted = answer.then(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    this.holdUntil(Promise.race([painted, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT))]));
  }

  /** After a reload, the browser resends the lasting messages that the server has not acknowledged. */
  keep() {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify(this.unacknowledged.filter((message) => message.lasting)));
    } catch {} // storage may be refused
  }

  recall() {
    try {
      for (const message of JSON.parse(sessionStorage.getItem(KEPT) ?? "[]")) this.post(message);
    } catch {}
    return this;
  }

  flush() {
    if (this.unacknowledged.length && !this.holds.size) this.send?.(this.unacknowledged);
  }

  /** @param {number} number */
  acknowledged(number) {
    this.unacknowledged = this.unacknowledged.filter((message) => message.number > number);
    this.keep();
  }

  /** @param {"step" | "choice" | "search"} news */
  announce(news) {
    this.dispatchEvent(new Event(news));
  }
}

export const wire = new Wire().recall();

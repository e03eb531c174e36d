// @ts-check
// Streamlit draws the page's frame and its forms. It is sent the link after every change, and answers with the same
// link in full. It may merge or drop what it is sent, so each message holds all that it needs.

/** @import { Change, Component, FrameData, Rules, Sent } from "./types.js" */

import { origin } from "../dom.js";
import { address } from "./address.js";
import { download, downloadSaved } from "./download.js";
import { rules } from "./link.js";
import { outbox } from "./outbox.js";
import { keepPresses } from "./press.js";
import { host, isFetching, pause, showTrouble } from "./requests.js";
import { closeConnectionDialogs, onConnection, ourButton, scroller, watchUploads } from "./streamlit.js";

const LONGEST_WAIT = 500; // milliseconds for which a click's own answer may delay the run
const PRESSES_SENT = 20;
const AWAY =
  "dagviz’s server is not answering. If it runs on this computer, start it again. " +
  "Keep this tab open: it goes on where it was, and saves the verdicts that are waiting.";

export const frame = {
  /** @type {((sent: Sent) => void) | null} */
  send: null,
  /** @type {FrameData | null} What the latest run sent. */
  drawn: null,
  /** @type {Sent["presses"]} */
  presses: [],
  redirected: 0, // the number of the last change that a form has made to the address
  stamp: 0, // counts the messages
  isDue: false,
  isWaiting: false,
  uploads: 0, // Streamlit cancels an upload when its control leaves the page, so another page must wait

  get isBusy() {
    return this.isDue || this.drawn?.stamp !== this.stamp || isFetching();
  },

  /** Have the page drawn again. A run would compete with a click's own answer, so that is painted first. */
  async redraw() {
    this.isDue = true;
    if (this.isWaiting) return;
    this.isWaiting = true;
    const end = performance.now() + LONGEST_WAIT;
    do await pause(20);
    while (isFetching() && performance.now() < end);
    await Promise.race([new Promise((done) => requestAnimationFrame(() => setTimeout(done))), pause(100)]);
    this.isWaiting = false;
    if (address.isMoving || this.uploads) return;
    this.isDue = false;
    const [{ serial, clicks, notice }, { presses, redirected }] = [address, this];
    const link = address.route("", {}, address.link, false).replace("/?", "?");
    this.send?.({ link, serial, clicks, notice, presses, redirected, stamp: ++this.stamp });
  },
};

/** @param {MouseEvent} event */
function onClick(event) {
  const page = origin(event).closest("a[data-page]")?.getAttribute("data-page");
  if (page && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    address.change({ page });
  }
  const button = ourButton(origin(event));
  if (!button) return;
  event.stopPropagation();
  if (button.kind === "go") address.change(button.content);
  else if (button.kind === "file") startDownload(button.content);
  else {
    frame.presses = [...frame.presses.slice(-PRESSES_SENT), [(frame.presses.at(-1)?.[0] ?? 0) + 1, button.key]];
    address.noteClick();
    frame.redraw();
  }
}

/** @param {{ name: string, asked: Record<string, string>, place: Change }} file */
function startDownload({ name, asked, place }) {
  const zone = { zone: Intl.DateTimeFormat().resolvedOptions().timeZone, offset: `${new Date().getTimezoneOffset()}` };
  const route = address.route(name, { ...asked, ...zone }, address.link.with(place).link, false);
  address.noteClick();
  if (["verdicts", "review", "gaf", "work", "one-target"].includes(name)) downloadSaved(route);
  else download(route);
}

function showPage() {
  for (const link of document.querySelectorAll(".pages a")) {
    link.ariaCurrent = link.getAttribute("data-page") === address.link.page ? "page" : null;
  }
}

/** @param {Component<{ rules: Rules }>} component It comes first in every run, and carries the messages. */
export function inbox({ data, setStateValue }) {
  const isFirst = !frame.send;
  frame.send = (sent) => setStateValue("sent", sent);
  if (!isFirst) return;
  Object.assign(rules, data.rules);
  host.isBusy = () => frame.isBusy;
  address.start();
  showPage();
  // On the way down, because Streamlit's controls do not let a click bubble.
  document.addEventListener("click", onClick, true);
  keepPresses();
  watchUploads(async (over) => {
    frame.uploads++;
    await over;
    frame.uploads--;
    if (frame.isDue) frame.redraw();
  });
  address.addEventListener("change", () => frame.redraw());
  address.addEventListener("change", showPage);
  address.addEventListener("written", () => frame.isDue && frame.redraw());
  outbox.addEventListener("empty", () => frame.redraw());
  // Another tab may have changed the project meanwhile.
  document.addEventListener("visibilitychange", () => document.hidden || frame.redraw());
  closeConnectionDialogs();
  onConnection((isConnected) => {
    showTrouble(frame, isConnected ? null : AWAY);
    if (isConnected) frame.redraw();
  });
}

/** @param {FrameData} data It comes once a run has found the link's data, and before it draws the page. */
export function onRun(data) {
  const { drawn: before } = frame;
  frame.drawn = data;
  address.visitor = data.visitor;
  if (before && String(before.place) !== String(data.place) && data.place[0] !== "calls") scroller().scrollTo(0, 0);
  if (!address.link.get("data")) address.fillIn(data.lastProject);
  if (data.full && data.serial === address.serial) address.complete(data.full);
  for (const [number, change] of data.redirects.filter(([number]) => number > frame.redirected)) {
    frame.redirected = number;
    address.needsEntry = true;
    address.change(change, false);
  }
  if (!before) {
    document.documentElement.dataset.listening = "";
    outbox.start();
  }
  if (!data.stamp) frame.redraw(); // a new session has not been sent a link yet
}

// @ts-check
// The only writer of the address: Python's link to the page on screen, with the player's step.

/** @import { AddressData } from "../types.js" */

import { origin } from "../dom.js";
import { download } from "./download.js";
import { scroller } from "./streamlit.js";
import { wire } from "./wire.js";

/** @type {AddressData | undefined} What Python last sent. */
let page;
/** What of that has an entry in the history. */
let written = { visit: "", moves: 0 };
let shown = { page: "", summary: "" };
const fetched = new Set();
let moving = false; // browsers limit how often the address may change, so it waits for a scrubbing hand or a held key

function write() {
  if (!page || moving) return;
  // Until Python has acknowledged Back or a change of method, its link does not match the screen.
  const { acknowledged, stage, stepRequest, visit, moves } = page;
  if (wire.unacknowledged.some((each) => each.number > acknowledged && (each.open || each.resume || each.variants)))
    return;
  const { playing } = wire;
  if (stage && (playing?.stage !== stage || playing.stepRequest !== stepRequest)) return;
  const address = new URL(page.link, location.href);
  const step = stage ? playing?.step : page.step;
  // Without a step, Compare opens on the result and every other page on the first step.
  if ((step ?? -1) >= (page.page === "compare" ? 0 : 1)) address.searchParams.set("step", String(step));
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (name.startsWith("embed")) address.searchParams.append(name, value); // Streamlit's own
  }
  const moved = written.visit === visit && written.moves < moves;
  written = { visit, moves };
  if (moved) history.pushState(null, "", address);
  else if (address.search !== location.search || address.pathname !== location.pathname)
    history.replaceState(null, "", address);
}

function listen() {
  const rest = () => {
    moving = false;
    setTimeout(write); // after a slider has posted the value that it was left at
  };
  /** @param {Event} event */
  const note = (event) => {
    const target = origin(event);
    const isHeld = event instanceof KeyboardEvent ? event.repeat : target.closest(".term:has(.slider)");
    moving = Boolean(isHeld) || target.matches("[type=range]");
  };
  for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, note, true);
  for (const kind of ["keyup", "pointerup", "pointercancel"]) addEventListener(kind, rest, true);
  addEventListener("blur", rest);
  // Once the step is painted, which the address would delay.
  wire.addEventListener("step", () => requestAnimationFrame(() => setTimeout(write)));
}

/**
 * Each run sends the link twice: `early`, before the page is drawn, and again with all that the page added to it.
 * @param {AddressData} data
 */
export function address(data) {
  if (data.early) {
    if (page && data.visit === written.visit && data.moves > page.moves) {
      page = data;
      write();
    }
    return;
  }
  if (!page) listen();
  // Projects and work files are opened far down the page, and what came of that is said at the top.
  const hasNews = data.page === "data" && data.summary !== shown.summary;
  // The list of calls scrolls by itself, back to the row that was left.
  if (hasNews || (shown.page && ![shown.page, "calls"].includes(data.page))) scroller().scrollTo(0, 0);
  shown = data;
  page = data;
  wire.tab = data.tab;
  wire.acknowledged(data.acknowledged);
  for (const file of data.files.filter((each) => !fetched.has(each))) {
    fetched.add(file);
    download(`${data.tab}/${file}`);
  }
  for (const link of document.querySelectorAll(".pages a")) {
    link.ariaCurrent = link.getAttribute("data-page") === data.page ? "page" : null;
  }
  write();
}

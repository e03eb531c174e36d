// The only writer of the address: Python's link to the page on screen, with the player's step.

import { wire } from "./wire.js";

let page; // what Python last sent
let visit; // the link that was last opened, by its number
let moves; // how many of the tab's changes of link have an entry in the history
let summary; // changes when the top of Your data has news
const fetched = new Set();
let moving = false; // browsers limit how often the address may change, so it waits for a scrubbing hand or a held key

function write() {
  // While Python has not heard of a Back, its link is to the page before.
  if (!page || moving || wire.unheard.some((message) => "open" in message || "resume" in message)) return;
  const { playing } = wire;
  if (page.stage && (playing?.stage !== page.stage || playing.cue !== page.cue)) return;
  const address = new URL(page.link, location);
  const step = page.stage ? playing.step : page.step;
  if (step) address.searchParams.set("step", step);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (name.startsWith("embed")) address.searchParams.append(name, value); // Streamlit's own
  }
  const moved = visit === page.visit && moves < page.moves;
  ({ visit, moves } = page);
  if (moved) history.pushState(null, "", address);
  else if (address.search !== location.search || address.pathname !== location.pathname)
    history.replaceState(null, "", address);
}

function listen() {
  const rest = () => {
    moving = false;
    write();
  };
  const note = (event) => {
    const [target] = event.composedPath();
    moving = event.repeat || target.type === "range" || (!event.key && target.closest?.(".term:has(.slider)"));
  };
  for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, note, true);
  for (const kind of ["keyup", "pointerup", "pointercancel"]) addEventListener(kind, rest, true);
  addEventListener("blur", rest);
  // Once the step is painted, which the address would delay.
  wire.addEventListener("step", () => requestAnimationFrame(() => setTimeout(write)));
}

/** Each run sends the link twice: `early`, before the page is drawn, and again with all that the page added to it. */
export default function address({ data }) {
  if (data.early) {
    if (data.visit === visit && data.moves > page.moves) {
      page = data;
      write();
    }
    return;
  }
  if (!page) listen();
  // Projects and work files are opened far down the page, and what came of that is said at the top.
  if (data.page === "data" && data.summary !== summary) document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
  summary = data.summary;
  page = data;
  wire.tab = data.tab;
  wire.heard(data.heard);
  for (const file of data.files.filter((each) => !fetched.has(each))) {
    fetched.add(file);
    wire.download(`${data.tab}/${file}`);
  }
  for (const link of document.querySelectorAll(".pages a")) {
    link.ariaCurrent = link.dataset.page === data.page ? "page" : null;
  }
  write();
}

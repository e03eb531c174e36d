// @ts-check
// Sends page links, Back, Forward, button clicks and reconnections as numbered messages, since Streamlit can lose them.

/** @import { Component } from "../types.js" */

import { origin } from "../dom.js";
import { download } from "./download.js";
import { keepPresses } from "./press.js";
import { onReconnect, ourButton, watchUploads } from "./streamlit.js";
import { wire } from "./wire.js";

const here = () => location.pathname + location.search;

/** @param {MouseEvent} event */
function onClick(event) {
  const page = origin(event).closest("a[data-page]")?.getAttribute("data-page");
  if (page && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    wire.post({ go: page });
  }
  const button = ourButton(origin(event));
  if (!button) return;
  event.stopPropagation();
  if (button.kind === "action") wire.post({ press: button.key });
  else download(button.key.replace("-", "/"));
}

/** @param {Component<unknown>} component */
export function inbox({ setStateValue }) {
  const first = !wire.send;
  wire.send = (messages) => setStateValue("messages", messages);
  if (!first) return;
  // On the way down, because Streamlit's controls do not let a click bubble.
  document.addEventListener("click", onClick, true);
  keepPresses();
  document.documentElement.dataset.listening = "";
  watchUploads((over) => wire.holdUntil(over)); // a message might leave the page
  addEventListener("popstate", () => wire.post({ open: here() }));
  onReconnect(() => {
    // The address does not have a method that was chosen while the server was away, so that is said again after it.
    const choice = wire.unacknowledged.findLast((message) => message.variants);
    wire.post({ resume: here(), tab: wire.tab });
    if (choice) wire.post(choice);
  });
  wire.flush();
}

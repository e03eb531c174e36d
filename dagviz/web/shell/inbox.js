// Puts on the wire what Streamlit could lose: page links, Back and Forward, buttons, and a connection's return.

import { wire } from "./wire.js";

const UPLOADER = "[data-testid=stFileUploader]";
const here = () => location.pathname + location.search;

function onClick(event) {
  const link = event.target.closest?.("a[data-page]");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    wire.post({ go: link.dataset.page });
  }
  const holder = event.target.closest?.("button")?.closest("[data-testid=stElementContainer]");
  const [, kind, key] = holder?.className.match(/st-key-(action|file)-(\S+)/) ?? [];
  if (!kind) return;
  event.stopPropagation();
  if (kind === "action") wire.post({ press: key });
  else wire.download(key.replace("-", "/"));
}

/** Leaving the page would cancel an upload. So messages wait until it has been taken, has failed or is called off. */
function onUpload(event) {
  const uploader = event.target.closest?.(UPLOADER);
  if (!uploader || !(event.dataTransfer ?? event.target).files?.length) return;
  const failures = () => uploader.querySelector("[data-testid=stFileChipIconError]");
  const [failedBefore, watch] = [failures(), new MutationObserver(() => over() && release())];
  const over = () => !uploader.isConnected || (failures() && failures() !== failedBefore);
  const release = () => {
    watch.disconnect();
    wire.uploads.delete(release);
    wire.flush();
  };
  wire.uploads.add(release);
  watch.observe(document.body, { childList: true, subtree: true });
  uploader.addEventListener("click", ({ target }) => target.closest("[data-testid=stFileChipDeleteBtn]") && release());
}

/** After a long break the server has a new session for this tab, which must be told where the tab is. */
function watchConnection() {
  const app = document.querySelector("[data-testid=stApp]");
  new MutationObserver(() => {
    if (app.dataset.testConnectionState !== "CONNECTED") return;
    for (const release of wire.uploads) release();
    wire.post({ resume: here(), tab: wire.tab });
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function inbox({ setStateValue }) {
  const first = !wire.send;
  wire.send = (messages) => setStateValue("messages", messages);
  if (!first) return;
  // On the way down, because Streamlit's controls do not let a click bubble.
  document.addEventListener("click", onClick, true);
  document.documentElement.dataset.listening = "";
  for (const kind of ["change", "drop"]) document.addEventListener(kind, onUpload, true);
  addEventListener("popstate", () => wire.post({ open: here() }));
  watchConnection();
  wire.flush();
}

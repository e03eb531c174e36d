// The player as a Streamlit component. This runs again whenever Python sends data.

import { html } from "./dom.js";
import { Player } from "./player.js";

const players = new WeakMap();

/** A step causes no rerun, so the script keeps it in the address itself. */
function keepInAddress(step) {
  const address = new URL(location.href);
  if ((address.searchParams.get("step") ?? "0") === String(step)) return;
  if (step) address.searchParams.set("step", step);
  else address.searchParams.delete("step");
  history.replaceState(history.state, "", address);
}

function download({ name, type, content }) {
  const bytes = Uint8Array.from(atob(content), (char) => char.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function start(parent) {
  const player = new Player(parent);
  let settling;
  // Browsers limit how often the address may change, so it waits for a scrubbing hand to rest.
  player.onStep = () => {
    clearTimeout(settling);
    settling = setTimeout(() => player.root.isConnected && keepInAddress(player.step), 60);
  };
  // Streamlit rewrites the address after a rerun, and tells nobody.
  const watch = setInterval(() => {
    if (player.root.isConnected) return player.onStep();
    clearInterval(watch);
    players.delete(parent);
    player.destroy();
  }, 250);
  players.set(parent, player);
  return player;
}

export default function mount({ parentElement, data, setTriggerValue }) {
  const player = players.get(parentElement) ?? start(parentElement);
  const { presenting, file } = player.options;
  player.send = (event) => setTriggerValue("event", event);
  player.load(data);
  if (data.awaited) requestAnimationFrame(() => setTimeout(() => player.send({ drawn: true })));
  if (data.file && data.file.id !== file?.id) download(data.file);
  if (data.presenting && !presenting) {
    player.takeFocus();
    document.documentElement.requestFullscreen?.().catch(() => {});
  }
  if (presenting && !data.presenting && document.fullscreenElement) document.exitFullscreen();
}

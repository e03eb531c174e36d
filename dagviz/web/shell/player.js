// The player as a Streamlit component. This runs again whenever Python sends data.

import { Player } from "../player/player.js";
import { wire } from "./wire.js";

const players = new WeakMap();

/** Python lays out for a laptop. It is told when names would be too small here, and when the window changes after that. */
function roomToReport({ scene, options }, { width, height }) {
  const window = [innerWidth, innerHeight].map((side) => Math.round(side / 80));
  const { size, canvas, scales } = scene.graph;
  const tooSmall = Math.min(width / size[0], height / size[1]) < scales[0] && (width < canvas[0] || height < canvas[1]);
  const resized = options.window && String(options.window) !== String(window);
  if (!(options.legible && (tooSmall || resized))) return null;
  const room = [width, height].map((side) => 10 * Math.floor(side / 10));
  return { window, room, view: scene.view, panels: scene.panels.length };
}

function start(parent) {
  const player = new Player(parent);
  player.send = (message) => {
    player.said = wire.post({ ...message, stage: player.options.stage });
  };
  player.save = (file) =>
    wire.download(`${player.options.tab}/${player.options.stage}`, {
      step: player.step,
      colour: player.colour,
      ...file,
    });
  player.onStep = (step) => wire.report({ stage: player.options.stage, cue: player.options.cue, step });
  player.onRoom = (room) => {
    // The page's styles can arrive after the player. They change its width, so the room is then measured again.
    if (!getComputedStyle(player.root).getPropertyValue("--page-styled")) return;
    const report = roomToReport(player, room);
    const said = JSON.stringify([player.options.tab, report]);
    if (!report || said === player.reported) return;
    player.reported = said;
    wire.post(report);
  };
  // The page's search box tells Python nothing until a term is picked, but the map can follow each letter.
  const { signal } = player.listening;
  const inSearch = (event) => event.target.closest?.(".st-key-find");
  document.addEventListener("input", (event) => inSearch(event) && player.search(event.target.value), { signal });
  document.addEventListener("focusout", (event) => inSearch(event) && player.search(player.options.find), { signal });
  players.set(parent, player);
  return player;
}

export default function mount({ parentElement, data }) {
  if (!parentElement.isConnected) return;
  const player = players.get(parentElement) ?? start(parentElement);
  const { presenting, tab } = player.options;
  // Python owns the selection and the colour. The player shows a click at once, and keeps to it until Python has heard.
  const ahead = player.said > data.heard && { term: player.terms.id(player.selected) ?? null, colour: player.colour };
  // The scene comes as text, which is parsed only when it is a new one.
  player.load({ ...data, ...ahead, scene: data.key === player.scene?.key ? player.scene : JSON.parse(data.scene) });
  if (!ahead) player.sliders.caughtUp();
  player.onStep(player.step);
  if (data.awaited && data.tab !== tab) requestAnimationFrame(() => setTimeout(() => wire.post({ drawn: true })));
  if (data.presenting && !presenting) {
    player.takeFocus();
    document.documentElement.requestFullscreen?.().catch(() => {});
  }
  if (presenting && !data.presenting && document.fullscreenElement) document.exitFullscreen();
  // Streamlit also calls this for data that newer data has overtaken.
  return () => parentElement.isConnected || player.destroy();
}

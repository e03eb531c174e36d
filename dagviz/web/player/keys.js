// The keyboard. Keys work anywhere on the page, except in a control that has a use for them.

const PAN = 80;
const TYPING =
  "input, textarea, select, canvas, [contenteditable], [role=slider]:not(.slider), [role=radio], [role=tab], [role=dialog], [role=listbox], [role=grid], [aria-expanded=true]";
const PRESSABLE = "button, a, summary, [role=button]";

const KEYS = {
  " ": (player) => player.playback.toggle(),
  ArrowLeft: (player) => player.playback.previous(),
  ArrowRight: (player) => player.playback.next(),
  Home: (player) => player.playback.jump(0),
  End: (player) => player.playback.jump(player.last),
  Escape: (player) => player.select(null),
  b: (player) => player.playback.flip(),
  l: (player) => player.toolbar.layouts.find((each) => each.ariaPressed === "false")?.click(),
  f: (player) => player.fullScreen(),
};
const ZOOMS = { "+": 1, "=": 1, "-": -1, 0: 0 };
const PANS = { ArrowLeft: [PAN, 0], ArrowRight: [-PAN, 0], ArrowUp: [0, PAN], ArrowDown: [0, -PAN] };

function actionInGraph(player, key, target) {
  const graph = player.panels.find((panel) => panel.graph?.canvas.contains(target))?.graph;
  const box = graph?.boxAt(target) ?? null;
  if (box === null) return null;
  if (key === "Enter") return () => graph.activate(target);
  if (key in ZOOMS) return () => player.zoomView("graph", ZOOMS[key]);
  const { order } = player.scene.graph;
  const next = { ArrowDown: 1, ArrowUp: order.length - 1 }[key];
  if (!next) return KEYS[key];
  return () => {
    const to = order[(order.indexOf(box) + next) % order.length];
    graph.focus(to);
    player.view.reveal(player.panels[0].graph.boxes[to].element);
  };
}

function actionOnMap(player, key, target) {
  if (!target.matches?.("[data-map]")) return null;
  const [{ icicle }, node] = [player, player.cursor ?? 0];
  if (key in ZOOMS) return () => player.zoomView("map", ZOOMS[key]);
  return {
    Enter: () => player.select(node),
    ArrowUp: () => player.walk(icicle.holderOf(node)),
    ArrowDown: () => player.walk(icicle.under(node)),
    ArrowLeft: () => player.walk(icicle.beside(node, -1)),
    ArrowRight: () => player.walk(icicle.beside(node, 1)),
  }[key];
}

export function onKey(player, event) {
  const [target] = event.composedPath();
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  const onScrubber = target === player.toolbar.scrubber && event.key === " ";
  if (target.closest?.(TYPING) && !onScrubber) return;
  let action = actionInGraph(player, event.key, target) ?? actionOnMap(player, event.key, target);
  if (event.shiftKey && PANS[event.key]) action = () => player.view.pan(...PANS[event.key]);
  else if (!action && event.key in ZOOMS) action = () => player.zoomView(player.aim, ZOOMS[event.key]);
  else if (!action && !(event.key === " " && target.closest?.(PRESSABLE))) action = KEYS[event.key];
  if (!action) return;
  event.preventDefault();
  action(player);
}

/** After a mouse click on a button, here or on the page, Space and the arrows belong to the player again. */
export function onClick(player, event) {
  const pressed = event.composedPath().find((each) => each.matches?.("button, [role=radio], label:has([role=switch])"));
  const opens = pressed?.matches("[aria-expanded], [aria-haspopup], [role=tab]") || pressed?.closest("[role=dialog]");
  if (event.detail && pressed && !opens && !player.quiz.isAsking && !player.quiz.answers.has(player.step))
    player.takeFocus();
}

// @ts-check
// The keyboard. Keys work anywhere on the page, except in a control that has a use for them.

/** @import { Player } from "./player.js" */

import { origin } from "../dom.js";

const TYPING =
  "input, textarea, select, canvas, [contenteditable], [role=slider]:not(.slider), [role=radio], [role=tab], [role=dialog], [role=listbox], [role=grid], [aria-expanded=true]";
const PRESSABLE = "button, a, summary, [role=button]";

/** @type {(player: Player, event: KeyboardEvent) => void} */
export function onKey(player, event) {
  const [{ playback, selection, toolbar }, target] = [player, origin(event)];
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (/** @type {HTMLButtonElement} */ (target).popoverTargetElement?.matches(":popover-open")) return;
  if (
    event.key === " "
      ? target !== toolbar.scrubber && target.closest(`${TYPING}, ${PRESSABLE}`)
      : target.closest(TYPING)
  )
    return;
  /** @param {number} direction */
  const zoom = (direction) => {
    const isForMap = !player.scene.graph || target.matches("[data-map]");
    if (isForMap) player.branch?.zoom(direction, selection.onMap);
    else player.viewport.zoom(direction);
  };
  const action = {
    " ": () => playback.toggle(),
    ArrowLeft: () => playback.previous(),
    ArrowRight: () => playback.next(),
    Home: () => playback.jump(0),
    End: () => playback.jump(player.last),
    Escape: () => selection.choose(null),
    b: () => playback.jump(player.atEnd ? 0 : player.last),
    l: () => toolbar.layouts.find((each) => each.ariaPressed === "false")?.click(),
    f: () => toolbar.fullScreen.click(),
    "+": () => zoom(1),
    "=": () => zoom(1),
    "-": () => zoom(-1),
    0: () => zoom(0),
  }[event.key];
  if (action) event.preventDefault();
  action?.();
}

/**
 * After a mouse click on a button, here or on the page, Space and the arrows belong to the player again.
 * @type {(player: Player, event: MouseEvent) => void}
 */
export function onClick({ quiz, step, root }, event) {
  const pressed = origin(event).closest("button, [role=radio], label:has([role=switch])");
  const opens = pressed?.matches("[aria-expanded], [aria-haspopup], [role=tab]") || pressed?.closest("[role=dialog]");
  if (event.detail && pressed && !opens && !quiz.isAsking && !quiz.answers.has(step))
    root.focus({ preventScroll: true });
}

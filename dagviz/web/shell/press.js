// @ts-check
// A press on a button leaves a text field, the page answers, and the button may move before the mouse is let go.
// The browser then sees no click, so we give the button one.

import { origin } from "../dom.js";

const STILL = 5; // pixels that the pointer may drift; further away, the user has called the click off

export function keepPresses() {
  /** @type {{ button: HTMLElement, x: number, y: number } | null} */
  let press = null;
  /** @param {MouseEvent} event */
  const onDown = (event) => {
    const button = event.button === 0 && origin(event).closest("button");
    press = button ? { button, x: event.clientX, y: event.clientY } : null;
  };
  /** @param {MouseEvent} event */
  const onUp = (event) => {
    if (!press) return;
    const { button, x, y } = press;
    press = null;
    if (event.composedPath().includes(button) || Math.hypot(event.clientX - x, event.clientY - y) > STILL) return;
    setTimeout(() => button.click()); // after the browser's click on the background, which would close a menu again
  };
  addEventListener("mousedown", onDown, true);
  addEventListener("mouseup", onUp, true);
}

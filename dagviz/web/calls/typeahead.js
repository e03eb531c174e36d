// @ts-check
// Keys that cannot act until the server has answered wait here, in order. So quick typing does what slow typing does.

import { button, html } from "../dom.js";

const NOT_WAITING = /^(Tab|Shift|Control|Alt|Meta|CapsLock|F\d+)$/;

export class TypeAhead {
  /** @type {(KeyboardEvent | string)[]} Keys, and text that was pasted between them. */
  waiting = [];
  isReplaying = false;
  // A click would overtake the keys, and they would then act on another row or protein.
  cover = html(
    "div",
    { class: "waiting", onmousedown: (event) => event.preventDefault() },
    html(
      "p",
      { class: "trouble", role: "status" },
      "What you have typed waits for the server. ",
      button("Discard it", () => this.discard()),
    ),
  );

  /**
   * @param {ShadowRoot} parent
   * @param {(key: KeyboardEvent) => boolean} mustWait
   * @param {AbortSignal} signal
   */
  constructor(parent, mustWait, signal) {
    this.parent = parent;
    this.mustWait = mustWait;
    signal.addEventListener("abort", () => this.discard());
    /** @param {ClipboardEvent} event */
    const onPaste = (event) => {
      if (!this.waiting.length) return;
      event.preventDefault();
      this.waiting.push(event.clipboardData?.getData("text") ?? "");
    };
    document.addEventListener("paste", onPaste, { signal, capture: true });
  }

  /** @param {(key: KeyboardEvent) => unknown} stays */
  discard(stays = () => false) {
    this.waiting = this.waiting.filter((each) => typeof each !== "string" && stays(each));
    if (!this.waiting.length) this.cover.remove();
  }

  /**
   * Keep a key for later if it, or one before it, must wait. Return whether it was kept.
   * @param {KeyboardEvent} event
   */
  holds(event) {
    if (this.isReplaying || NOT_WAITING.test(event.key) || !(this.waiting.length || this.mustWait(event))) return false;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!event.repeat) this.waiting.push(event); // a key that is held down must not run on after it is let go
    if (this.waiting.length && !this.cover.isConnected) document.body.append(this.cover);
    return true;
  }

  /** Call this when the server has answered. */
  goOn() {
    if (this.isReplaying) return;
    this.isReplaying = true;
    while (this.waiting.length) {
      const [next] = this.waiting;
      if (typeof next !== "string" && this.mustWait(next)) break;
      this.waiting.shift();
      this.replay(next);
    }
    this.isReplaying = false;
    if (!this.waiting.length) this.cover.remove();
  }

  /** @param {KeyboardEvent | string} typed */
  replay(typed) {
    const target = this.parent.activeElement ?? document.body;
    const [key, text] = typeof typed === "string" ? [null, typed] : [typed, typed.key.length === 1 ? typed.key : ""];
    if (key && (!target.dispatchEvent(new KeyboardEvent("keydown", key)) || key.ctrlKey || key.metaKey)) return;
    if (!target.matches("input")) return;
    // A browser does not type for an event that a script has made.
    if (text) document.execCommand("insertText", false, text);
    else if (key?.key === "Backspace") document.execCommand("delete");
  }
}

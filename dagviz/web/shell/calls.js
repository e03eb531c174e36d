// @ts-check
// The list of calls on a page of the app: where the keyboard's focus goes, and the way back from Explore.

/** @import { CallsData } from "../calls/types.js" */

import { undoKey } from "../calls/keys.js";
import { CallList } from "../calls/list.js";
import { origin } from "../dom.js";
import { frame } from "./frame.js";
import { outbox } from "./outbox.js";
import { ourButton, scroller } from "./streamlit.js";

const FIELD = "input:not([type=checkbox]), textarea, [role=dialog] *";

/** @type {{ subject: string, term: string, top: number } | null} The row that was opened in Explore, for Back. */
let left = null;

export class CallsOnPage {
  // The list never takes the focus from a text field, or the next name typed there would give verdicts. Streamlit may
  // replace the field meanwhile, so this goes by where the user last put the focus, not by where it is.
  isInField = Boolean(document.activeElement?.matches(FIELD));

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    const list = new CallList(parent, signal, (data, serial) => this.show(data, serial));
    this.list = list;
    list.onLeave = () => {
      if (!list.current) return;
      const { call, element } = list.current;
      left = { subject: list.data.subject, term: call.term, top: element.getBoundingClientRect().top };
    };
    addEventListener("pagehide", () => list.keepComments(), { signal });
    const early = { signal, capture: true };
    for (const kind of ["focusin", "pointerdown"])
      document.addEventListener(kind, (event) => this.noteFocus(event), early);
    document.addEventListener("keydown", (event) => this.onKey(event), early);
    document.addEventListener("click", (event) => this.onClick(event), early);
    // The server keeps trying a disk that has failed, and says that it has succeeded only when it is asked.
    const asking = setInterval(() => outbox.keeping === "failed" && frame.redraw(), 5000);
    signal.addEventListener("abort", () => {
      clearInterval(asking);
      list.keepComments();
    });
  }

  load() {
    this.list.feed.update();
  }

  /**
   * @param {CallsData} data
   * @param {number} serial
   */
  show(data, serial) {
    const isUndoing = this.list.awaited;
    if (this.list.load(data, serial) && !isUndoing) this.arrive();
    this.list.typeAhead.goOn();
  }

  arrive() {
    const [{ list }, page] = [this, scroller()];
    const place = left?.subject === list.data.subject ? left : null;
    const row = place && list.rowOf(place.term);
    if (row) list.unhide(row);
    else left = null;
    // What is left of the page before goes only when this run ends, and moves the list as it does.
    const scroll = () =>
      page.scrollTo(0, row && place ? page.scrollTop + row.element.getBoundingClientRect().top - place.top : 0);
    scroll();
    requestAnimationFrame(scroll);
    if (!this.isInField) list.takeFocus();
  }

  /** @param {Event} event */
  noteFocus(event) {
    const target = origin(event);
    this.isInField = !this.list.root.contains(target) && Boolean(target.closest(`${FIELD}, [role=option]`));
  }

  /**
   * Ctrl+Z works anywhere on the page, except on text that is being typed, which has an undo of its own.
   * @param {KeyboardEvent} event
   */
  onKey(event) {
    const [{ list }, target] = [this, origin(event)];
    if (!list.data) return;
    const isInList = list.root.contains(target);
    const fields = isInList ? "[role=combobox]" : "input:not([role=combobox], [type=range], [type=checkbox]), textarea";
    const direction = !target.matches(fields) && !list.rows.some((row) => row.isTyping) && undoKey(event);
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey || event.isComposing;
    const isForList = direction || (isInList && (!isShortcut || undoKey(event)));
    if ((isForList && list.typeAhead.holds(event)) || !direction) return;
    event.preventDefault();
    list.turn(direction);
  }

  /**
   * After a mouse click on a method, a switch or a button of the page, the keys belong to the list again.
   * @param {MouseEvent} event
   */
  onClick(event) {
    const target = origin(event);
    const isControl = target.closest("[role=radio], .toggle") || ourButton(target);
    if (event.detail && isControl && !target.closest("[role=dialog]")) setTimeout(() => this.list.takeFocus());
  }
}

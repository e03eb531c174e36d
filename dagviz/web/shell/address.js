// @ts-check
// The address, which is the only copy of the view. Every click that changes the view changes it, and whatever shows
// a part of the view listens for the event "change". The parameters of other pages wait in the history's entry.

/** @import { Change } from "./types.js" */

import { origin } from "../dom.js";
import { Link, rules } from "./link.js";

// Once one of these changes, a click on what is still on the screen means nothing.
const SUBJECT = "page data project relations predictor target aspect tab lesson part seed".split(" ");

const LONGEST_QUERY = 6000; // static hosts refuse an address of much over 8,000 characters

/**
 * Return a link to the course where it has no server. Its parameters follow a # if the host might refuse them.
 * @param {string} page
 * @param {URLSearchParams} query
 */
export function staticLink(page, query) {
  return `${page}${`${query}`.length > LONGEST_QUERY ? "#" : "?"}${query}`;
}

class Address extends EventTarget {
  link = new Link("explore", {});
  serial = 0; // counts the changes
  clicks = 0; // counts those that the user made
  notice = ""; // on what the last click did
  /** @type {Record<string, number>} The serial at which each parameter last changed, and the subject. */
  changedAt = {};
  /** @type {Map<string, string>} In a small window, the room that a graph has, by its view and number of panels. */
  rooms = new Map();
  /** @type {string | null} What a browser that keeps no cookie goes by. */
  visitor = null;
  isMoving = false; // browsers limit how often the address may change, so it waits for a dragging hand or a held key
  needsEntry = false;
  isStatic = false; // there is no server, and the course is the only page

  get given() {
    return new URLSearchParams((this.isStatic && location.hash.slice(1)) || location.search);
  }

  get isEmbedded() {
    return this.given.get("embed") === "1";
  }

  read() {
    return Link.parse(`${this.isStatic ? "/learn" : location.pathname}?${this.given}`, history.state?.others);
  }

  start() {
    this.link = this.read();
    addEventListener("popstate", () => {
      Object.assign(this, { link: this.read(), needsEntry: false });
      this.noteClick();
      this.announce(["page", "step"]);
    });
    /** @param {Event} event */
    const hold = (event) => {
      const isHeld = event instanceof KeyboardEvent ? event.repeat : origin(event).closest(".term:has(.slider)");
      this.isMoving = Boolean(isHeld) || origin(event).matches("[type=range]");
    };
    const rest = () => {
      this.isMoving = false;
      setTimeout(() => this.write()); // after a slider has said where it was left
    };
    for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, hold, true);
    for (const kind of ["keyup", "pointerup", "pointercancel"]) addEventListener(kind, rest, true);
    addEventListener("blur", rest);
  }

  /**
   * @param {Change} change
   * @param {boolean} isClick Only that gets an entry in the history, and dismisses the notices.
   */
  change(change, isClick = true) {
    const { link, changed } = this.link.with(change);
    this.needsEntry ||= isClick && (link.page !== this.link.page || `${link.query()}` !== `${this.link.query()}`);
    this.link = link;
    if (isClick) this.noteClick();
    this.notice = String(change.notice ?? "") || this.notice;
    this.announce(changed);
    this.write();
  }

  noteClick() {
    this.clicks++;
    this.notice = "";
  }

  /** @param {Iterable<string>} changed */
  announce(changed = []) {
    this.serial++;
    for (const name of changed) {
      this.changedAt[name] = this.serial;
      if (SUBJECT.includes(name)) this.changedAt.subject = this.serial;
    }
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Return whether a parameter, or else the subject, is still what it was at this serial.
   * @param {number} serial
   */
  isAsAt(serial, name = "subject") {
    return (this.changedAt[name] ?? 0) <= serial;
  }

  /**
   * Write what changes nothing on the screen: a default that Python has filled in, or the step that is playing.
   * @param {Change} values
   */
  fillIn(values) {
    this.link = this.link.with({ ...values, keep: "1" }).link;
    requestAnimationFrame(() => setTimeout(() => this.write())); // once the step is painted, which this would delay
  }

  /**
   * Take the link in full, as Python has read it: with its defaults filled in, and its faults left out.
   * @param {Change} full
   */
  complete({ step: _, ...full }) {
    const { link } = this;
    const carried = Object.keys(rules).filter((name) => link.carries(name) && name !== "step");
    this.fillIn({ ...Object.fromEntries(carried.map((name) => [name, null])), ...full });
    if (`${link.query()}` !== `${this.link.query()}`) this.dispatchEvent(new Event("filled"));
  }

  write() {
    if (this.isMoving) return;
    const { link, needsEntry } = this;
    const query = link.query();
    for (const [name, value] of this.given) {
      if (name.startsWith("embed")) query.append(name, value); // ours, or Streamlit's own
    }
    const page = `./${link.page === "explore" ? "" : link.page}`;
    const text = this.isStatic ? staticLink(location.href.replace(/[?#].*/s, ""), query) : `${page}?${query}`;
    const address = new URL(text.replace(/\?$/, ""), location.href);
    const state = { others: Object.fromEntries(Object.entries(link.values).filter(([name]) => !link.carries(name))) };
    const isNew = address.href !== location.href || JSON.stringify(state) !== JSON.stringify(history.state);
    // An embedded figure leaves the Back button to the page around it.
    if (isNew) history[needsEntry && !this.isEmbedded ? "pushState" : "replaceState"](state, "", address);
    this.needsEntry = false;
    this.dispatchEvent(new Event("written"));
  }

  /**
   * Return where to ask for something that server/answers.py makes of a link.
   * @param {string} name
   * @param {Record<string, string>} asked
   * @param {boolean} isDrawn It depends only on what the picture depends on.
   */
  route(name, asked = {}, link = this.link, isDrawn = true) {
    const query = link.query((each) => (isDrawn ? rules[each][3] : each !== "step"));
    for (const [place, size] of this.rooms) query.append("room", `${place},${size}`);
    for (const [key, value] of Object.entries(asked)) query.set(key, value);
    if (this.visitor) query.set("visitor", this.visitor);
    return `./link/${link.page}/${name}?${query}`;
  }
}

export const address = new Address();

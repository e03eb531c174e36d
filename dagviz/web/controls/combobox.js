// @ts-check
// A text field with a list of options below it, which its owner fetches as the user types.

import { html, put } from "../dom.js";
import { keepLetters } from "./inputs.js";

/**
 * @typedef {{ value: string, name: string, note?: string }} Option The value is shown too, where it is not the name.
 * @typedef {object} Owner
 * @property {() => void} onType
 * @property {(value: string | null) => void} onPick Null if Enter is pressed while no option is pointed at.
 * @property {() => void} onLeave
 * @property {(value: string) => void} [onPoint] The mouse or the arrows are on this option.
 */

let made = 0; // two can share a shadow root, so each needs ids of its own

export class Combobox {
  /** @type {Option[]} */
  options = [];
  active = -1; // the option that the arrows are on

  /**
   * @param {string} label
   * @param {Owner} owner
   */
  constructor(label, owner) {
    this.owner = owner;
    const id = `options-${++made}`;
    this.input = html("input", {
      role: "combobox",
      maxlength: 500,
      autocomplete: "off",
      spellcheck: "false",
      "aria-label": label,
      "aria-autocomplete": "list",
      "aria-controls": id,
      oninput: () => owner.onType(),
      onkeydown: (event) => this.onKey(event),
      onblur: () => owner.onLeave(),
    });
    this.list = html("ul", { id, role: "listbox", "aria-label": `Options for ${label}`, tabindex: -1 });
    this.note = html("p", { class: "note", role: "status" });
    // Without this, the field would lose the focus before a click on an option.
    this.panel = html(
      "div",
      { class: "options", onmousedown: (event) => event.preventDefault() },
      this.list,
      this.note,
    );
    this.element = html("div", { class: "picture controls combobox" }, this.input, this.panel);
    this.offer([]);
  }

  /**
   * @param {Option[]} options
   * @param {number} active
   */
  offer(options, active = -1, note = "") {
    this.options = options;
    const items = options.map(({ value, name, note }, k) =>
      html(
        "li",
        {
          id: `${this.list.id}-${k}`,
          role: "option",
          onclick: () => this.owner.onPick(value),
          onmouseenter: () => this.owner.onPoint?.(value),
        },
        name,
        name !== value && [" ", html("span", {}, value)],
        note && html("span", {}, `, ${note}`),
      ),
    );
    put(this.list, items).hidden = !options.length;
    this.note.textContent = note;
    this.panel.hidden = !(options.length || note);
    this.input.ariaExpanded = String(options.length > 0);
    this.point(active);
  }

  /** @param {number} place */
  point(place) {
    const { children } = this.list;
    children[this.active]?.removeAttribute("aria-selected");
    children[place]?.setAttribute("aria-selected", "true");
    children[place]?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", children[place]?.id ?? "");
    this.active = place;
    if (this.options[place]) this.owner.onPoint?.(this.options[place].value);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const [{ key }, count] = [event, this.options.length];
    keepLetters(event);
    if (event.isComposing) return;
    if (key === "Enter") this.owner.onPick(this.options[this.active]?.value ?? null);
    else if (key === "Escape") this.owner.onLeave();
    else if (key === "ArrowDown" && !count) this.owner.onType();
    else if (key === "ArrowDown") this.point((this.active + 1) % count);
    else if (key === "ArrowUp" && count) this.point((Math.max(this.active, 0) + count - 1) % count);
    else return;
    event.preventDefault();
  }
}

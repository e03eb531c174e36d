// @ts-check
// Choosing a target. There can be hundreds of thousands, so their list is a table that stays on the server.

/** @import { TableRows, TargetData } from "../types.js" */

import { fetchText, Latest } from "../shell/requests.js";
import { wire } from "../shell/wire.js";
import { Combobox } from "./combobox.js";

const LISTED = 500;

export class TargetBox {
  /** @type {TargetData} */
  data = { tab: "", token: "", subject: "", target: "", acknowledged: 0 };
  isOpen = false;
  /** Enter was pressed before the matches had come, so the first of them is picked when they do. */
  isImpatient = false;

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.targets = new Latest("the targets", signal);
    this.box = new Combobox("Target", {
      onType: () => this.open(),
      onPick: (target) => {
        if (target !== null) this.pick(target);
        else this.isImpatient = this.targets.isWorking;
      },
      onLeave: () => {
        // Escape takes an Enter back, but a click elsewhere does not.
        if (!this.isImpatient || this.box.input.matches(":focus")) this.close();
      },
    });
    const { input, element } = this.box;
    input.addEventListener("focus", () => input.select());
    input.addEventListener("click", () => {
      if (this.isOpen) return;
      input.select();
      this.open();
    });
    element.classList.add("target");
    parent.append(element);
  }

  /** @param {TargetData} data */
  load(data) {
    const isOtherList = data.subject !== this.data.subject;
    this.data = data;
    if (!this.isOpen || isOtherList) this.close();
  }

  /** The target that was picked last, even if Python has not acknowledged that yet. */
  get target() {
    const { acknowledged, subject, target } = this.data;
    const picked = wire.unacknowledged.findLast(
      (each) => each.opens && each.number > acknowledged && each.subject === subject,
    );
    return String(picked?.row ?? target);
  }

  open() {
    const [{ tab, token }, { value }] = [this.data, this.box.input];
    const text = value === this.target && !this.isOpen ? "" : value;
    const query = new URLSearchParams({ start: "0", count: String(LISTED), text });
    this.isOpen = true;
    this.isImpatient = false;
    this.box.point(-1);
    this.targets.run(
      async (signal) => JSON.parse(await fetchText(`./tab/${tab}/${token}/rows?${query}`, { signal })),
      (/** @type {TableRows} */ { rows, total }) => {
        if (this.isImpatient && total) return this.pick(rows[0].key);
        if (!this.box.input.matches(":focus")) return this.close();
        const more = total > LISTED ? `Type to find the other ${(total - LISTED).toLocaleString("en")}.` : "";
        const options = rows.map(({ key }) => ({ value: key, name: key }));
        const active = text ? 0 : rows.findIndex(({ key }) => key === this.target);
        this.box.offer(options, active, total ? more : "Nothing has that in its name.");
      },
    );
  }

  close() {
    this.isOpen = false;
    this.isImpatient = false;
    this.targets.cancel();
    this.box.offer([]);
    const { input } = this.box;
    input.value = this.target;
    if (input.matches(":focus")) input.select(); // so that typing begins another name
  }

  /** @param {string} target */
  pick(target) {
    if (target !== this.target) {
      wire.post({ table: this.data.token, subject: this.data.subject, row: target, opens: true });
      wire.announce("choice");
    }
    this.close();
  }
}

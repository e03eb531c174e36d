// @ts-check
// What the lessons, Practice and the sandbox have in common.

import { menu } from "../controls/inputs.js";
import { linkControl } from "../controls/link.js";
import { button, html } from "../dom.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";

/**
 * @param {string} label
 * @param {string} name The link's parameter.
 * @param {AbortSignal} signal
 */
export function toggle(label, name, signal, usual = "0") {
  return linkControl({ kind: "toggle", label, name, default: usual }, signal).root;
}

export function draggingNote() {
  return html("p", { class: "note settings aside" }, "Drag a ring to change a score, or Tab to it and use the arrows.");
}

/** @param {...unknown} children */
export function row(...children) {
  return html("div", { class: "row" }, children);
}

/** @type {(label: string, ...content: unknown[]) => ReturnType<menu>} */
export function labelledMenu(label, ...content) {
  const made = menu(content);
  made.show(label);
  return made;
}

/** A static site has no address to download from, so on every host a worksheet comes as an answer's text. */
export function worksheetButtons() {
  /** @param {{ name: string, html: string }} file */
  const save = (file) => {
    const href = URL.createObjectURL(new Blob([file.html], { type: "text/html" }));
    html("a", { href, download: file.name }).click();
  };
  /** @param {string} of */
  const ask = (of) => {
    const route = address.route("worksheet", { of }, address.link, false);
    new Latest("the file").run(() => fetchJson(route), save);
  };
  return [button("Worksheet", () => ask("worksheet")), button("Answer key", () => ask("answer-key"))];
}

// @ts-check
// What the lessons, Practice and the sandbox have in common.

/** @import { Contents } from "./types.js" */

import { menu } from "../controls/inputs.js";
import { linkControl } from "../controls/link.js";
import { button, html } from "../dom.js";
import { address } from "../shell/address.js";
import { download } from "../shell/download.js";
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

/**
 * Return a button for one of the files of `TEACHING`, in view/files.py.
 * @param {string} label
 * @param {string} of
 * @param {Contents} contents
 */
export function fileButton(label, of, { host }) {
  const route = () => address.route("teaching", { of }, address.link, false);
  if (host === "app") return button(label, () => download(route()));
  /** @param {{ name: string, html: string }} file */
  const save = (file) => {
    const href = URL.createObjectURL(new Blob([file.html], { type: "text/html" }));
    html("a", { href, download: file.name }).click();
  };
  const ask = (asked = route()) => new Latest("the file").run(() => fetchJson(asked), save);
  return button(label, () => ask());
}

/** @param {Contents} contents */
export function worksheetButtons(contents) {
  return [fileButton("Worksheet", "worksheet", contents), fileButton("Answer key", "answer-key", contents)];
}

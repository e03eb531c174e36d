// @ts-check
// The snippet that puts the sandbox's figure on another page.

import { field } from "../controls/parameters.js";
import { button, html, put } from "../dom.js";
import { address, staticLink } from "../shell/address.js";
import { labelledMenu, row } from "./tools.js";

const ABOUT =
  "The figure comes from a site that the command dagviz site writes. Check that src starts with its address.";
const FRAME = { width: 760, height: 760, style: "max-width: 100%; border: 0", allow: "fullscreen", loading: "lazy" };

/** The app cannot know where the site is. A site that is tried on this computer will be published under another name. */
function siteAddress() {
  const isLocal = ["localhost", "127.0.0.1", "[::1]", "0.0.0.0"].includes(location.hostname);
  return address.isStatic ? (isLocal ? "" : location.origin) + location.pathname : "dagviz/";
}

export class EmbedMenu {
  /** @type {{ edges: string, scores: string } | undefined} As a static site reads them, however they were pasted. */
  texts;
  snippet = html("textarea", { "aria-label": "HTML for your page", readonly: "", class: "snippet" });
  copied = html("span", { class: "note", role: "status" });

  constructor() {
    const copy = button("Copy", () => this.copy());
    const about = html("p", { class: "note" }, ABOUT);
    this.menu = labelledMenu("Embed", about, field({ element: this.snippet }), row(copy, this.copied));
    this.menu.panel.addEventListener("toggle", () => this.show());
  }

  show() {
    if (!this.texts) return;
    const { link } = address.link.with({ ...this.texts, keep: "1" });
    const query = link.query((name) => !["title", "short", "present"].includes(name));
    query.set("embed", "1");
    const title = link.get("title") ?? "Hierarchical score correction";
    this.snippet.value = html("iframe", { src: staticLink(siteAddress(), query), title, ...FRAME }).outerHTML;
    put(this.copied);
  }

  copy() {
    this.snippet.select();
    // Unlike navigator.clipboard, this also works on a page that is not on HTTPS.
    put(this.copied, document.execCommand("copy") ? "Copied." : "Press Ctrl + C to copy it.");
  }
}

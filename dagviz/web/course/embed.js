// @ts-check
// The snippet that puts the sandbox's figure on another page.

import { keepLetters } from "../controls/inputs.js";
import { field } from "../controls/parameters.js";
import { button, html, put } from "../dom.js";
import { address, staticLink } from "../shell/address.js";

const WHERE = "Give the address at which the site is published: in full, with https://, or as a path from your page.";
const IN_THE_APP = "The figure comes from a static site, which the command dagviz site writes.";

/** A site that is being tried on this computer will be published under another name. */
function ownAddress() {
  const isLocal = ["localhost", "127.0.0.1", "[::1]", "0.0.0.0"].includes(location.hostname);
  return (isLocal ? "" : location.origin) + location.pathname;
}

export class EmbedForm {
  /** @type {{ edges: string, scores: string } | undefined} As a static site reads them, however they were pasted. */
  texts;

  /** @param {string} host */
  constructor(host) {
    const value = host === "site" ? ownAddress() : "dagviz/";
    this.site = html("input", {
      "aria-label": "Address of the site",
      value,
      onkeydown: keepLetters,
      oninput: () => this.show(),
    });
    this.snippet = html("textarea", { "aria-label": "HTML for your page", readonly: "", class: "snippet" });
    this.copied = html("span", { class: "note", role: "status" });
    this.element = html(
      "div",
      { class: "form" },
      html("p", { class: "note" }, host === "app" && `${IN_THE_APP} `, WHERE),
      field({ element: this.site }),
      field({ element: this.snippet }),
      html(
        "div",
        { class: "row" },
        button("Copy", () => this.copy()),
        this.copied,
      ),
    );
  }

  show() {
    if (!this.texts) return;
    const [{ edges, scores }, { link }] = [this.texts, address];
    const query = link
      .with({ edges, scores, keep: "1" })
      .link.query((name) => !["title", "short", "present"].includes(name));
    query.set("embed", "1");
    const [src, title] = [
      staticLink(this.site.value.trim() || this.site.defaultValue, query),
      link.get("title") ?? "Hierarchical score correction",
    ];
    const frame = html("iframe", {
      src,
      title,
      width: 760,
      height: 760,
      style: "max-width: 100%; border: 0",
      allow: "fullscreen",
      loading: "lazy",
    });
    if (this.snippet.value !== frame.outerHTML) put(this.copied);
    this.snippet.value = frame.outerHTML;
  }

  async copy() {
    this.snippet.select();
    try {
      await navigator.clipboard.writeText(this.snippet.value);
      put(this.copied, "Copied.");
    } catch {
      put(this.copied, "Press Ctrl + C to copy it."); // a page that is not on HTTPS has no clipboard
    }
  }
}

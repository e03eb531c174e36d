// @ts-check
// A form that builds the sandbox's graph an edge at a time. Python writes the new texts.

/** @import { Change } from "../shell/types.js" */

import { keepLetters } from "../controls/inputs.js";
import { html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { row } from "./tools.js";

/** @param {string} label */
function nameField(label) {
  const attributes = { list: "terms", autocomplete: "off", autocapitalize: "off", onkeydown: keepLetters };
  return html("input", { "aria-label": label, placeholder: label, required: "", ...attributes });
}

export class EdgeForm {
  child = nameField("A term");
  parent = nameField("Its parent");
  terms = html("datalist", { id: "terms" });
  refusal = html("p", { class: "note problem", role: "alert" });

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.requests = new Latest("the graph", signal);
    const add = html("button", { value: "with-edge" }, "Add");
    const start = html("button", { value: "new-graph" }, "Start a new graph with these");
    this.element = html(
      "form",
      { class: "form", "aria-label": "An edge", onsubmit: (event) => this.submit(event) },
      html("div", { class: "edge" }, this.child, "is a", this.parent, this.terms),
      row(add, start),
      this.refusal,
    );
    address.addEventListener("change", () => put(this.refusal), { signal });
  }

  /** @param {SubmitEvent & { submitter: HTMLButtonElement }} event The button's value names the route. */
  submit(event) {
    event.preventDefault();
    const { serial } = address;
    const route = address.route(event.submitter.value, { child: this.child.value, parent: this.parent.value });
    this.requests.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {{ change?: Change, error?: string }} */ { change, error }) => {
        if (!["subject", "edges", "scores"].every((each) => address.isAsAt(serial, each))) return;
        put(this.refusal, error);
        if (!change) return;
        address.change(change);
        this.child.value = "";
      },
    );
  }

  /** @param {string[]} terms The names that both fields suggest. */
  show(terms = []) {
    put(this.terms, ...terms.map((value) => html("option", { value })));
  }
}

// @ts-check
// Building the sandbox's graph without typing its edges. Python writes the new texts.

/** @import { Change } from "../shell/types.js" */

import { keepLetters, select, slider } from "../controls/inputs.js";
import { button, html, put } from "../dom.js";
import { address } from "../shell/address.js";
import { fetchJson, Latest } from "../shell/requests.js";
import { labelledMenu } from "./tools.js";

/** @type {(label: string, placeholder: string) => HTMLInputElement} */
function nameField(label, placeholder) {
  const attributes = { autocomplete: "off", autocapitalize: "off", required: "", onkeydown: keepLetters };
  return html("input", { "aria-label": label, placeholder, ...attributes });
}

export class GraphEditor {
  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.signal = signal;
    this.requests = new Latest("the graph", signal);
    this.known = html("datalist", { id: "terms" });
    this.parents = select("Its parent", () => {});
    const child = nameField("A new term, or one that gets another parent", "A term");
    child.setAttribute("list", "terms");
    this.adding = this.edgeForm("Add a term, or give a term another parent", child, this.parents.element, "Add");
    this.adding.append(this.known);

    let terms = 8;
    /** @param {number} count */
    const move = (count) => {
      terms = count;
      size.show(count);
    };
    const size = slider("Terms of a random graph", { min: 3, max: 25, step: 1 }, move, () => {});
    move(terms);
    const ends = /** @type {const} */ ([nameField("The first term", "apple"), nameField("The top term", "fruit")]);
    this.menu = labelledMenu(
      "New graph",
      this.edgeForm("Replace the sandbox with two terms of your own", ...ends, "Start", { afresh: "1" }),
      size.element,
      button("Replace the sandbox with a random graph", () => this.edit("random-graph", { terms: String(terms) })),
    );
  }

  /**
   * @param {string} heading
   * @param {HTMLInputElement} child
   * @param {HTMLInputElement | HTMLSelectElement} parent
   * @param {string} verb
   */
  edgeForm(heading, child, parent, verb, more = {}) {
    const refusal = html("p", { class: "note problem", role: "alert" });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      this.edit("with-edge", { child: child.value, parent: parent.value, ...more }, (error) => {
        put(refusal, error);
        if (!error) child.value = "";
      });
    };
    address.addEventListener("change", () => put(refusal), { signal: this.signal });
    const fields = html("div", {}, child, html("span", {}, "is a"), parent, html("button", { type: "submit" }, verb));
    const attributes = { class: "field adding", onsubmit, oninput: () => put(refusal) };
    return html("form", attributes, html("p", {}, heading), fields, refusal);
  }

  /**
   * @param {string} name The route's.
   * @param {Record<string, string>} asked
   * @param {(error?: string) => void} onAnswer
   */
  edit(name, asked, onAnswer = () => {}) {
    const [route, { serial }] = [address.route(name, asked), address];
    this.requests.run(
      (signal) => fetchJson(route, { signal }),
      (/** @type {{ change?: Change, error?: string }} */ { change, error }) => {
        if (!["subject", "edges", "scores"].every((each) => address.isAsAt(serial, each))) return;
        if (change) address.change(change);
        if (change && name === "with-edge") this.menu.panel.togglePopover(false);
        onAnswer(error);
      },
    );
  }

  /** @param {string[]} terms Nothing can be added to a graph that cannot be read, and so has none. */
  show(terms = []) {
    const parent = this.parents.element.value;
    put(this.known, [...terms.map((value) => html("option", { value }))]);
    this.parents.show(Object.fromEntries(terms.map((x) => [x, x])), terms.includes(parent) ? parent : terms[0]);
    this.adding.getElementsByTagName("button")[0].disabled = !terms.length;
  }
}

// @ts-check
// The form for a GAF, which drawing/calls/gaf_form.py writes. Each answer is posted, and the form is then fetched again.

import { keepLetters } from "../controls/inputs.js";
import { html, put } from "../dom.js";
import { Feed } from "../shell/asking.js";
import { outbox } from "../shell/outbox.js";

const CHANGING = "h2, input, select, .why";

export class GafForm {
  project = "";
  shape = ""; // the project, targets and terms that it shows

  /**
   * @param {ShadowRoot} parent
   * @param {AbortSignal} signal
   */
  constructor(parent, signal) {
    this.parent = parent;
    this.feed = new Feed("gaf-form", (data) => this.show(data), signal);
    this.root = html("div", {
      class: "picture calls gaf",
      onkeydown: keepLetters,
      onchange: ({ target }) => {
        const about = JSON.parse(target.closest("[data-about]").dataset.about);
        outbox.post({ gaf: target.name, text: target.value, ...about, project: this.project });
      },
    });
    parent.append(this.root);
  }

  load() {
    this.feed.update();
  }

  /** @param {{ markup: string, project: string }} data */
  show({ markup, project }) {
    const form = document.createRange().createContextualFragment(markup);
    const shape = project + [...form.querySelectorAll("[data-about]")].map((line) => line.getAttribute("data-about"));
    if (shape === this.shape) this.refresh(form);
    else put(this.root, form);
    Object.assign(this, { project, shape });
  }

  /** @param {DocumentFragment} form The field that has the focus stays, with what is being typed in it. */
  refresh(form) {
    const shown = this.root.querySelectorAll(CHANGING);
    for (const [k, part] of form.querySelectorAll(CHANGING).entries()) {
      if (shown[k] !== this.parent.activeElement) shown[k].replaceWith(part);
      else for (const { name, value } of part.attributes) shown[k].setAttribute(name, value);
    }
  }
}

// @ts-check
// Small controls that look like Streamlit's. Each reports a change, and shows only what it is told to.

import { button, html, put } from "../dom.js";

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/**
 * A row of buttons, of which one is chosen. The arrows move between them, and Space chooses.
 * @param {string} label
 * @param {Record<string, string>} options The words for each value.
 * @param {(value: string) => void} onChange
 * @param {"radio" | "tab"} role
 */
export function segments(label, options, onChange, role = "radio") {
  const [group, state] = role === "tab" ? ["tablist", "aria-selected"] : ["radiogroup", "aria-checked"];
  /** @type {HTMLButtonElement[]} */
  const buttons = Object.entries(options).map(([value, words], k) =>
    button(words, () => buttons[k].getAttribute(state) === "true" || onChange(value), {
      role,
      value,
      tabindex: k ? -1 : 0,
    }),
  );
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const shown = buttons.filter((each) => !each.hidden);
    shown
      .at((shown.indexOf(/** @type {HTMLButtonElement} */ (event.target)) + ARROWS[event.key]) % shown.length)
      ?.focus();
  };
  return {
    element: html(
      "div",
      { class: role === "tab" ? "tabs" : "segments", role: group, "aria-label": label, onkeydown },
      buttons,
    ),
    /** @type {(chosen: string, hidden?: string[]) => void} */
    show(chosen, hidden = []) {
      for (const each of buttons) {
        each.setAttribute(state, String(each.value === chosen));
        each.hidden = hidden.includes(each.value);
      }
    },
  };
}

/**
 * @param {string} label
 * @param {(value: string) => void} onChange
 */
export function select(label, onChange) {
  const element = html("select", { "aria-label": label, onchange: ({ target }) => onChange(target.value) });
  let offered = "";
  return {
    element,
    /** @type {(options: Record<string, string>, chosen: string) => void} */
    show(options, chosen) {
      if (offered !== JSON.stringify(options)) {
        offered = JSON.stringify(options);
        put(
          element,
          Object.entries(options).map(([value, words]) => html("option", { value }, words)),
        );
      }
      element.value = chosen;
    },
  };
}

/**
 * A slider that reports every move, and then that it has been let go, perhaps twice.
 * @param {string} label
 * @param {{ min?: number, max: number, step: number }} range
 * @param {(value: number) => void} onMove
 * @param {() => void} onRelease
 */
export function slider(label, { min = 0, max, step }, onMove, onRelease) {
  const input = html("input", {
    type: "range",
    min,
    max,
    step,
    "aria-label": label,
    oninput: ({ target }) => onMove(target.valueAsNumber),
    onchange: onRelease,
    // A drag that ends where it began is no change.
    onpointerup: onRelease,
    onpointercancel: onRelease,
  });
  const number = html("b");
  const element = html("div", { class: "field slider" }, html("p", { "aria-hidden": "true" }, label, number), input);
  return {
    element,
    /** @param {number | undefined} value Without one, it is hidden. */
    show(value) {
      element.hidden = value === undefined;
      if (value === undefined) return;
      input.valueAsNumber = value;
      number.textContent = value.toLocaleString("en", {
        minimumFractionDigits: step < 1 ? 2 : 0,
        maximumFractionDigits: 9,
      });
    },
  };
}

/**
 * A button that opens a panel below it or, near the foot of the window, above it.
 * @param {unknown} content
 */
export function menu(content) {
  const panel = html("div", { class: "menu", role: "dialog", popover: "" }, content);
  const opener = html("button", { type: "button", class: "opener", "aria-haspopup": "dialog" });
  opener.popoverTargetElement = panel;
  return {
    element: html("div", {}, opener, panel),
    panel,
    /** @param {string} label */
    show(label) {
      opener.textContent = label;
      panel.ariaLabel = label;
    },
  };
}

/**
 * Streamlit has shortcuts on single letters. It cannot see that a field inside a component has the focus.
 * @param {KeyboardEvent} event
 */
export function keepLetters(event) {
  if (event.key.length === 1) event.stopPropagation();
}

// @ts-check
// Building elements. Strings always become text nodes, so a user's text is never read as markup.

const SVG = "http://www.w3.org/2000/svg";

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function is a listener, under a name such as "onclick".
 * @param {unknown[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  return put(element, ...children);
}

/**
 * Replace an element's children. Empty ones are left out, so a caller can write `wanted && child`.
 * @template {Element} E
 * @param {E} element
 * @param {...unknown} children Nodes, strings, and lists of them.
 */
export function put(element, ...children) {
  const all = document.createDocumentFragment();
  for (const child of children.flat(4)) if (child) all.append(child instanceof Node ? child : String(child));
  element.replaceChildren(all);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...unknown} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...unknown} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

/** @param {string} markup An element of SVG that Python wrote. */
export function parsed(markup) {
  const source = new DOMParser().parseFromString(`<svg xmlns="${SVG}">${markup}</svg>`, "image/svg+xml");
  return document.importNode(source.documentElement.children[0], true);
}

/** @param {string} name */
export function icon(name) {
  return svg(
    "svg",
    { class: "icon", viewBox: "-9 -9 18 18", "aria-hidden": "true" },
    svg("use", { href: `#icon-${name}` }),
  );
}

/**
 * @param {unknown} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun, nouns = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : nouns}`;
}

/**
 * Write a value that a slider sets, in its steps of 0.01. Python decides the decimals of every other score.
 * @param {number} number
 */
export function hundredths(number) {
  return number.toFixed(2);
}

export function isCalm() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/**
 * Return the element that an event began on, even if that lies inside a component.
 * @param {Event} event
 */
export function origin(event) {
  const [first] = event.composedPath();
  return first instanceof Element ? first : document.documentElement;
}

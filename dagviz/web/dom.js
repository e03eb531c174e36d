// Building elements. Strings always become text nodes, so a user's text is never read as markup.

const SVG = "http://www.w3.org/2000/svg";

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, value);
  }
  return put(element, ...children);
}

/** Replace an element's children. Empty ones are left out, so a caller can write `wanted && child`. */
export function put(element, ...children) {
  const all = document.createDocumentFragment();
  for (const child of children.flat(3)) if (child) all.append(child);
  element.replaceChildren(all);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

/** An element from the SVG that Python wrote. */
export function parsed(markup) {
  const source = new DOMParser().parseFromString(`<svg xmlns="${SVG}">${markup}</svg>`, "image/svg+xml");
  return document.importNode(source.documentElement.firstElementChild, true);
}

export function icon(name) {
  return svg(
    "svg",
    { class: "icon", viewBox: "-9 -9 18 18", "aria-hidden": "true" },
    svg("use", { href: `#icon-${name}` }),
  );
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

export function count(number, noun, nouns = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : nouns}`;
}

export function isCalm() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

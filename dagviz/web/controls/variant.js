// @ts-check
// A method with its parameters, between the text that Python parses and the settings that the controls show.

/**
 * A parameter at its default is left out.
 * @typedef {object} Variant
 * @property {string} method
 * @property {number | string} [threshold] A number, or the name of thresholds per term, such as "percentile:10".
 * @property {number} [weight]
 * @property {string} [evidence]
 * @property {number} [tau]
 * @property {boolean} [update_root]
 * @property {string} [predictor] On Compare, whose scores it corrects, if not those that are open.
 * @property {string} [result] On Compare, the name of a finished result. The method is then "result".
 */

/** @type {(keyof Variant)[]} */
const PARAMETERS = ["threshold", "weight", "evidence", "tau", "update_root", "predictor"];

/**
 * @param {string} text Such as "tpr,weight=0.7,update_root".
 * @returns {Variant}
 */
export function parse(text) {
  // A name comes last, and may hold any character.
  if (text.startsWith("result=")) return { method: "result", result: text.slice("result=".length) };
  const [own, predictor] = text.split(/,predictor=(.*)/s);
  const [method, ...pairs] = own.split(",");
  const entries = pairs.map((pair) => {
    const [name, value] = pair.split("=");
    return [name, value === undefined || (Number.isNaN(Number(value)) ? value : Number(value))];
  });
  return { method, ...Object.fromEntries(entries), predictor };
}

/** @param {Variant} variant */
export function write(variant) {
  if (variant.result) return `result=${variant.result}`;
  const given = PARAMETERS.filter((name) => variant[name] !== undefined);
  return [variant.method, ...given.map((name) => (variant[name] === true ? name : `${name}=${variant[name]}`))].join();
}

/**
 * Return the text as `write` spells it. Python writes 1.0 where JavaScript writes 1.
 * @param {string} text
 */
export function typed(text) {
  return write(parse(text));
}

// @ts-check
// A link as a value: a page and its parameters. view/view.py defines the parameters, and Python sends their rules.

/** @import { Change, Rules } from "./types.js" */

/** @type {Rules} */
export const rules = {};
export const METHOD = ["method", "threshold", "weight", "evidence", "tau", "update_root"];

export class Link {
  /**
   * @param {string} page
   * @param {Record<string, string[]>} values Those of other pages too, which this page's address does not show.
   */
  constructor(page, values) {
    this.page = page;
    this.values = values;
  }

  /**
   * @param {string} text
   * @param {Link["values"]} others
   */
  static parse(text, others = {}) {
    const { pathname, searchParams } = new URL(text, "http://localhost");
    const names = [...searchParams.keys()].filter((name) => Object.hasOwn(rules, name));
    const page = pathname.match(/\/(calls|overview|compare|learn|data)$/)?.[1] ?? "explore";
    return new Link(page, { ...others, ...Object.fromEntries(names.map((name) => [name, searchParams.getAll(name)])) });
  }

  /** @param {string} name */
  all(name) {
    return this.values[name] ?? [];
  }

  /** @param {string} name */
  get(name) {
    return this.all(name).at(-1) ?? null;
  }

  /** The page, or a part of one, as `View.section` names it. */
  get section() {
    if (this.page === "compare") return ["better", "tuning"].includes(this.get("tab") ?? "") ? "accuracy" : "compare";
    if (this.page !== "learn") return this.page;
    return ["practice", "sandbox"].find((name) => name === this.get("lesson")) ?? "lesson";
  }

  /**
   * Return whether this section's address shows a parameter. Compare shows the method until its panels are chosen.
   * @param {string} name
   */
  carries(name) {
    const isReplaced = this.page === "compare" && METHOD.includes(name) && this.get("variant");
    return !isReplaced && Boolean(rules[name]?.[0].split(" ").includes(this.section));
  }

  /** @param {(name: string) => unknown} isWanted */
  query(isWanted = () => true) {
    const names = Object.keys(rules).filter((name) => this.carries(name) && isWanted(name));
    return new URLSearchParams(names.flatMap((name) => this.all(name).map((value) => [name, value])));
  }

  /**
   * Return the link after a change, and the names that the change has set or cleared.
   * @param {Change} change
   */
  with(change) {
    const [values, page] = [{ ...this.values }, String(change.page ?? this.page)];
    const [changed, given] = [new Set(change.page ? ["page"] : []), { ...this.turningTo(change), ...change }];
    for (const [key, value] of Object.entries(given)) {
      const [name, some] = [key.replace("+", ""), [value ?? []].flat()];
      if (!rules[name]) continue;
      values[name] = key === name ? some : [...new Set([...this.all(name), ...some])];
      if (String(values[name]) !== String(this.all(name)) || name === "step") changed.add(name);
    }
    const cleared = Object.keys(rules).filter((name) => {
      const [, clearedBy, ifItHas] = rules[name];
      const isMeant = !change.keep && !(name in given) && String(this.all(name)).match(ifItHas);
      return isMeant && clearedBy.split(" ").some((other) => changed.has(other));
    });
    for (const name of cleared) values[name] = [given[`${name}+`] ?? []].flat();
    return { link: new Link(page, values), changed: new Set([...changed, ...cleared]) };
  }

  /**
   * Return what a page link drops. A step belongs to its page, but it outlasts loading the files that its link needs.
   * @param {Change} change
   * @returns {Change}
   */
  turningTo({ page }) {
    if (!page) return {};
    const [to, from] = [String(page), this.page === "data" ? this.get("from") : this.page];
    const term = (to === "learn") !== (this.page === "learn") && { term: null };
    return { from, ...(to !== "data" && to !== from && { step: null }), ...term };
  }
}

// @ts-check
// The script of each run's first component. It loads the others over HTTP, once, and then lets mount.js use them.

/** @import { Component } from "./types.js" */

/** @type {{ dagvizScripts?: { folder: string, app: Promise<typeof import("./app.js")> }, dagvizApp?: any }} */
const page = /** @type {object} */ (globalThis);

/** @param {string} folder */
async function load(folder) {
  const words = "dagviz could not load its scripts. Trying again…";
  const notice = Object.assign(document.createElement("p"), {
    className: "trouble",
    role: "alert",
    textContent: words,
  });
  for (let attempt = 0; ; attempt++) {
    try {
      // A browser remembers a failed import for good, so each attempt has an address of its own.
      const app = await import(new URL(`${folder}${attempt ? `-${attempt}` : ""}/shell/app.js`, location.href).href);
      notice.remove();
      return app;
    } catch (error) {
      console.error(error);
      document.body.append(notice);
      await new Promise((resolve) => setTimeout(resolve, Math.min(250 * 2 ** attempt, 5000)));
    }
  }
}

/** @param {Component<any>} component */
export default async function mount(component) {
  const { folder } = component.data;
  page.dagvizScripts ??= { folder, app: load(folder) };
  if (page.dagvizScripts.folder !== folder) return location.reload(); // the server has been upgraded meanwhile
  const app = await page.dagvizScripts.app;
  app.inbox(component);
  page.dagvizApp ??= Promise.withResolvers();
  page.dagvizApp.resolve(app);
}

// @ts-check
// Streamlit sends this with every component. It waits for load.js.
const page = /** @type {any} */ (globalThis);
page.dagvizApp ??= Promise.withResolvers();
export default async (/** @type {unknown} */ component) => (await page.dagvizApp.promise).mount(component);

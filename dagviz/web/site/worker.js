// @ts-check
// The worker of a static site. It starts Python, and hands each request to site/worker.py.

/** @param {string} name Of a file that site/folder.py puts beside this one. */
const beside = (name) => new URL(name, import.meta.url).href;

/** @param {string} name */
async function bytes(name) {
  const response = await fetch(beside(name));
  if (!response.ok) throw new Error(`${name}: ${response.status}`);
  return response.arrayBuffer();
}

async function startPython() {
  const archives = Promise.all([bytes("numpy.zip"), bytes("dagviz.zip")]);
  const [{ loadPyodide }, { default: createPyodideModule }, { instance }] = await Promise.all(
    ["pyodide.js", "pyodide.asm.js", "viz.js"].map((name) => import(beside(name))),
  );
  const [pyodide, viz] = await Promise.all([loadPyodide({ indexURL: beside("./"), createPyodideModule }), instance()]);
  for (const archive of await archives) pyodide.unpackArchive(archive, "zip");
  pyodide.registerJsModule("viz", {
    render: (/** @type {string} */ dot) => viz.renderString(dot, { format: "json0" }),
  });
  return pyodide.pyimport("dagviz.site.worker").answer;
}

// A browser streams WebAssembly only if the host gives its media type, and not every host does.
const { instantiateStreaming } = WebAssembly;
/** @type {typeof instantiateStreaming} */
const withMediaType = async (response, imports) => {
  const typed = new Response((await response).body, { headers: { "content-type": "application/wasm" } });
  return instantiateStreaming(typed, imports).catch(fail); // Pyodide would only log this, and wait for ever
};
WebAssembly.instantiateStreaming = withMediaType;

/**
 * @param {unknown} error
 * @returns {never}
 */
function fail(error) {
  postMessage("failed");
  throw error;
}

const answer = await startPython().catch(fail);
addEventListener("message", ({ data: route, ports: [port] }) => {
  try {
    const tuple = answer(route);
    port.postMessage(tuple.toJs());
    tuple.destroy();
  } catch (error) {
    console.error(error);
    port.postMessage([404, "Python met an error, which is in the browser’s console."]);
  }
});
postMessage("ready");

export {};

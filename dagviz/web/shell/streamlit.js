// @ts-check
// All that the scripts know of Streamlit's markup, which is not a documented interface. ui/internals.py has the
// Python side. Each item says why it is needed, and tests/ui/browser/test_internals.py checks it.

/** @param {string} name */
const marked = (name) => `[data-testid=${name}]`;

/** The page scrolls in an element of Streamlit's, not in the window. */
export function scroller() {
  return /** @type {Element} */ (document.querySelector(marked("stMain")));
}

/**
 * Streamlit merges or drops quick clicks on its buttons, and its download button fails during a run. So we take such
 * clicks ourselves. If it is one of those, return what ui/widgets wrote into its key.
 * @param {Element} target
 */
export function ourButton(target) {
  const holder = target.closest("button")?.closest(marked("stElementContainer"));
  const [, kind, key, base64] = holder?.className.match(/st-key-(action|file|go)-(\w+)-(\S*)/) ?? [];
  const content = base64 && JSON.parse(atob(base64.replaceAll("-", "+").replaceAll("_", "/")));
  return kind ? { kind, key, content } : null;
}

/**
 * Streamlit cancels an upload when its control leaves the page, and has no event for an upload's start or end.
 * Call `onStart` with a promise that resolves when the file has been taken, has failed or is called off.
 * @param {(over: Promise<void>) => void} onStart
 */
export function watchUploads(onStart) {
  /** @param {Event} event */
  const onFiles = (event) => {
    const field = /** @type {HTMLInputElement} */ (event.target);
    const uploader = field.closest?.(marked("stFileUploader"));
    const files = event instanceof DragEvent ? event.dataTransfer?.files : field.files;
    if (uploader && files?.length) onStart(uploadEnd(uploader));
  };
  for (const kind of ["change", "drop"]) document.addEventListener(kind, onFiles, true);
}

/**
 * @param {Element} uploader
 * @returns {Promise<void>}
 */
function uploadEnd(uploader) {
  const failure = () => uploader.querySelector(marked("stFileChipIconError"));
  const failedBefore = failure();
  return new Promise((resolve) => {
    const watch = new MutationObserver(
      () => (!uploader.isConnected || (failure() && failure() !== failedBefore)) && end(),
    );
    const stopWatchingConnection = onConnection((isConnected) => isConnected && end());
    const end = () => {
      watch.disconnect();
      stopWatchingConnection();
      resolve();
    };
    watch.observe(document.body, { childList: true, subtree: true });
    uploader.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest(marked("stFileChipDeleteBtn"))) end();
    });
  });
}

/**
 * Streamlit does not tell a component when it has lost the server, or has it back.
 * @param {(isConnected: boolean) => void} action
 * @returns {() => void} Stops watching.
 */
export function onConnection(action) {
  const app = /** @type {HTMLElement} */ (document.querySelector(marked("stApp")));
  const watch = new MutationObserver(() => action(app.dataset.testConnectionState === "CONNECTED"));
  watch.observe(app, { attributeFilter: ["data-test-connection-state"] });
  return () => watch.disconnect();
}

/** Without its server, Streamlit covers the page with a dialog that asks about the internet. We say it in our words. */
export function closeConnectionDialogs() {
  const lost = `${marked("stApp")}:not([data-test-connection-state=CONNECTED])`;
  const close = () => {
    const button = document.querySelector(`body:has(${lost}) ${marked("stDialog")} [aria-label=Close]`);
    if (button instanceof HTMLElement) button.click();
  };
  new MutationObserver(close).observe(document.body, { childList: true });
}

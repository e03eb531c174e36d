// The one way from the browser's scripts to Python. Messages are numbered, and sent until Python has heard them,
// since Streamlit may merge or drop what it is asked to send only once.

const KEPT = "dagviz unheard";

class Wire extends EventTarget {
  posted = 0;
  unheard = [];
  uploads = new Set(); // those under way
  send = null; // set by the inbox
  tab = null; // Python's name for this tab
  place = null; // in the list of calls, while Explore shows one of them
  playing = null; // the player's stage, cue and step

  post(message) {
    this.unheard.push({ ...message, number: ++this.posted });
    this.keep();
    this.flush();
    return this.posted;
  }

  /** A message with a `lasting` name is said again after a reload, unless Python had heard it. */
  keep() {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify(this.unheard.filter((message) => message.lasting)));
    } catch {} // storage may be refused
  }

  recall() {
    try {
      for (const message of JSON.parse(sessionStorage.getItem(KEPT) ?? "[]")) this.post(message);
    } catch {}
    return this;
  }

  flush() {
    if (this.unheard.length && !this.uploads.size) this.send?.(this.unheard);
  }

  heard(number) {
    this.unheard = this.unheard.filter((message) => message.number > number);
    this.keep();
  }

  report(playing) {
    this.playing = playing;
    this.dispatchEvent(new Event("step"));
  }

  /** Files come by plain HTTP, so no later click, and no reload, can cancel one. */
  download(path, parameters = {}) {
    const href = `./file/${path}?${new URLSearchParams(parameters)}`;
    Object.assign(document.createElement("a"), { href, download: "" }).click();
  }
}

// Each component is a script of its own, and they share the wire.
globalThis.dagvizWire ??= new Wire().recall();
export const wire = globalThis.dagvizWire;

// The list of calls as a Streamlit component. This runs again whenever Python sends data.

import { CallList } from "../calls/list.js";
import { undoKey } from "../calls/undo.js";
import { wire } from "./wire.js";

const lists = new WeakMap();
const CONTROL = "[role=radio], [data-testid^=stNumberInputStep], [class*=st-key-action-]";
const FIELD = "input, textarea, [role=dialog] *";

/** The row that was opened in Explore, and how far down the window it was, for Back. */
function leave(list) {
  const { call, element } = list.current;
  wire.place = { subject: String(list.data.subject), term: call.term, top: element.getBoundingClientRect().top };
}

function arrive(list) {
  const { place } = wire;
  const page = document.querySelector("[data-testid=stMain]");
  const row = place?.subject === String(list.data.subject) && list.shown.find(({ call }) => call.term === place.term);
  if (!row) wire.place = null;
  if (row) list.point(row);
  // What is left of the page before goes only when this run ends, and moves the list as it does.
  const scroll = () => page.scrollTo(0, row ? page.scrollTop + row.element.getBoundingClientRect().top - place.top : 0);
  scroll();
  requestAnimationFrame(scroll);
  if (!list.inField) list.takeFocus();
}

/** Ctrl+Z works anywhere on the page, except on text that is being typed, which has an undo of its own. */
function onUndoKey(list, event) {
  const direction = undoKey(event);
  const isTyping = event.target.matches?.("input:not([role=combobox]), textarea") || list.rows.some((row) => row.typed);
  if (!direction || isTyping) return;
  event.preventDefault();
  list.turn(direction);
}

function start(parent) {
  const list = new CallList(parent, (message) => wire.post(message));
  list.onLeave = () => leave(list);
  list.listening = new AbortController();
  const { signal } = list.listening;
  addEventListener("pagehide", () => list.keepComments(), { signal });
  // The list never takes the focus from a text field, or the next name typed there would give verdicts. Streamlit may
  // replace the field meanwhile, so this goes by where the user last put the focus, not by where it is.
  list.inField = document.activeElement?.matches(FIELD);
  const noteFocus = ({ target }) => {
    list.inField = Boolean(target.closest?.(`${FIELD}, [role=option]`));
  };
  for (const kind of ["focusin", "pointerdown"]) document.addEventListener(kind, noteFocus, { signal, capture: true });
  document.addEventListener("keydown", (event) => onUndoKey(list, event), { signal, capture: true });
  // Another tab may have given verdicts meanwhile.
  document.addEventListener("visibilitychange", () => document.hidden || wire.post({ shown: true }), { signal });
  // The server keeps trying a disk that has failed, and says that it has succeeded only when it is asked.
  const asking = setInterval(
    () => list.data.keeping === "failed" && !wire.unheard.length && wire.post({ shown: true }),
    5000,
  );
  signal.addEventListener("abort", () => clearInterval(asking));
  // After a mouse click on a method, the cut-off's − or +, or a button of the page, the keys belong to the list again.
  const onControl = ({ detail, target }) => detail && target.closest(CONTROL) && !target.closest("[role=dialog]");
  document.addEventListener("click", (event) => onControl(event) && setTimeout(() => list.takeFocus()), {
    signal,
    capture: true,
  });
  lists.set(parent, list);
  return list;
}

export default function mount({ parentElement, data }) {
  if (!parentElement.isConnected) return;
  const list = lists.get(parentElement) ?? start(parentElement);
  const isUndoing = list.awaited;
  if (list.load(data) && !isUndoing) arrive(list);
  return () => {
    if (parentElement.isConnected) return;
    list.keepComments();
    list.listening.abort();
  };
}

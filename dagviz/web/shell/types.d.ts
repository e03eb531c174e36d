// The data that the app's frame and controls get from Python, and the messages that they send back.

import type { PlayerOptions, SceneIndex } from "../player/types.js";

// ---- What Streamlit passes to the components: ui/widgets

export interface Component<Data> {
  data: Data & { mount: string };
  parentElement: ShadowRoot;
  setStateValue(name: string, value: unknown): void;
}

// ---- The link: view/view.py and view/links.py

/** For each parameter: the sections that carry it, what clears it and if it has what, and whether it draws. */
export type Rules = Record<string, [on: string, clearedBy: string, ifItHas: string, draws: boolean]>;

/**
 * What a click does to the link. Each parameter gets these values, or goes if it gets none, and "show+" adds to those
 * of `show`. There may also be a `page` to turn to, a `notice` to show, and `keep`, with which nothing else is cleared.
 */
export type Change = Record<string, string | string[] | null>;

/** What a run is told. The link's `serial` counts its changes, `stamp` the messages, and `clicks` the user's. */
export interface Sent {
  link: string;
  serial: number;
  stamp: number;
  clicks: number;
  notice: string;
  /** The latest presses of the forms' buttons, each with its number and its key. */
  presses: [number, string][];
  /** The number of the last of `FrameData.redirects` that the link has. */
  redirected: number;
}

/** What a run answers, with the `serial` and the `stamp` that it was told. */
export interface FrameData {
  serial: number;
  stamp: number;
  /** The link's parameters, with the defaults filled in and the faults left out. */
  full: Change | null;
  /** What the forms have done to the link, such as opening the project that a file has started. */
  redirects: [number, Change][];
  /** For a link that names no data. */
  lastProject: Change;
  visitor: string | null;
  /** The page scrolls to its top when this changes. It begins with the section. */
  place: unknown[];
}

/** To server/saving.py. One on a verdict or a comment names its `call`, so that its row can show as not yet saved. */
export type Message = { project: string; calls?: string[]; [field: string]: unknown };
export type Saved = { notice: string | null; keeping: "saved" | "memory" | "failed" };

export interface SceneAnswer {
  index: SceneIndex;
  /** With `isExample`, the scene holds nothing of the user's, so the browser may keep it on disk. */
  options: PlayerOptions & { isExample?: boolean };
  /** The scores that a what-if edit would be made on. */
  edited?: { project: string; target: string; checksum: string };
}

/** `revision` changes when the same link comes to show something else. */
export type PlayerData = { page: string; revision: string; reserved: number; above: Record<string, number> };

export interface ControlData {
  kind: "select" | "segments" | "tabs" | "toggle" | "number" | "text" | "lines";
  label: string;
  /** The label is written above it, and is not only for screen readers. */
  labelled?: boolean;
  /** Its parameter. It stands on the first that it offers of `before`'s value, that one's, `shown` and `default`. */
  name: string;
  /** The parameter is repeated, as NAME=VALUE, and this is the name whose value the control has. */
  entry?: string;
  before?: string;
  shown?: string | null;
  default: string | null;
  options?: { value: string; words: string; change: Change | null }[];
  least?: number;
  most?: number;
}

export interface VariantsData {
  isCompare: boolean;
  /**
   * Those that the page was drawn for, each as it is typed, such as "tpr,weight=0.7". Only on
   * Compare may one be "flat", end in ",predictor=NAME", or be "result=NAME".
   */
  variants: string[];
  /** How many variants fit side by side. */
  most: number;
  methods: {
    method: string;
    name: string;
    fullName: string;
    summary: string;
    isBaseline: boolean;
    bottomUp: boolean;
    isIsotonic: boolean;
  }[];
  presets: { name: string; variant: string }[];
  /** The names of the data's predictors, the open one first, and of its finished results, by how a link names them. */
  predictors: Record<string, string>;
  results: Record<string, string>;
  /** Those that count as edges, with commas between. Null unless the ontology is the bundled GO. */
  relations: string | null;
  /** The data has annotations to fit thresholds on, or a table of thresholds. */
  canFit: boolean;
  hasThresholds: boolean;
  /** What to say about the thresholds that a rule, such as "fmax", has fitted. */
  onFitting: Record<string, string>;
}

/** `nodes` are all the matches on the map, and `terms` the best few in any aspect. */
export type Matches = { nodes: number[]; terms: { id: string; name: string }[] };

export interface TableData {
  name: string;
  /** The link that the table was drawn for, with its serial, and the data's revision. */
  link: string;
  serial: number;
  revision: string;
  /** What the rows are about. The table turns back to its first page when this changes. */
  subject: string;
  /** A click on a row selects the term in its first cell, or opens the target there. */
  click: "select" | "open" | null;
  /** Each row is a target, and ends with its `Summary`. */
  summaries: boolean;
  total: number;
  /** How many rows make a page. */
  rows: number;
}

/** One page of the `total` rows that pass the filter. */
export interface TableRows {
  start: number;
  total: number;
  columns: { name: string; label: string; hint: string | null; numeric: boolean }[];
  rows: string[][];
}

// All the data that Python sends to the scripts, and the messages that they send back.
//
// A term goes by its node: its place among one target's terms in one aspect, with parents before children.
// The node −1 is a root that dagviz added to join several.

/** The bytes of a little-endian typed array, in base64. */
export type Packed = string;
/** A part's name. It begins with a hash of the content, so a part that has been read once never needs reading again. */
export type PartName = string;
export type Size = { width: number; height: number };
/** The first and the last of some levels. */
export type Levels = { first: number; last: number };
export type Colour = "score" | "change" | "disagreement";

// ---- A scene: drawing/player/data.py

export interface SceneFacts {
  title: string;
  caption: string;
  view: "graph" | "map" | "both";
  /** What the fill may show, the default first. */
  colours: Colour[];
  /** The downward pass is an isotonic fit in every panel that has one. */
  isotonic: boolean;
  /** One for each step. All panels share them, and so play in lockstep. */
  moments: Moment[];
}

/** A scene as the server first sends it. It only names the large parts. */
export interface SceneIndex extends SceneFacts {
  style: PartName;
  names: PartName;
  map: PartName | null;
  graph: PartName | null;
  panels: { name: string; steps: PartName; cells: PartName | null }[];
}

/** An index with its parts read. */
export interface Scene extends SceneFacts {
  /** The same for two scenes exactly if their content is. */
  key: string;
  style: Style;
  names: Names;
  map: import("./player/icicle.js").Icicle | null;
  graph: GraphPart | null;
  panels: PanelData[];
}

/** One variant's share of a scene. */
export interface PanelData extends StepsPart {
  name: string;
  /** For each step, if there is a map. */
  cells: CellChanges[] | null;
}

export interface Moment {
  /** Finds the same moment under another method. */
  key: string;
  phase: "flat" | "levels" | "up" | "down" | "result";
  levels: Levels | null;
}

/** What is the same for every scene. */
export interface Style {
  /** SVG definitions, with ids such as "icon-violated". */
  icons: string;
  /** A violation's line is `thinnest` + `widening` × √gap wide. */
  violation: { thinnest: number; widening: number };
  /** On the scale, an edge in one of these states bows out by `depth` × √height. */
  bow: { states: string[]; depth: number };
  /** The words for each mark that a term may wear, such as "known". */
  marks: Record<string, string>;
  addedRoot: string;
  colours: Record<Colour, { label: string; key: LegendKey }>;
  /** In the legend's order. */
  graphKeys: Record<string, LegendKey>;
  mapKeys: Record<string, LegendKey>;
  /** The meaning of each word that a step's title or sentence may use. */
  glossary: Record<string, string>;
  /** Matches generic words, such as "regulation of", that are dropped first when a name on the map is shortened. */
  commonStart: string;
  mapInWords: string;
  sizes: MapSizes;
  /** A difference of `full` gets the deepest colour. A smaller one gets its share of that, to this power. */
  scale: { full: number; power: number };
  /** The graph's least scale at which names can be read, and the largest that it opens at. */
  zoom: { legible: number; largest: number };
  /** A cell's possible standings with the true path rule. The first is "", for obeyed. */
  rules: string[];
  /** A wider gap is always marked on the map. */
  notable: number;
  /** Scores that are closer than this count as equal. */
  strict: number;
}

/** In pixels. drawing/map/sizes.py explains each. */
export type MapSizes = Record<
  "gutter" | "font" | "named" | "padding" | "seam" | "dot" | "dotInset" | "dotRoom" | "barWidth" | "barHeight",
  number
>;
export type LegendKey = { swatch: string; width: number; words: string };
/** Both by node. */
export type Names = { ids: string[]; names: string[] };

/** The map's layout, by node. */
export interface MapPart {
  /** Float32, as shares of the map's width. */
  left: Packed;
  width: Packed;
  /** Int32, like the rest. */
  level: Packed;
  /** The parent that a cell sits under, or −1. */
  holder: Packed;
  /** A node's parents are `parents` from its `firstParent` up to that of the next node. */
  firstParent: Packed;
  parents: Packed;
}

/** The layout of the graph or the scale. On the scale, a box is a row. */
export interface GraphPart {
  /** The same for as long as no box moves. */
  layout: string;
  /** SVG, without scores or states. */
  markup: string;
  isScale: boolean;
  size: Size;
  /** The width of the names that panels on the scale share. They lie left of x = 0, and are not part of `size`. */
  shared: number;
  /** Of every gauge, and by box, the x and y of its 0. */
  length: number;
  zeros: number[][];
  /** Each edge's parent and child, as boxes. */
  links: number[][];
  /** The room that it was laid out for. */
  canvas: Size;
  /** The node of each box. */
  nodes: number[];
  /** The boxes in reading order. */
  order: number[];
  /** Each gauge is a slider for its flat score. */
  sliders: boolean;
  /** The legend's keys for its edges and marks. */
  keys: string[];
}

export interface StepsPart {
  /** The nodes that are drawn only for another panel, and have no score in this one. */
  absent: number[];
  code: { indent: number; text: string }[];
  steps: Step[];
  /** For each drawn node, the edges that explain its score. */
  lit: Record<number, number[]>;
  /** What the method does, and when to choose it. */
  about: string;
}

export interface Step {
  title: string;
  text: string;
  /** The lines of the pseudocode that run. */
  live: number[];
  kind: "flat" | "levels" | "up" | "down" | "fit" | "result";
  timing: Timing;
  /** The levels at work. */
  band: Levels | null;
  /** This variant has nothing to do, while another works. */
  waits: boolean;
  /** The legend's keys for the marks of this step. */
  keys: string[];
  violations: number;
  drawnViolations: number;
  /** The violations in words. */
  tally: string;
  /** There are scores, they are not those of a fit that is under way, and they obey the rule. */
  isObeyed: boolean;
  /** The arithmetic. The formula is empty where a score is simply kept. */
  work: { node: number; formula: string; note: string }[];
  /** A quiz's question before this step. With no `words` and no `answer`, it asks for the node's next score. */
  ask: { node: number; words: string; answer: number | null; text: string | null; hint: string } | null;
  /** The boxes and the edges' states that differ from the step before, by their places in the graph. */
  boxes: Record<number, Look>;
  links: Record<number, string>;
  /** The edges at work, and how: such as "up", "down" or "pooled". */
  lit: Record<number, string>;
  /** The way of each score that travels, and the box that it lands on. */
  flights: { points: number[][]; box: number }[];
}

/** In milliseconds. drawing/timing.py explains it. */
export type Timing = { travel: number; move: number; rest: number };

/** A box at one step. */
export interface Look {
  score: number;
  /** Such as "0.80 → ", once the score has moved. */
  was: string;
  text: string;
  /** Words such as "violated raised". */
  state: string;
  /** The state of the ancestors that are folded into it. */
  fold: string;
  flat: number;
  /** The score that it brings to an isotonic fit. */
  own: number;
}

/** The cells that differ from the step before. At the first step, that is all of them. */
export interface PackedCellChanges {
  /** Int32: each cell's node, less that of the cell before it. Small numbers compress well. */
  strides: Packed;
  /** Uint8: 1 if the cell's score has changed. `scores` (Float64) has an entry for those alone. */
  moved: Packed;
  scores: Packed;
  /** Float32: by how much it outscores a parent, or the most by which it did. */
  gaps: Packed;
  /** Uint8: a place in the style's `rules`. */
  rules: Packed;
  /** Uint8: how many decimals its numbers are written with. */
  decimals: Packed;
}
export type CellChanges = Record<"moved" | "rules" | "decimals", Uint8Array> & {
  strides: Int32Array;
  scores: Float64Array;
  gaps: Float32Array;
};

// ---- Explanations: drawing/player/explanations.py

export interface Explanations {
  /** By node. The app asks for one at a time, and a saved page brings many. */
  terms: Record<number, ExplainedTerm>;
  /** Terms whose scores went into a sum, and what each gave. */
  lists: { nodes: number[]; values: string[] }[];
}

/** An added root has only the first three fields. */
export interface ExplainedTerm {
  level: number;
  definition: string;
  marks: string[];
  link?: { site: string; address: string } | null;
  flat?: number;
  /** How many of its children are not drawn. */
  hidden?: number;
  /** One for each panel. `inputs` is a place in `lists`. */
  why?: {
    chain: { stage: string; score: string }[];
    sections: { heading: string; formula: string; note: string; inputs: number | null }[];
  }[];
}

// ---- A saved page: drawing/exports/page.py and site/page.py

/** Each is gzipped JSON in base64, except for the names. */
export type SavedParts = Record<PartName, string | Names>;

export interface SavedScene {
  explanations: PartName;
  /** From the largest down. Each comes in both layouts, with the one that it opens in first. */
  pictures: SavedPicture[][];
  /** The index of a narrow scale. */
  phone: PartName | null;
}

export interface SavedPicture {
  layout: "graph" | "scale";
  /** That each panel needs. */
  room: Size;
  index: PartName;
  /** The indexes with one fold opened, by the fold's term. "" opens all. */
  unfolded: Record<string, PartName>;
}

// ---- What Streamlit passes to the components: ui/widgets

export interface Component<Data> {
  data: Data & { mount: string };
  parentElement: ShadowRoot;
  setStateValue(name: string, value: unknown): void;
}

export interface PlayerOptions {
  /** While this stays the same, so do the step and the zoom. */
  subject?: string;
  /** When this changes, the player goes to `step`, where −1 is the last. */
  stepRequest?: number;
  step?: number | null;
  /** The selected term's id. */
  term?: string | null;
  colour?: Colour | null;
  /** The graph is not shrunk until its names cannot be read. It then shows the term `anchor`. */
  legible?: boolean;
  anchor?: string | null;
  /** The player gets as tall as the scale's rows need to be read. */
  grows?: boolean;
  /** A slider is being dragged. The scene has only the step that is shown, and the legend stays as it is. */
  live?: boolean;
  /** A fold has been opened. */
  unfolded?: boolean;
  /** It has a caption, a menu of views, a what-if field, a Save menu. */
  captioned?: boolean;
  views?: boolean;
  editable?: boolean;
  saves?: boolean;
  presenting?: boolean;
  /** Pixels of the window's height that it leaves to the page. */
  reserved?: number;
  /** It is a saved page, with no server. */
  alone?: boolean;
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
  kind: "select" | "segments" | "list" | "tabs" | "chips" | "toggle" | "slider" | "number" | "text" | "lines";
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
   * Those that the page was drawn for, each as it is typed, such as "tpr,weight=0.7", and their full names. Only on
   * Compare may one be "flat", end in ",predictor=NAME", or be "result=NAME".
   */
  variants: string[];
  names: string[];
  /** How many variants fit side by side. */
  most: number;
  methods: {
    method: string;
    name: string;
    fullName: string;
    summary: string;
    isBaseline: boolean;
    bottomUp: boolean;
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
  /** What the rows are about. The table scrolls back to its top when this changes. */
  subject: string;
  columns: { name: string; hint: string | null; numeric: boolean }[];
  /** A click on a row selects the term in its first cell, or opens the target there. */
  click: "select" | "open" | null;
  searchable: boolean;
  /** Each row is a target, and ends with its `Summary`. */
  summaries: boolean;
  total: number;
  /** How many rows are in view at once. */
  rows: number;
}

/** A row's `action` is the words on its button. */
export type TableRows = { total: number; rows: { action: string; cells: string[] }[] };

// ---- The list of calls: drawing/calls/data.py and server/call_list.py

export interface CallsData {
  /** Changes with the listing, which is left out if the browser has it. */
  key: string;
  listing: Listing | null;
  verdicts: Verdict[];
  /** What a verdict given now is about. */
  about: Record<"data" | "target" | "method" | "ontology" | "release" | "source", string>;
  /** The target's public page. */
  page: string | null;
  project: string;
  undo: UndoStep[];
  redo: UndoStep[];
  keeping: Saved["keeping"];
  /** Names the scores and the target. */
  subject: string;
  /** There is more than one target, and there are known annotations. */
  several: boolean;
  annotated: boolean;
  /** Characters in a comment. */
  longest: number;
}

/** `only` and `order` are keys of FILTERS and ORDERS in calls/groups.js. */
export type ListFilter = { cell: string | null; only: string; order: string };

/** It has the other fields of model/verdicts.py too. */
export interface Verdict {
  target: string;
  source: string;
  call: string;
  term: string;
  name: string;
  aspect: string;
  verdict: string;
  comment: string;
  score: number | null;
  /** What it was given on, if that differs from now. */
  given?: string;
  /** Its conflicts with other verdicts, and the flags of a term that the call was swapped for. */
  flags?: Flag[];
}

export interface Listing {
  /** The target's other names. */
  identity: string;
  predictors: string[];
  onlyAgreed: boolean;
  /** The calls come first, theme by theme. */
  rows: CallRow[];
  /** The name of the part that the link's `cell` asks for, or empty. */
  cell: string;
  /** If nothing is called, a cut-off at which something is. */
  lowerCutoff: number | null;
}

export type Flag = { kind: "bad" | "warn" | "mild"; text: string };
export type OtherTerm = { term: string; name: string; aspect: string; note: string };
/** A target's top calls, and how far its review has come. */
export type Summary = { calls: string; review: string };

export interface CallRow {
  term: string;
  name: string;
  aspect: string;
  /** The term's public page. */
  page: string | null;
  /** The first two are calls. calls/groups.js has their headings. */
  group: "calls" | "removed" | "judged" | "below" | "missed";
  /** The ancestor that it shares with other calls. Those that are left over have one without a name. */
  theme: { key: string; name: string } | null;
  /** These three are about the surest predictor. The reason is empty if correction left its score alone. */
  change: "kept" | "gained" | "lost" | "";
  corrected: number | null;
  reason: string;
  /** For each predictor: its two scores if it has them, whether it calls the term or one below, and why they differ. */
  scores: { texts: string[]; agrees: boolean; reason: string }[];
  /** The highest of the corrected scores. */
  highest: number;
  isAgreed: boolean;
  /** The predictors that suggested it, as a verdict records them. */
  source: string;
  definition: string;
  known: boolean | null;
  /** Each an evidence code with its reference. */
  evidence: string[];
  flags: Flag[];
  isInCell: boolean;
}

/** How many of a target's scores lie in each band from 0 to 1, and how many calls it has at 0, 0.01, …, 1. */
export type DistributionData = { scores: number[]; calls: number[]; usual: number };

/** Its own `fields` are the project's defaults for all rows. */
export interface GafData extends GafLine {
  targets: (GafLine & { target: string; note: string; terms: (GafLine & { term: string; name: string })[] })[];
  project: string;
  longest: number;
}

export type GafLine = { fields: GafField[]; problems: Flag[]; isWritten?: boolean };

export interface GafField {
  name: string;
  label: string;
  /** What the user has entered here, and what counts if that is empty. */
  value: string;
  inherited: string;
  options: string[] | null;
  isWrong: boolean;
}

/** What one undo takes back. If it changed several verdicts, the last four fields describe the first of them. */
export interface UndoStep {
  id: string;
  /** Such as "the verdict on DNA binding". */
  words: string;
  size: number;
  target: string;
  call: string;
  before: Verdict | null;
  after: Verdict | null;
}

// The course.

export interface Contents {
  host: "app" | "site" | "file";
  /** The address of a site's licences. */
  licences?: string;
  /** A 45-minute class skips the lessons that have no minutes. */
  lessons: { key: string; title: string; length: number; minutes: number }[];
  /** A task is HTML. */
  practice: { lastSeed: number; methods: { method: string; name: string; task: string }[] };
  longest: { text: number; title: number };
  variants: Pick<VariantsData, "methods" | "presets">;
}
export interface LessonText {
  title: string;
  html: string;
  canQuiz: boolean;
  /** It shows a real protein, in which nothing can be changed. */
  isReal: boolean;
  slider: { label: string; value: number } | null;
}
/** What Python makes of a link to the course. */
export interface Completion {
  link: Change;
  notices: string[];
  /** Why the sandbox's texts cannot be drawn. */
  error?: string;
  /** The texts are in the sandbox's own form, however they were pasted, and `terms` are the names that they use. */
  sandbox?: { notes: string[]; terms: string[]; edges: string; scores: string };
}
/** What stands beside the player. An embedded figure keeps only its children of the class "settings". */
export interface Pane {
  element: HTMLElement;
  isLoading?: boolean;
  show(): void;
  take?(completion: Completion): void;
}
export interface SavedCourse {
  contents: Contents;
  rules: Rules;
  /** The first of `scenes` is laid out for a laptop, and the last for a phone. */
  saved: Record<string, { scenes: SavedScene[]; options: PlayerOptions; text: LessonText | null }>;
  parts: SavedParts;
  /** The folder that holds Python, on a site. */
  runtime: string | null;
}

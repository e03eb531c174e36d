// The data that Python sends to the player.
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
  /** The legend's keys for the marks that every step has. */
  keys: string[];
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
  map: import("./icicle.js").Icicle | null;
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
  curves: Record<"travel" | "move", number[]>;
  /** A violation's line is `thinnest` + `widening` × √gap wide. */
  violation: { thinnest: number; widening: number };
  /** On the scale, an edge in one of these states bows out by `depth` × √height. */
  bow: { states: string[]; depth: number };
  /** The words for each mark that a term may wear, such as "known". */
  marks: Record<string, string>;
  addedRoot: string;
  /** The words for each in the View menu. */
  colours: Record<Colour, string>;
  /** In the legend's order. */
  keys: Record<string, LegendKey>;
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
  level: number[];
  /** The parent that a cell sits under, or −1. */
  holder: number[];
  parents: number[][];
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
  /** From the widest window to the narrowest. Each comes in both layouts, with the one that it opens in first. */
  pictures: SavedPicture[][];
}

export interface SavedPicture {
  layout: "graph" | "scale";
  /** The least width of the window, in pixels. */
  from: number;
  index: PartName;
  /** The indexes with one fold opened, by the fold's term. "" opens all. */
  unfolded: Record<string, PartName>;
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
  /** It has a caption, a menu of views, a what-if field. */
  captioned?: boolean;
  views?: boolean;
  editable?: boolean;
  /** Each cell of the map has an element with its `data-*` attributes. */
  listsCells?: boolean;
}

/** A click that asks for another scene or other options. */
export interface Click {
  /** These go by the names of a link's parameters. */
  term?: string | null;
  unfold?: string | null;
  layout?: string;
  view?: string;
  colour?: string;
  find?: null;
  /** The term whose children to draw, or the term that gets the flat `score`: by a what-if edit, or by its slider. */
  expand?: string | null;
  edit?: string | null;
  slide?: string | null;
  score?: number | null;
}

/** Whatever mounts the player. */
export interface Host {
  send(click: Click): void;
  /** The room that a graph has. */
  onRoom?(room: Size): void;
  /** Without it, there is no Save menu. */
  save?: (file: Record<string, string>) => void;
  onStep?(): void;
  /** The notes have been written, and may lack an explanation. */
  onNotes?(): void;
  onHover?(node: number | null): void;
}

// The list of calls: drawing/calls/data.py and server/call_list.py

import type { Saved } from "../shell/types.js";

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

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
  /** There is more than one target. */
  several: boolean;
  /** Characters in a comment. */
  longest: number;
}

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
  /** Its conflicts with other verdicts, and the flags of a term that the call was swapped for, as HTML. */
  flags?: string;
}

export interface Listing {
  /** The target's other names. */
  identity: string;
  /** Those of the columns of scores, as HTML. */
  headings: string;
  onlyAgreed: boolean;
  /** The calls come first, theme by theme. */
  rows: CallRow[];
  /** The name of the part that the link's `cell` asks for, or empty. */
  cell: string;
  /** If nothing is called, a cut-off at which something is. */
  lowerCutoff: number | null;
}

export type OtherTerm = { term: string; name: string; aspect: string; note: string };
/** A target's top calls, and how far its review has come. */
export type Summary = { calls: string; review: string };

export interface CallRow {
  term: string;
  name: string;
  aspect: string;
  /** The first two are calls. calls/groups.js has their headings. */
  group: "calls" | "removed" | "judged" | "missed";
  /** The ancestor that it shares with other calls. Those that are left over have one without a name. */
  theme: { key: string; name: string } | null;
  /** These two are about the surest predictor. */
  change: "kept" | "gained" | "lost" | "";
  corrected: number | null;
  /** The highest of the corrected scores. */
  highest: number;
  /** The predictors that suggested it, as a verdict records them. */
  source: string;
  known: boolean | null;
  /** The term, its scores and their reasons, from drawing/calls/rows.py. */
  markup: string;
  isInCell: boolean;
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

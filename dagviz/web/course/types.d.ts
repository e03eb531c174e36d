// The course: view/course.py and view/course_contents.py

import type { PlayerOptions, SavedParts, SavedScene } from "../player/types.js";
import type { Change, Rules, VariantsData } from "../shell/types.js";

export interface Contents {
  host: "app" | "site" | "file";
  /** The address of a site's licences. */
  licences?: string;
  /** The lessons' titles, by their keys. */
  lessons: Record<string, string>;
  pages: Page[];
  /** A task is HTML. */
  practice: { lastSeed: number; methods: { method: string; name: string; task: string }[] };
  longest: { text: number; title: number };
  variants: Pick<VariantsData, "methods" | "presets">;
}
/** A lesson's part, Practice or the sandbox. */
export interface Page {
  section: "lesson" | "practice" | "sandbox";
  link: { lesson: string; part: string | null };
  isInShortClass: boolean;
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
  sandbox?: { notes: string[]; terms: string[]; texts: { edges: string; scores: string } };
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

// @ts-check
// Answering a request from what site/page.py has put into the page.

/** @import { SavedCourse } from "../course/types.js" */

import { pageOf } from "../course/pager.js";
import { PHONE, partText } from "../player/alone.js";
import { Refusal } from "../shell/requests.js";

const COMPUTED = ["move", "slider", "by_term"]; // the page has no picture for a link with one of these

/**
 * Return the answer's text, or null if only Python can give it.
 * @param {SavedCourse} page
 * @param {string} route
 * @param {boolean | undefined} isPythonReady Undefined in the one-file course.
 */
export async function savedAnswer({ contents, saved, parts, runtime }, route, isPythonReady) {
  const [, name, query] = route.match(/([^/?]*)(?:\?(.*))?$/) ?? [];
  if (route.startsWith("./part/")) return name in parts ? partText(parts[name]) : null;
  const link = new URLSearchParams(query);
  const { lesson, part } = pageOf(contents.pages, link).link;
  const exercise = `practice ${link.get("method") ?? "tpr"} ${link.get("seed") ?? 1}`;
  const key = lesson === "practice" ? exercise : `${lesson} ${part ?? 1}`;
  const entry = (link.get("quiz") === "1" && saved[`${key} quiz`]) || saved[key];
  if (name === "lesson") return JSON.stringify(entry.text);
  if (name !== "scene" && name !== "explanation") return null;
  if (!entry && !runtime) throw new Refusal(404, "This file does not have it.");
  const isExact = entry && !COMPUTED.some((each) => link.has(each));
  // Python has no real protein. The other pictures stand in until it is ready to lay them out for this window.
  if (runtime && !entry?.options.captioned && (isPythonReady || !isExact)) return null;
  const isNarrow = innerWidth < PHONE && (!runtime || link.has("room"));
  const { pictures, explanations } = entry.scenes[isNarrow ? entry.scenes.length - 1 : 0];
  if (name === "explanation") return partText(parts[explanations]);
  const { index } = pictures[0].find((each) => each.layout === link.get("layout")) ?? pictures[0][0];
  const options = { ...entry.options, legible: Boolean(runtime) };
  return `{"index": ${await partText(parts[index])}, "options": ${JSON.stringify(options)}}`;
}

// @ts-check
// The course with no server. What the page carries answers first, and on a site Python answers the rest.

/** @import { SavedCourse } from "../course/types.js" */

import { Course } from "../course/course.js";
import { html } from "../dom.js";
import { address } from "../shell/address.js";
import { rules } from "../shell/link.js";
import { host, isFetching, pause } from "../shell/requests.js";
import { Python } from "./python.js";
import { savedAnswer } from "./saved.js";

/** @param {SavedCourse} page */
export default async function start(page) {
  const python = page.runtime ? new Python(page.runtime) : null;
  host.fetchText = async (route) => (await savedAnswer(page, route, python?.isReady)) ?? python?.ask(route) ?? "null";
  Object.assign(rules, page.rules);
  address.isStatic = true;
  address.start();
  const course = new Course(document.body.appendChild(html("main")), new AbortController().signal, page.contents);
  // Tests and benchmarks wait on this.
  Object.assign(globalThis, { dagvizSite: { python, isFetching } });
  // The first picture comes first. If that needs Python, asking for it has started it.
  while (course.figure.scenes.isWorking) await pause(50);
  requestAnimationFrame(() => setTimeout(() => python?.start()));
}

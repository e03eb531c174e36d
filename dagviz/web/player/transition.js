// @ts-check
// From the graph to the scale, and back: each term's name, dots and number glide from their old places to their new.

/** @import { Graph } from "./graph.js" */
/** @typedef {Map<string, DOMRect>} Places */

const GLIDING = [".label", ".flat", ".marker", ".score"];
const DURATION = 900; // milliseconds

/** @type {(graphs: Graph[]) => { key: string, element: Element }[]} */
function gliders(graphs) {
  return graphs.flatMap(({ boxes, nodes }, panel) =>
    boxes.flatMap(({ element }, box) =>
      GLIDING.flatMap((part) =>
        Array.from(element.querySelectorAll(part), (each) => ({
          key: `${panel} ${nodes[box]} ${part}`,
          element: each,
        })),
      ),
    ),
  );
}

/** @type {(graphs: Graph[]) => Places} */
export function placesIn(graphs) {
  return new Map(gliders(graphs).map(({ key, element }) => [key, element.getBoundingClientRect()]));
}

/**
 * All else fades in as they arrive.
 * @param {Places} earlier
 * @param {Graph[]} graphs
 * @param {number} zoom
 */
export function glide(earlier, graphs, zoom) {
  const [now, fade] = [placesIn(graphs), { opacity: [0, 0, 1] }];
  for (const { key, element } of gliders(graphs)) {
    const [from, to] = [earlier.get(key), now.get(key)];
    if (from?.width && to) {
      const [x, y] = [from.left + from.right - to.left - to.right, from.top + from.bottom - to.top - to.bottom];
      const translate = [`${x / 2 / zoom}px ${y / 2 / zoom}px`, "0 0"];
      element.animate({ translate }, { duration: DURATION, easing: "ease-in-out" });
    } else element.animate(fade, DURATION);
  }
  const rest = `.graph > :not(.term), .term > :not(.gauge, ${GLIDING}), .gauge > :not(${GLIDING})`;
  for (const { canvas } of graphs) for (const element of canvas.querySelectorAll(rest)) element.animate(fade, DURATION);
}

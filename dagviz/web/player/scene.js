// @ts-check
// From an index to a scene. The app fetches the parts and a saved page unpacks them, but both read them this way.

/** @import { PackedCellChanges, PartName, Scene, SceneIndex } from "./types.js" */

import { Icicle, unpacked } from "./icicle.js";

/**
 * Returns a part, after passing it through `decode`. It should return the very same object when it is asked again,
 * because the player keeps what it has built of a part that has not changed.
 * @typedef {(name: PartName, decode?: (data: any) => unknown) => Promise<any>} ReadPart
 */

/** @param {PackedCellChanges[]} steps */
function decodeCells(steps) {
  return steps.map((step) => ({
    strides: unpacked(step.strides, Int32Array),
    moved: unpacked(step.moved, Uint8Array),
    scores: unpacked(step.scores, Float64Array),
    gaps: unpacked(step.gaps, Float32Array),
    rules: unpacked(step.rules, Uint8Array),
    decimals: unpacked(step.decimals, Uint8Array),
  }));
}

/**
 * @param {SceneIndex} index
 * @param {ReadPart} read
 * @returns {Promise<Scene>}
 */
export async function readScene(index, read) {
  /** @param {SceneIndex["panels"][0]} panel */
  const readPanel = async (panel) => {
    const [steps, cells] = await Promise.all([read(panel.steps), panel.cells && read(panel.cells, decodeCells)]);
    return { ...steps, name: panel.name, cells };
  };
  const [style, names, map, graph, ...panels] = await Promise.all([
    read(index.style),
    read(index.names),
    index.map && read(index.map, (part) => new Icicle(part)),
    index.graph && read(index.graph),
    ...index.panels.map(readPanel),
  ]);
  return { ...index, key: JSON.stringify(index), style, names, map, graph, panels };
}

// The map's numbers: where each cell lies, and what it holds at a step.

export function unpacked(text, Kind) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Kind(bytes.buffer);
}

/** Places run from 0 to 1 across the whole map. */
export class Icicle {
  constructor(map) {
    [this.left, this.width] = [map.left, map.width].map((text) => unpacked(text, Float32Array));
    const whole = [map.level, map.holder, ...map.parents].map((text) => unpacked(text, Int32Array));
    [this.level, this.holder, this.firstParent, this.parents] = whole;
    this.size = this.level.length;
    this.top = this.level[0];
    this.rows = Array.from({ length: this.level.at(-1) - this.top + 1 }, () => []);
    for (let node = 0; node < this.size; node++) this.rows[this.rowOf(node)].push(node);
    for (const row of this.rows) row.sort((a, b) => this.left[a] - this.left[b]);
  }

  rowOf(node) {
    return this.level[node] - this.top;
  }

  parentsOf(node) {
    return this.parents.subarray(this.firstParent[node], this.firstParent[node + 1]);
  }

  holderOf(node) {
    return this.holder[node] < 0 ? null : this.holder[node];
  }

  /** The widest of the terms that sit under this one. */
  under(node) {
    return this.rows[this.rowOf(node) + 1]?.find((other) => this.holder[other] === node) ?? null;
  }

  beside(node, direction) {
    const row = this.rows[this.rowOf(node)];
    return row[row.indexOf(node) + direction] ?? null;
  }

  between(row, from, to) {
    return this.rows[row]?.filter((node) => this.left[node] < to && this.left[node] + this.width[node] > from) ?? [];
  }
}

/** One variant's cells. Steps arrive as changes from the step before, so going back replays them from the start. */
export class Cells {
  step = -1;

  constructor(scene, panel) {
    const { full, notable, rules, fromMean } = scene.map;
    Object.assign(this, { full, notable, rules, enforced: rules.indexOf("enforced") });
    const kinds = [Int32Array, Float64Array, Float32Array, Uint8Array];
    this.changes = scene.cells[panel].map((step) => step.map((text, k) => unpacked(text, kinds[k])));
    this.flat = this.changes[0][1];
    this.fromMean = unpacked(fromMean[panel] ?? "", Float32Array);
    [this.score, this.gap, this.rule] = kinds.slice(1).map((Kind) => new Kind(this.flat.length));
  }

  /** Returns the nodes that may have changed. */
  go(step) {
    const changed = [];
    for (const [nodes, score, gap, rule] of this.changes.slice(step < this.step ? 0 : this.step + 1, step + 1)) {
      nodes.forEach((node, k) => {
        changed.push(node);
        this.score[node] = score[k];
        this.gap[node] = gap[k];
        this.rule[node] = rule[k];
      });
    }
    this.step = step;
    return changed;
  }
}

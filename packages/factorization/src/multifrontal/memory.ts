import { sidesOf } from "../factor/algebra.js";
import type { Problem } from "../factor/method.js";
import type { Plan } from "./job.js";
import { areaOfStrips, jointBorder, planStacks, shapeOf } from "./shape.js";
import { doublesPerEntry } from "./strips.js";

/** Bytes for each unknown in orders, scales and work buffers, and for each front in tables. */
const PER_UNKNOWN = 100;
const PER_FRONT = 48;

export interface Memory {
  readonly factorBytes: number;
  readonly peakBytes: number;
}

/** Follows one thread through the nodes: the blocks so far, the Schur complements that wait, and the stacks. */
export function memoryOf({ symbolic, layout }: Plan, { matrix, algebra }: Problem): Memory {
  const { nodes, stripWidth } = layout;
  const { size, frontCount, borders } = symbolic;
  const waiting = nodes.map(() => 0);
  let factor = 0;
  let live = 0;
  let peak = 0;
  let stacks = 0;
  for (const [index, { fronts, roots, tiled, parent }] of nodes.entries()) {
    const { factorArea, peaks } = planStacks(shapeOf(symbolic, fronts), stripWidth);
    const border = jointBorder(symbolic, roots).length;
    const schur = areaOfStrips(border, border, stripWidth);
    factor += factorArea;
    // Tiles use up their children's columns as they go.
    peak = Math.max(peak, factor + live + (tiled ? Math.max(0, schur - waiting[index]) : schur));
    stacks = Math.max(stacks, peaks[0] + peaks[1]);
    live += schur - waiting[index];
    if (parent >= 0) waiting[parent] += schur;
  }
  const perEntry = 8 * doublesPerEntry(algebra);
  const indexBytes = 4 * sidesOf(algebra) * (size + borders.length) + (PER_FRONT / 2) * frontCount;
  const matrixBytes = sidesOf(algebra) * (matrix.values.byteLength + matrix.rowIndices.byteLength);
  const otherBytes = matrixBytes + borders.byteLength + PER_UNKNOWN * size + PER_FRONT * frontCount;
  return {
    factorBytes: perEntry * factor + indexBytes,
    peakBytes: perEntry * (peak + stacks) + indexBytes + otherBytes,
  };
}

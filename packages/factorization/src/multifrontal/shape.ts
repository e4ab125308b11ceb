// The fronts of one task, copied out of the analysis, and the room that they need.
import type { SymbolicFactor } from "../symbolic/analysis.js";
import { widthOfStrips } from "./strips.js";

/** Fronts in postorder, with one root. */
export interface Shape {
  /** Where each front's unknowns start, if all are listed. */
  readonly idStarts: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Its children within the subtree. */
  readonly childCounts: Int32Array;
}

export interface Subtree extends Shape {
  /** For each front, its pivots and then its border. */
  readonly ids: Int32Array;
}

/** The union of the borders of some fronts, ascending. */
export function jointBorder(
  { borders, borderStarts }: SymbolicFactor,
  fronts: readonly number[],
): Int32Array {
  const each = fronts.map((f) => borders.subarray(borderStarts[f], borderStarts[f + 1]));
  return each.length === 1 ? each[0] : Int32Array.from(new Set(each.flatMap((border) => [...border]))).sort();
}

/** Fills in the shape of ascending fronts, and returns those whose parents are not among them. */
function measureFronts(shape: Shape, symbolic: SymbolicFactor, fronts: Int32Array): number[] {
  const { idStarts, pivotCounts, childCounts } = shape;
  const { pivotStarts, borderStarts, parents } = symbolic;
  const roots: number[] = [];
  for (let k = 0; k < fronts.length; k++) {
    const f = fronts[k];
    for (; roots.length > 0 && parents[roots[roots.length - 1]] === f; roots.pop()) childCounts[k]++;
    roots.push(f);
    pivotCounts[k] = pivotStarts[f + 1] - pivotStarts[f];
    idStarts[k + 1] = idStarts[k] + pivotCounts[k] + borderStarts[f + 1] - borderStarts[f];
  }
  return roots;
}

/** Of ascending fronts. If they have several roots, a last front with no pivots adds up their Schur complements. */
export function shapeOf(symbolic: SymbolicFactor, fronts: Int32Array): Shape & { joint: Int32Array } {
  const idStarts = new Int32Array(fronts.length + 2);
  const pivotCounts = new Int32Array(fronts.length + 1);
  const childCounts = new Int32Array(fronts.length + 1);
  const roots = measureFronts({ idStarts, pivotCounts, childCounts }, symbolic, fronts);
  const joint = jointBorder(symbolic, roots.length > 1 ? roots : []);
  childCounts[fronts.length] = roots.length;
  idStarts[fronts.length + 1] = idStarts[fronts.length] + joint.length;
  const count = fronts.length + (roots.length > 1 ? 1 : 0);
  return {
    idStarts: idStarts.subarray(0, count + 1),
    pivotCounts: pivotCounts.subarray(0, count),
    childCounts: childCounts.subarray(0, count),
    joint,
  };
}

function listUnknowns(ids: Int32Array, symbolic: SymbolicFactor, fronts: Int32Array): void {
  const { pivotStarts, borderStarts, borders } = symbolic;
  for (let k = 0, at = 0; k < fronts.length; k++) {
    const f = fronts[k];
    for (let id = pivotStarts[f]; id < pivotStarts[f + 1]; id++) ids[at++] = id;
    for (let i = borderStarts[f]; i < borderStarts[f + 1]; i++) ids[at++] = borders[i];
  }
}

/** Copies ascending fronts out of an analysis. */
export function subtreeOf(symbolic: SymbolicFactor, fronts: Int32Array): Subtree {
  const { joint, ...shape } = shapeOf(symbolic, fronts);
  const ids = new Int32Array(shape.idStarts[fronts.length] + joint.length);
  listUnknowns(ids, symbolic, fronts);
  ids.set(joint, shape.idStarts[fronts.length]);
  return { ...shape, ids };
}

function listPivots(pivots: Int32Array, pivotStarts: Int32Array, fronts: Int32Array): Int32Array {
  for (let k = 0, at = 0; k < fronts.length; k++) {
    for (let id = pivotStarts[fronts[k]]; id < pivotStarts[fronts[k] + 1]; id++) pivots[at++] = id;
  }
  return pivots;
}

/** The pivots of ascending fronts. */
export function pivotsOf({ pivotStarts }: SymbolicFactor, fronts: Int32Array): Int32Array {
  const count = fronts.reduce((sum, f) => sum + pivotStarts[f + 1] - pivotStarts[f], 0);
  return listPivots(new Int32Array(count), pivotStarts, fronts);
}

/** The entries in one layer of the strips over `count` columns, of which the first has `height` rows. */
export function areaOfStrips(count: number, height: number, widest: number): number {
  const width = widthOfStrips(count, widest);
  let area = 0;
  for (let begin = 0; begin < count; begin += width) {
    area += Math.min(width, count - begin) * (height - begin);
  }
  return area;
}

/**
 * Schur complements wait on two stacks, by the parity of their depth. So a front's is built on one while its
 * children's are on the other, and none is ever moved.
 */
export interface StackPlan {
  readonly stacks: Uint8Array;
  /** Where each front's Schur complement starts on its stack. Like the rest, it counts the entries of a layer. */
  readonly starts: Float64Array;
  readonly peaks: Float64Array;
  readonly factorArea: number;
}

function paritiesOfDepth(childCounts: Int32Array): Uint8Array {
  const parities = new Uint8Array(childCounts.length);
  const awaited = [0];
  for (let f = childCounts.length - 1; f >= 0; f--) {
    parities[f] = awaited.pop() as number;
    for (let c = 0; c < childCounts[f]; c++) awaited.push(1 - parities[f]);
  }
  return parities;
}

/** The root's Schur complement is an output, and takes no room on a stack. */
export function planStacks({ idStarts, pivotCounts, childCounts }: Shape, widest: number): StackPlan {
  const stacks = paritiesOfDepth(childCounts);
  const starts = new Float64Array(stacks.length);
  const tops = new Float64Array(2);
  const peaks = new Float64Array(2);
  const waiting: number[] = [];
  stacks.forEach((stack, f) => {
    const border = idStarts[f + 1] - idStarts[f] - pivotCounts[f];
    starts[f] = tops[stack];
    if (f < stacks.length - 1) tops[stack] += areaOfStrips(border, border, widest);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    for (let c = 0; c < childCounts[f]; c++) tops[1 - stack] = starts[waiting.pop() as number];
    waiting.push(f);
  });
  const factorArea = pivotCounts.reduce(
    (area, pivots, f) => area + areaOfStrips(pivots, idStarts[f + 1] - idStarts[f], widest),
    0,
  );
  return { stacks, starts, peaks, factorArea };
}

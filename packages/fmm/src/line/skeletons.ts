// Nested skeletons (Martinsson and Rokhlin 2007, section 3). A few of a box's own points, with new charges, give the
// field of them all; transposed, the field at those few gives it at the rest. One vector holds the values at every
// point, followed by those at each skeleton.
import { join, listAt } from "@farfield/core/internal";
import { createWorkspace, interpolateColumns, type Interpolation } from "@farfield/linalg/internal";
import { boxSize, childrenOf, type InteractionLists, type PointTree } from "@farfield/tree/internal";
import { fillRow, type LineMathematics, type PairFunction } from "./kernels.js";
import { chebyshevExtrema, farProxies, type Interval } from "./proxies.js";

/** Points whose values lie together in the vector, from `at` on. */
export interface Segment {
  readonly at: number;
  readonly points: Float64Array;
}

/** The paper's proj: the values from `from` on become those of a skeleton, from `to` on. */
interface Projection extends Interpolation {
  readonly from: number;
  readonly to: number;
}

export interface Skeletons {
  /** For each box: all of its points. */
  readonly own: readonly Segment[];
  /** For each leaf: a skeleton that holds at every point outside it. */
  readonly rich: readonly Segment[];
  /** For each box: a skeleton that holds from one side away. */
  readonly regular: readonly Segment[];
  /** Each reads only what earlier ones wrote. */
  readonly projections: readonly Projection[];
  /** Of the vector. */
  readonly length: number;
}

export interface Compression {
  /** The error allowed in an entry, relative to the largest in its row. */
  readonly tolerance: number;
  /** Proxies on each side of a box. */
  readonly proxyCount: number;
}

/** The points that skeletons must serve: the targets for those of sources, and the other way round. */
export interface Others {
  readonly own: readonly Segment[];
  readonly hull: Interval;
}

/** A row for each of the points. */
interface Rows {
  readonly kernel: PairFunction;
  readonly points: ArrayLike<number>;
}

/** Scales a row to a largest entry of 1, so that far points are served as well as near ones. */
function normalize(entries: Float64Array, at: number, stride: number, count: number): void {
  let largest = 0;
  for (let j = 0; j < count; j++) largest = Math.max(largest, Math.abs(entries[at + j * stride]));
  const factor = 1 / Math.max(largest, 1e-300);
  for (let j = 0; j < count; j++) entries[at + j * stride] *= factor;
}

class Projector {
  readonly projections: Projection[] = [];
  length: number;
  readonly #tolerance: number;
  readonly #workspace = createWorkspace(false);

  constructor(pointCount: number, tolerance: number) {
    this.length = pointCount;
    this.#tolerance = tolerance;
  }

  /** Appends to the vector a skeleton of the segment that reproduces these rows. */
  skeletonOf({ at, points }: Segment, groups: readonly Rows[]): Segment {
    const to = this.length;
    const height = groups.reduce((total, group) => total + group.points.length, 0);
    if (height === 0 || points.length === 0) return { at: to, points: new Float64Array(0) };
    const matrix = this.#workspace("line.rows", height, points.length);
    let row = 0;
    for (const group of groups) {
      for (let i = 0; i < group.points.length; i++, row++) {
        fillRow(group.kernel, group.points[i], points, matrix.data, row, height);
        normalize(matrix.data, row, height, points.length);
      }
    }
    const { order, coefficients } = interpolateColumns(matrix, { eps: this.#tolerance }, this.#workspace);
    this.projections.push({ order, coefficients, from: at, to });
    this.length += coefficients.rows;
    return { at: to, points: new Float64Array(coefficients.rows).map((_, k) => points[order[k]]) };
  }
}

/** The skeletons of every box, for a kernel whose second argument is the box's point. It costs O(N). */
export function skeletonize(
  { evaluate, spans = () => [evaluate] }: LineMathematics,
  { tree, lists }: { tree: PointTree; lists: InteractionLists },
  own: readonly Segment[],
  others: Others,
  { tolerance, proxyCount }: Compression,
): Skeletons {
  const projector = new Projector(own[0].points.length, tolerance);
  const boxCount = own.length;
  const rowsAt = (box: number, points: number[]): Rows[] =>
    spans(tree.centers[box]).map((kernel) => ({ kernel, points }));
  const farRows = (box: number): Rows[] =>
    rowsAt(box, farProxies(tree.centers[box], boxSize(tree, box), others.hull, proxyCount));

  // Nothing parts a leaf from those that touch it, so no proxy can stand for their points.
  function nearRows(leaf: number): Rows[] {
    const touching = [...listAt(lists.u, leaf)].filter((box) => box !== leaf);
    const rows: Rows[] = touching.map((box) => ({ kernel: evaluate, points: others.own[box].points }));
    for (const box of listAt(lists.w, leaf)) {
      const { points } = others.own[box];
      if (points.length <= 2 * proxyCount) rows.push({ kernel: evaluate, points });
      else rows.push(...rowsAt(leaf, chebyshevExtrema(points[0], points[points.length - 1], 2 * proxyCount)));
    }
    return rows;
  }

  const rich = own.map((segment, box) =>
    tree.isLeaf[box] ? projector.skeletonOf(segment, [...nearRows(box), ...farRows(box)]) : segment,
  );

  // Siblings are numbered in a row, so going backward lays their skeletons side by side, the upper one first.
  const regular = new Array<Segment>(boxCount);
  function ofChildren(box: number): Segment {
    const children = childrenOf(tree, box).reverse();
    return { at: regular[children[0]].at, points: join(children.map((child) => regular[child].points)) };
  }
  for (let box = boxCount - 1; box >= 0; box--)
    regular[box] = projector.skeletonOf(tree.isLeaf[box] ? rich[box] : ofChildren(box), farRows(box));
  return { own, rich, regular, projections: projector.projections, length: projector.length };
}

/** Steps 1 and 2 of section 5.5: the charges at every skeleton, after those at the points. */
export function projectUpward({ projections, length }: Skeletons, charges: Float64Array): Float64Array {
  const values = new Float64Array(length);
  values.set(charges);
  for (const { from, to, order, coefficients } of projections) {
    const { data, rows: rank, columns } = coefficients;
    for (let k = 0; k < rank; k++) values[to + k] = values[from + order[k]];
    for (let j = 0; j < columns; j++) {
      const charge = values[from + order[rank + j]];
      for (let k = 0; k < rank; k++) values[to + k] += data[j * rank + k] * charge;
    }
  }
  return values;
}

/** Steps 7 to 9, the transpose: adds the potential at each skeleton to the points that it was chosen from. */
export function interpolateDownward({ projections }: Skeletons, values: Float64Array): void {
  for (const { from, to, order, coefficients } of projections.toReversed()) {
    const { data, rows: rank, columns } = coefficients;
    for (let k = 0; k < rank; k++) values[from + order[k]] += values[to + k];
    for (let j = 0; j < columns; j++) {
      let potential = 0;
      for (let k = 0; k < rank; k++) potential += data[j * rank + k] * values[to + k];
      values[from + order[rank + j]] += potential;
    }
  }
}

// A layer on its own curve is the plain sum over the nodes, which the fast multipole method takes, and a sparse
// matrix that mends it where the kernel is singular or nearly so.
import { IntList } from "@farfield/core/internal";
import { BoxIndex } from "../curves/box-index.js";
import { boxOf } from "../curves/crossings.js";
import { gaussRule, lagrangeBasis, ORDER } from "../curves/legendre.js";
import type { Nodes, Panel } from "../curves/panel.js";
import { timesI } from "../rows.js";
import { footOf, isNear, nearZoneOf, Source, visitAround, visitNear } from "./near-rule.js";

/** Real matrices with one pattern, by rows. A block is one row's entries in ORDER consecutive columns. */
export interface Corrections {
  /** How many matrices there are. */
  readonly width: number;
  /** Row i has the blocks from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** The first column of each block. */
  readonly columns: Int32Array;
  /** By block, then by matrix, then by column. */
  readonly values: Float64Array;
}

/** y += C x for one of the matrices. With `parts` 2, x and y are complex. */
export function addCorrection(
  y: Float64Array,
  corrections: Corrections,
  x: Float64Array,
  matrix = 0,
  parts = 1,
): void {
  const { width, starts, columns, values } = corrections;
  for (let i = 0; i < starts.length - 1; i++) {
    for (let block = starts[i]; block < starts[i + 1]; block++) {
      const first = (block * width + matrix) * ORDER;
      for (let part = 0; part < parts; part++) {
        const from = parts * columns[block] + part;
        let total = 0;
        for (let j = 0; j < ORDER; j++) total += values[first + j] * x[from + parts * j];
        y[parts * i + part] += total;
      }
    }
  }
}

/** y += Cᵀ x for one of the matrices, and real x and y. */
export function addTransposedCorrection(
  y: Float64Array,
  { width, starts, columns, values }: Corrections,
  x: Float64Array,
  matrix: number,
): void {
  for (let i = 0; i < starts.length - 1; i++) {
    for (let block = starts[i]; block < starts[i + 1]; block++) {
      const first = (block * width + matrix) * ORDER;
      for (let j = 0; j < ORDER; j++) y[columns[block] + j] += values[first + j] * x[i];
    }
  }
}

/** y += (C₁ + i C₂) x for complex x and y, where C₁ is the given matrix and C₂ the next. */
export function addComplexCorrection(
  y: Float64Array,
  corrections: Corrections,
  x: Float64Array,
  matrix = 0,
): void {
  addCorrection(y, corrections, x, matrix, 2);
  addCorrection(y, corrections, timesI(x), matrix + 1, 2);
}

/** Some real kernels that share their work. */
export interface CurveKernel {
  readonly width: number;
  /** Writes each kernel times the speed |γ′|, for a target with the normal (nx, ny). */
  readonly evaluate: (source: Source, nx: number, ny: number, out: Float64Array) => void;
}

/** Whether a source panel may need mending at the nodes of a target panel. Both are indices. */
export type PairFilter = (target: number, source: number) => boolean;

/** For each node, the panels that it is near. */
function nearPairs(
  panels: readonly Panel[],
  { points }: Nodes,
  wanted: PairFilter,
): Omit<Corrections, "width" | "values"> {
  const index = new BoxIndex(panels.map(nearZoneOf));
  const starts = new Int32Array(ORDER * panels.length + 1);
  const columns = new IntList();
  panels.forEach((panel, target) => {
    const candidates = index.meeting(boxOf(panel)).filter((source) => wanted(target, source));
    for (let i = ORDER * target; i < ORDER * (target + 1); i++) {
      for (const source of candidates) {
        if (isNear(panels[source], points[2 * i], points[2 * i + 1])) columns.push(ORDER * source);
      }
      starts[i + 1] = columns.length;
    }
  });
  return { starts, columns: columns.toArray() };
}

/** ∫ K(x_i, y) L_j(y) ds over each panel near x_i, less the plain term K(x_i, y_j) w_j, which is 0 for i = j. */
export function panelCorrections(
  panels: readonly Panel[],
  nodes: Nodes,
  { width, evaluate }: CurveKernel,
  wanted: PairFilter = () => true,
): Corrections {
  const { points, normals, weights } = nodes;
  const { starts, columns } = nearPairs(panels, nodes, wanted);
  const values = new Float64Array(columns.length * width * ORDER);
  const [kernels, basis, plain] = [new Float64Array(width), new Float64Array(ORDER), new Source()];
  const [lagrange, parameters] = [lagrangeBasis(), gaussRule(ORDER).nodes];
  let [i, block] = [0, 0];

  function addNode(source: Source): void {
    evaluate(source, normals[2 * i], normals[2 * i + 1], kernels);
    lagrange(source.t, basis);
    for (let matrix = 0, at = block * width * ORDER; matrix < width; matrix++, at += ORDER) {
      const weight = kernels[matrix] * source.dt;
      for (let j = 0; j < ORDER; j++) values[at + j] += weight * basis[j];
    }
  }
  function subtractPlainTerm(j: number): void {
    plain.rx = points[2 * i] - points[2 * j];
    plain.ry = points[2 * i + 1] - points[2 * j + 1];
    if (plain.rx === 0 && plain.ry === 0) return;
    plain.dx = -normals[2 * j + 1];
    plain.dy = normals[2 * j];
    evaluate(plain, normals[2 * i], normals[2 * i + 1], kernels);
    for (let matrix = 0; matrix < width; matrix++) {
      values[(block * width + matrix) * ORDER + (j % ORDER)] -= kernels[matrix] * weights[j];
    }
  }

  for (; block < columns.length; block++) {
    while (starts[i + 1] <= block) i++;
    const first = columns[block];
    const { arc } = panels[first / ORDER];
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    if (i >= first && i < first + ORDER) visitAround(arc, parameters[i - first], addNode);
    else visitNear(arc, x, y, footOf(arc, x, y), addNode);
    for (let j = first; j < first + ORDER; j++) subtractPlainTerm(j);
  }
  return { width, starts, columns, values };
}

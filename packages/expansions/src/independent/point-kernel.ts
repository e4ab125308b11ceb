// The kernel-independent method asks nothing of a kernel but its values. A complex one is a real one of twice the widths.
import { rowsAt } from "@farfield/core/internal";
import { view, type Dense } from "@farfield/linalg/internal";
import type { PairList, Points, Shape, Widths } from "../operators.js";

/** K(x − y), a matrix that takes a source's strength to a target's fields. */
export interface PointKernel {
  readonly name: string;
  readonly dim: number;
  readonly widths: Widths;
  readonly isSingular: boolean;
  /** Rough nanoseconds for a pair of points, both ways. */
  readonly pairCost: number;
  /** It solves an elliptic equation, so that its ranks grow as a box's surface does and not as its volume. */
  readonly isElliptic: boolean;
  /** Where K(sr) = s^degree K(r) and there is no gradient, one skeleton serves all levels. */
  readonly degree?: number;
  readonly decayLength?: number;
  /** Each term to a relative `tolerance`. */
  addPairs(tolerance: number, shape: Shape, pairs: PairList, sources: Points, targets: Points): void;
  /** Entry (i, j), by columns, is wᵢᵀ K(xᵢ − yⱼ) sⱼ, where the w are the targets' values and the s the sources'. */
  fillMatrix(targets: Points, sources: Points, entries: Float64Array): void;
}

export const NO_POINTS: Points = { positions: new Float64Array(0), values: new Float64Array(0) };

export const countOf = ({ positions }: Points, dim: number): number => positions.length / dim;

export function realMatrix(
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(rows * columns),
): Dense {
  return view(data, 0, rows, columns, false);
}

/** The kernel's matrix between weighted targets and sources, in `room` if that is given. */
export function kernelMatrix(
  kernel: PointKernel,
  targets: Points,
  sources: Points,
  room?: Float64Array,
): Dense {
  const matrix = realMatrix(countOf(targets, kernel.dim), countOf(sources, kernel.dim), room);
  if (matrix.rows * matrix.columns > 0) kernel.fillMatrix(targets, sources, matrix.data);
  return matrix;
}

export function pickPoints(points: Points, dim: number, indices: Int32Array): Points {
  const pick = (from: Float64Array): Float64Array =>
    rowsAt(from, from.length / countOf(points, dim), indices);
  return { positions: pick(points.positions), values: pick(points.values) };
}

export function movePoints({ positions, values }: Points, shift: ArrayLike<number>): Points {
  const moved = new Float64Array(positions.length);
  for (let at = 0; at < moved.length;) {
    for (let axis = 0; axis < shift.length; axis++, at++) moved[at] = positions[at] + shift[axis];
  }
  return { positions: moved, values };
}

/** With a `tolerance`, each term need have only that relative accuracy. */
export interface FieldShape extends Shape {
  readonly tolerance?: number;
}

const ONE_RANGE = Int32Array.of(0, 1);

/** Adds the field of every source at every target. */
export function addFields(kernel: PointKernel, shape: FieldShape, sources: Points, targets: Points): void {
  const [blocks, ranges] = [targets, sources].map((points) => Int32Array.of(0, countOf(points, kernel.dim)));
  kernel.addPairs(
    shape.tolerance ?? 0,
    shape,
    { blocks, starts: ONE_RANGE, ranges, mutual: false },
    sources,
    targets,
  );
}

/** Adds the sources' fields, as the weights of the nodes see them, to a column of `sums` for each vector. */
export function observe(
  kernel: PointKernel,
  shape: FieldShape,
  sources: Points,
  nodes: Points,
  sums: Dense,
): void {
  const { vectors, fieldWidth } = shape;
  const fields = new Float64Array(sums.rows * vectors * fieldWidth);
  addFields(kernel, shape, sources, { positions: nodes.positions, values: fields });
  for (let i = 0, at = 0; i < sums.rows; i++) {
    for (let v = 0; v < vectors; v++) {
      let sum = 0;
      for (let k = 0; k < fieldWidth; k++) sum += nodes.values[i * fieldWidth + k] * fields[at++];
      sums.data[sums.offset + v * sums.stride + i] += sum;
    }
  }
}

/** Adds the fields of the nodes, with their strengths multiplied by a column of `multiples` for each vector. */
export function radiate(
  kernel: PointKernel,
  shape: FieldShape,
  nodes: Points,
  multiples: Dense,
  targets: Points,
): void {
  const { vectors, strengthWidth } = shape;
  const values = new Float64Array(multiples.rows * vectors * strengthWidth);
  for (let j = 0, at = 0; j < multiples.rows; j++) {
    for (let v = 0; v < vectors; v++) {
      const multiple = multiples.data[multiples.offset + v * multiples.stride + j];
      for (let k = 0; k < strengthWidth; k++) values[at++] = multiple * nodes.values[j * strengthWidth + k];
    }
  }
  addFields(kernel, shape, { positions: nodes.positions, values }, targets);
}

// Between points and expansions. The loops know only plain sums of harmonics, so dipoles, gradients and
// Hessians are further sets of coefficients, which the derivative matrices relate to the expansion.
import { memoize, type TaskContext } from "@farfield/core/internal";
import { loops, type Chain, type Harmonics } from "@farfield/simd";
import { addProducts, setProducts } from "./apply-chain.js";
import type { PointGroups, Points, Shape } from "./operators.js";
import { derivative, recurrenceOf, termCount } from "./solid-harmonics.js";
import { SparseMatrix } from "./sparse-matrix.js";
import { inTurn, tile } from "./tiling.js";

/** How often each column of a row of strengths or fields is differentiated. */
const DERIVATIVE_COUNTS = [0, 1, 1, 1, 2, 2, 2, 2, 2, 2];

/** Groups whose sets are made at a time, so that these stay in the cache. */
const GROUPS_AT_ONCE = 32;

/** A derivative raises the degree of an irregular harmonic. */
const orderOfSets = (order: number, irregular: boolean, width: number): number =>
  order + (irregular ? DERIVATIVE_COUNTS[width - 1] : 0);

/** The matrices that take an expansion to its `width` sets: itself, its gradient and its Hessian. */
function differentiation(order: number, irregular: boolean, width: number): SparseMatrix[] {
  const setOrder = orderOfSets(order, irregular, width);
  const size = termCount(setOrder);
  const partials = [0, 1, 2].map((axis) => derivative(setOrder, axis));
  const [dx, dy, dz] = partials.map((d) => (irregular ? d.scaled(-1) : d.transposed()));

  // The expansion has no terms past its own order.
  const own = termCount(order);
  const first = new SparseMatrix(4 * size, own).addBlock(0, 0, SparseMatrix.identity(own));
  [dx, dy, dz].forEach(({ rows, columns, values }, axis) => {
    values.forEach((value, e) =>
      first.add((axis + 1) * size + rows[e], columns[e], columns[e] < own ? value : 0),
    );
  });
  if (width === 4) return [first];

  const second = new SparseMatrix(10 * size, 4 * size).addBlock(0, 0, SparseMatrix.identity(4 * size));
  let set = 4;
  for (let axis = 0; axis < 3; axis++) {
    for (const d of [dx, dy, dz].slice(axis)) second.addBlock(set++ * size, (axis + 1) * size, d);
  }
  return [first, second];
}

const intoSets = memoize(8, (order: number, irregular: boolean, width: number): Chain =>
  inTurn(...differentiation(order, irregular, width).map(tile)),
);
const fromSets = memoize(8, (order: number, irregular: boolean): Chain =>
  tile(differentiation(order, irregular, 4)[0].transposed()),
);

/** Each box has a row for each vector. */
export function rowsOfVectors(boxes: Int32Array, vectors: number): Int32Array {
  if (vectors === 1) return boxes;
  const rows = new Int32Array(boxes.length * vectors);
  for (let b = 0; b < boxes.length; b++)
    for (let v = 0; v < vectors; v++) rows[b * vectors + v] = boxes[b] * vectors + v;
  return rows;
}

/** Some groups, renumbered to use a table of their own, with the rows that match in the two tables. */
interface Batch extends PointGroups {
  readonly boxRows: Int32Array;
  readonly setRows: Int32Array;
}

function* batchesOf(all: PointGroups, vectors: number): Generator<Batch> {
  for (let first = 0; 3 * first < all.groups.length; first += GROUPS_AT_ONCE) {
    const groups = all.groups.slice(3 * first, 3 * (first + GROUPS_AT_ONCE));
    const boxes = new Int32Array(groups.length / 3);
    for (let g = 0; g < boxes.length; g++) {
      boxes[g] = groups[3 * g + 2];
      groups[3 * g + 2] = g;
    }
    const boxRows = rowsOfVectors(boxes, vectors);
    const frames = all.frames.subarray(4 * first, 4 * (first + boxes.length));
    yield { groups, frames, boxRows, setRows: boxRows.map((_, row) => row) };
  }
}

export class PointOperators {
  readonly #order: number;
  readonly #shape: Shape;
  readonly #context: TaskContext;

  constructor(order: number, shape: Shape, context: TaskContext) {
    this.#order = order;
    this.#shape = shape;
    this.#context = context;
  }

  /** Adds the sources' moments in the regular harmonics, for a multipole, or the irregular, for a local. */
  form(groups: PointGroups, irregular: boolean, sources: Points, table: Float64Array): void {
    const { vectors, strengthWidth } = this.#shape;
    const harmonics = this.#harmonics(irregular, strengthWidth, 0, sources);
    if (strengthWidth === 1) return loops().harmonicMoments({ ...harmonics, ...groups, coefficients: table });

    const chain = fromSets(this.#order, irregular);
    for (const batch of batchesOf(groups, vectors)) {
      const sets = this.#context.scratch("expansions.sets", batch.setRows.length * chain.inputSize).fill(0);
      loops().harmonicMoments({ ...harmonics, ...batch, coefficients: sets });
      addProducts(chain, { table: sets, rows: batch.setRows }, { table, rows: batch.boxRows });
    }
  }

  /** Adds the fields of expansions in the regular harmonics, for a local, or the irregular, for a multipole. */
  evaluate(groups: PointGroups, irregular: boolean, table: Float64Array, targets: Points): void {
    const { vectors, fieldWidth } = this.#shape;
    const harmonics = this.#harmonics(irregular, fieldWidth, 1, targets);
    if (fieldWidth === 1) return loops().harmonicValues({ ...harmonics, ...groups, coefficients: table });

    for (const batch of batchesOf(groups, vectors)) {
      const chain = intoSets(this.#order, irregular, fieldWidth);
      const sets = this.#context.scratch("expansions.sets", batch.setRows.length * chain.outputSize);
      setProducts(chain, { table, rows: batch.boxRows }, { table: sets, rows: batch.setRows });
      loops().harmonicValues({ ...harmonics, ...batch, coefficients: sets });
    }
  }

  #harmonics(
    irregular: boolean,
    width: number,
    power: number,
    { positions, values }: Points,
  ): HarmonicsAtPoints {
    const order = orderOfSets(this.#order, irregular, width);
    const sets = { length: this.#shape.vectors * width };
    const powers = Int32Array.from(sets, (_, set) => power + DERIVATIVE_COUNTS[set % width]);
    return { order, recurrence: recurrenceOf(order), irregular, powers, points: positions, values };
  }
}

type HarmonicsAtPoints = Omit<Harmonics, keyof PointGroups | "coefficients">;

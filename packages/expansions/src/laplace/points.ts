// Between points and expansions. The loops know only plain sums of harmonics, so dipoles, gradients and
// Hessians are further sets of coefficients, which the derivative matrices relate to the expansion.
import { fillWithIndices, memoize, type TaskContext } from "@farfield/core/internal";
import { loops, type Chain, type Harmonics } from "@farfield/simd";
import { addProducts, setProducts } from "../chains/products.js";
import { SparseMatrix } from "../chains/sparse-matrix.js";
import { inTurn, tile } from "../chains/tiling.js";
import { batchesOf, rowsOfVectors } from "../lists.js";
import type { PointGroups, Points, Shape } from "../operators.js";
import { derivative, recurrenceOf, termCount } from "./solid-harmonics.js";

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
    for (const batch of batchesOf(groups, 3, GROUPS_AT_ONCE)) {
      const rows = rowsOfVectors(batch.boxes, vectors);
      const sets = this.#roomForSets(rows.length, chain.inputSize);
      loops().harmonicMoments({ ...harmonics, ...batch, coefficients: sets.table.fill(0) });
      addProducts(chain, sets, { table, rows });
    }
  }

  /** Adds the fields of expansions in the regular harmonics, for a local, or the irregular, for a multipole. */
  evaluate(groups: PointGroups, irregular: boolean, table: Float64Array, targets: Points): void {
    const { vectors, fieldWidth } = this.#shape;
    const harmonics = this.#harmonics(irregular, fieldWidth, 1, targets);
    if (fieldWidth === 1) return loops().harmonicValues({ ...harmonics, ...groups, coefficients: table });

    for (const batch of batchesOf(groups, 3, GROUPS_AT_ONCE)) {
      // A chain is built only if some group needs it.
      const chain = intoSets(this.#order, irregular, fieldWidth);
      const rows = rowsOfVectors(batch.boxes, vectors);
      const sets = this.#roomForSets(rows.length, chain.outputSize);
      setProducts(chain, { table, rows }, sets);
      loops().harmonicValues({ ...harmonics, ...batch, coefficients: sets.table });
    }
  }

  #roomForSets(count: number, rowSize: number): { table: Float64Array; rows: Int32Array } {
    const table = this.#context.scratch("expansions.sets", count * rowSize);
    return { table, rows: fillWithIndices(new Int32Array(count)) };
  }

  #harmonics(
    irregular: boolean,
    width: number,
    power: number,
    { positions, values }: Points,
  ): Omit<Harmonics, keyof PointGroups | "coefficients"> {
    const order = orderOfSets(this.#order, irregular, width);
    const sets = { length: this.#shape.vectors * width };
    const powers = Int32Array.from(sets, (_, set) => power + DERIVATIVE_COUNTS[set % width]);
    return { order, recurrence: recurrenceOf(order), irregular, powers, points: positions, values };
  }
}

// The Gaussian between two boxes of a grid is a product over the axes, and each factor a double Chebyshev series:
//
//     exp(−b² (2n + t − u)²) = Σ_jk K⁽ⁿ⁾_jk T_j(t) T_k(u)
//
// for a target at t and a source at u in [−1, 1], in boxes n sides apart, where b is half a side over √δ. So a box's
// sources act through their moments Σ q T_k(u) T_l(v) …, and its targets read a local series in the same polynomials.
// This is the transform of Greengard and Strain (1991) with Chebyshev series for those of Hermite and Taylor, which
// err 10 to 500 times as much at the degrees 4 to 10. Moments and series have the first axis fastest, and a box's row
// holds one for each vector.
import { product, view, zeros, type Dense } from "@farfield/linalg/internal";
import { chebyshevPoints } from "../chebyshev.js";
import type { Points, Shape } from "../operators.js";

/** Points that are done at once. Their tables have a column of this length for each term. */
const BATCH = 64;

export interface GaussBoxes {
  readonly dim: number;
  readonly delta: number;
  readonly side: number;
  /** Terms along each axis. */
  readonly order: number;
}

/** The points `begin` up to `end`, which lie in the box at `center`. */
export interface BoxedPoints {
  readonly begin: number;
  readonly end: number;
  readonly center: Float64Array;
}

/** The first `count` rows of a table of a batch. */
const batchOf = (table: Float64Array, count: number): Dense =>
  view(table, 0, count, table.length / BATCH, false, BATCH);

/** K⁽ⁿ⁾, by a cosine transform along both its axes. */
function couplingOf({ delta, side, order }: GaussBoxes, n: number): Dense {
  const nodes = chebyshevPoints(order + 4);
  const size = nodes.length;
  const b = side / 2 / Math.sqrt(delta);
  const transform = zeros(size, order, false);
  for (let term = 0; term < order; term++) {
    for (let node = 0; node < size; node++) {
      // Whole turns are taken off in integers, which keeps high terms accurate.
      const angle = (Math.PI * ((term * (2 * node + 1)) % (4 * size))) / (2 * size);
      transform.data[term * size + node] = (Math.cos(angle) * (term > 0 ? 2 : 1)) / size;
    }
  }
  // A wide Gaussian is 1 but for digits that its gradient needs, so within a box the 1 is kept apart.
  const decay = n === 0 ? Math.expm1 : Math.exp;
  const samples = Float64Array.from({ length: size * size }, (_, at) =>
    decay(-((b * (2 * n + nodes[at % size] - nodes[Math.floor(at / size)])) ** 2)),
  );
  const [half, coupling] = [zeros(size, order, false), zeros(order, order, false)];
  product(half, view(samples, 0, size, size, false), transform);
  product(coupling, transform, half, { left: "transpose" });
  if (n === 0) coupling.data[0] += 1;
  return coupling;
}

/** Fills the columns from the third on with T_k, given T_0 and T_1. */
function fillPolynomials(T: Float64Array, count: number): void {
  for (let at = 2 * BATCH; at < T.length; at += BATCH) {
    for (let i = 0; i < count; i++) T[at + i] = 2 * T[BATCH + i] * T[at - BATCH + i] - T[at - 2 * BATCH + i];
  }
}

/** Likewise with their derivatives, of which that of T_1 is `slope`. */
function fillSlopes(D: Float64Array, T: Float64Array, slope: number, count: number): void {
  D.fill(slope, BATCH, 2 * BATCH);
  for (let at = 2 * BATCH; at < T.length; at += BATCH) {
    for (let i = 0, before = at - BATCH; i < count; i++, before++)
      D[at + i] = 2 * (slope * T[before] + T[BATCH + i] * D[before]) - D[before - BATCH];
  }
}

/** For each point, replaces its first `width` entries by their multiples by each of its terms in turn. */
function multiplyOut(table: Float64Array, width: number, terms: Float64Array, count: number): void {
  for (let term = terms.length - BATCH; term >= 0; term -= BATCH) {
    for (let from = 0, to = term * width; from < width * BATCH; from += BATCH, to += BATCH)
      for (let i = 0; i < count; i++) table[to + i] = table[from + i] * terms[term + i];
  }
}

/** The transpose: sums over the slowest axis of `table`, into the first `width` columns of `sums`, which may be it. */
function contract(
  table: Float64Array,
  width: number,
  terms: Float64Array,
  count: number,
  sums: Float64Array,
): void {
  for (let to = 0; to < width * BATCH; to += BATCH) {
    for (let i = 0; i < count; i++) sums[to + i] = table[to + i] * terms[i];
    for (let term = BATCH; term < terms.length; term += BATCH) {
      const from = to + term * width;
      for (let i = 0; i < count; i++) sums[to + i] += table[from + i] * terms[term + i];
    }
  }
}

/** Forms, translates and evaluates the series. The sum along the last axis is a matrix product for a batch of points. */
export class GaussSeries {
  /** Numbers in a box's row. */
  readonly rowSize: number;
  readonly #boxes: GaussBoxes;
  readonly #shape: Shape;
  /** The terms that share an index along one axis. */
  readonly #layer: number;
  readonly #couplings = new Map<number, Dense>();
  /** For each axis. */
  readonly #polynomials: Float64Array[];
  readonly #slopes: Float64Array;
  /** A layer for each point, and each of its fields. */
  readonly #layers: Float64Array[];

  constructor(boxes: GaussBoxes, shape: Shape) {
    const { dim, order } = boxes;
    this.#boxes = boxes;
    this.#shape = shape;
    this.#layer = order ** (dim - 1);
    this.rowSize = shape.vectors * order * this.#layer;
    this.#polynomials = Array.from({ length: dim }, () => new Float64Array(order * BATCH).fill(1));
    this.#slopes = new Float64Array(order * BATCH);
    this.#layers = Array.from({ length: shape.fieldWidth }, () => new Float64Array(this.#layer * BATCH));
  }

  #setPolynomials(positions: Float64Array, center: Float64Array, first: number, count: number): void {
    const { dim, side } = this.#boxes;
    for (let axis = 0; axis < dim; axis++) {
      const T = this.#polynomials[axis];
      for (let i = 0; i < count; i++)
        T[BATCH + i] = (2 * (positions[(first + i) * dim + axis] - center[axis])) / side;
      fillPolynomials(T, count);
    }
  }

  /** One vector's part of a row, with a column for each index along its slowest axis. */
  #seriesIn(row: Float64Array, vector: number): Dense {
    const { order } = this.#boxes;
    return view(row, vector * order * this.#layer, this.#layer, order, false);
  }

  /** Adds the moments of the sources to a row. */
  form({ begin, end, center }: BoxedPoints, { positions, values }: Points, row: Float64Array): void {
    const { dim, order } = this.#boxes;
    const { vectors } = this.#shape;
    const [table] = this.#layers;
    for (let first = begin; first < end; first += BATCH) {
      const count = Math.min(BATCH, end - first);
      this.#setPolynomials(positions, center, first, count);
      const layers = batchOf(table, count);
      const last = batchOf(this.#polynomials[dim - 1], count);
      for (let v = 0; v < vectors; v++) {
        for (let i = 0; i < count; i++) table[i] = values[(first + i) * vectors + v];
        for (let axis = 0; axis < dim - 1; axis++)
          multiplyOut(table, order ** axis, this.#polynomials[axis], count);
        product(this.#seriesIn(row, v), layers, last, { beta: 1, left: "transpose" });
      }
    }
  }

  /**
   * Adds to `to` the row `from`, turned from moments into a series along its slowest axis, for targets n boxes
   * farther along it. That axis becomes the fastest, so after one such step for each axis they are back in order.
   */
  translate(n: number, from: Float64Array, to: Float64Array): void {
    const { order } = this.#boxes;
    const coupling = this.#couplings.get(n) ?? couplingOf(this.#boxes, n);
    this.#couplings.set(n, coupling);
    for (let v = 0; v < this.#shape.vectors; v++) {
      const turned = view(to, v * order * this.#layer, order, this.#layer, false);
      product(turned, coupling, this.#seriesIn(from, v), { beta: 1, right: "transpose" });
    }
  }

  /** Leaves field f of each point of the batch at the start of layer f. */
  #sumSeries(series: Dense, count: number): void {
    const { dim, order, side } = this.#boxes;
    const layers = this.#layers;
    const sumLast = (terms: Float64Array, sums: Float64Array): void =>
      product(batchOf(sums, count), batchOf(terms, count), series, { right: "transpose" });
    for (let axis = dim - 1; axis >= 0; axis--) {
      const [T, width] = [this.#polynomials[axis], order ** axis];
      if (layers.length > 1) {
        fillSlopes(this.#slopes, T, 2 / side, count);
        if (axis === dim - 1) sumLast(this.#slopes, layers[1 + axis]);
        else contract(layers[0], width, this.#slopes, count, layers[1 + axis]);
      }
      if (axis === dim - 1) sumLast(T, layers[0]);
      else contract(layers[0], width, T, count, layers[0]);
      for (let f = 2 + axis; f < layers.length; f++) contract(layers[f], width, T, count, layers[f]);
    }
  }

  /** Adds the fields of a row of local series at the targets. */
  evaluate({ begin, end, center }: BoxedPoints, row: Float64Array, { positions, values }: Points): void {
    const { vectors, fieldWidth } = this.#shape;
    for (let first = begin; first < end; first += BATCH) {
      const count = Math.min(BATCH, end - first);
      this.#setPolynomials(positions, center, first, count);
      for (let v = 0; v < vectors; v++) {
        this.#sumSeries(this.#seriesIn(row, v), count);
        this.#layers.forEach((sums, f) => {
          for (let i = 0; i < count; i++) values[((first + i) * vectors + v) * fieldWidth + f] += sums[i];
        });
      }
    }
  }
}

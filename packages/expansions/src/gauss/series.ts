// The Gaussian between two boxes of a grid is a product over the axes, and each factor a double Chebyshev series:
//
//     exp(−b² (2n + t − u)²) = Σ_jk K⁽ⁿ⁾_jk T_j(t) T_k(u)
//
// for a target at t and a source at u in [−1, 1], in boxes n sides apart, where b is half a side over √δ. So a box's
// sources act through their moments Σ q T_k(u) T_l(v) …, and its targets read a local series in the same polynomials.
// This is the transform of Greengard and Strain (1991) with Chebyshev series for those of Hermite and Taylor, which
// need more terms. Moments and series have the first axis fastest, and a box's row holds one for each vector.
import { denseLoops, type Dense } from "@farfield/simd";
import { chebyshevPoints } from "../independent/interpolant.js";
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

function matrixOf(data: Float64Array, rows: number, columns: number, stride = rows, offset = 0): Dense {
  return { data, offset, rows, columns, stride, complex: false };
}

/** K⁽ⁿ⁾, by a cosine transform along both its axes. */
function couplingOf({ delta, side, order }: GaussBoxes, n: number): Dense {
  const nodes = chebyshevPoints(order + 4);
  const size = nodes.length;
  const b = side / 2 / Math.sqrt(delta);
  const transform = Float64Array.from({ length: size * order }, (_, at) => {
    const [node, term] = [at % size, Math.floor(at / size)];
    return (
      (Math.cos((Math.PI * ((term * (2 * node + 1)) % (4 * size))) / (2 * size)) * (term > 0 ? 2 : 1)) / size
    );
  });
  // A wide Gaussian is 1 but for digits that its gradient needs, so within a box the 1 is kept apart.
  const decay = n === 0 ? Math.expm1 : Math.exp;
  const samples = Float64Array.from({ length: size * size }, (_, at) =>
    decay(-((b * (2 * n + nodes[at % size] - nodes[Math.floor(at / size)])) ** 2)),
  );
  const half = matrixOf(new Float64Array(size * order), size, order);
  const coupling = matrixOf(new Float64Array(order * order), order, order);
  denseLoops().product(half, matrixOf(samples, size, size), matrixOf(transform, size, order), {});
  denseLoops().product(coupling, matrixOf(transform, size, order), half, { left: "transpose" });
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
    for (
      let term = BATCH, from = to + width * BATCH;
      term < terms.length;
      term += BATCH, from += width * BATCH
    )
      for (let i = 0; i < count; i++) sums[to + i] += table[from + i] * terms[term + i];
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
    return matrixOf(row, this.#layer, order, this.#layer, vector * order * this.#layer);
  }

  /** Adds the moments of the sources to a row. */
  form({ begin, end, center }: BoxedPoints, { positions, values }: Points, row: Float64Array): void {
    const { dim, order } = this.#boxes;
    const { vectors } = this.#shape;
    const [table] = this.#layers;
    for (let first = begin; first < end; first += BATCH) {
      const count = Math.min(BATCH, end - first);
      this.#setPolynomials(positions, center, first, count);
      const layers = matrixOf(table, count, this.#layer, BATCH);
      const last = matrixOf(this.#polynomials[dim - 1], count, order, BATCH);
      for (let v = 0; v < vectors; v++) {
        for (let i = 0; i < count; i++) table[i] = values[(first + i) * vectors + v];
        for (let axis = 0; axis < dim - 1; axis++)
          multiplyOut(table, order ** axis, this.#polynomials[axis], count);
        denseLoops().product(this.#seriesIn(row, v), layers, last, { beta: 1, left: "transpose" });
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
      const turned = matrixOf(to, order, this.#layer, order, v * order * this.#layer);
      denseLoops().product(turned, coupling, this.#seriesIn(from, v), { beta: 1, right: "transpose" });
    }
  }

  /** Leaves field f of each point of the batch at the start of layer f. */
  #sumSeries(series: Dense, count: number): void {
    const { dim, order, side } = this.#boxes;
    const layers = this.#layers;
    const sumLast = (terms: Float64Array, sums: Float64Array): void =>
      denseLoops().product(
        matrixOf(sums, count, this.#layer, BATCH),
        matrixOf(terms, count, order, BATCH),
        series,
        {
          right: "transpose",
        },
      );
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

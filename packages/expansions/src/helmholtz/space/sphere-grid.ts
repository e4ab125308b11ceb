// Between the coefficients of functions on the unit sphere and their values at a grid of directions: Gauss-Legendre
// rings, times equal steps in azimuth. Both steps, over degrees and over azimuths, are matrix products for many
// functions at once. Only the first quadrant is computed, for each of the four symmetries in x and y.
import type { TaskContext } from "@farfield/core/internal";
import { block, product, view, zeros, type Dense } from "@farfield/linalg/internal";
import { gaussLegendre } from "@farfield/quadrature";
import { AZIMUTH_MULTIPLE } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { recurrenceOf, termCount, termIndex } from "../../laplace/solid-harmonics.js";
import type { Expansions } from "./waves.js";

/** Enough for the products to run at speed, and few enough that no box's whole grid is ever held. */
const RINGS_AT_ONCE = 16;
/** A Legendre function that starts below this stays negligible, and would slow the products once subnormal. */
const NEGLIGIBLE = 1e-200;

/** Functions Σ scale_n c_k R_k(s), whose coefficients c are the expansions. */
export interface Scaled extends Expansions {
  readonly scales: readonly Complex[];
}

export const azimuthsFor = (bandwidth: number): number =>
  AZIMUTH_MULTIPLE * Math.ceil((2 * bandwidth + 1) / AZIMUTH_MULTIPLE);

/** The orders m, negative for sines, whose harmonics are even in x and y, odd in x, odd in y, and odd in both. */
function ordersBySymmetry(degree: number): number[][] {
  const orders: number[][] = [[], [], [], []];
  for (let m = 0; m <= degree; m++) {
    orders[m & 1].push(m);
    if (m > 0) orders[3 - (m & 1)].push(-m);
  }
  return orders;
}

/** R_n^m at azimuth 0 for n = m … degree, as a column. `steps` starts at the recurrence's coefficients for m. */
function fillLegendre(column: Float64Array, steps: Float64Array, z: number, first: number): void {
  for (let k = 0, value = first, older = 0; k < column.length; k++) {
    column[k] = value;
    value = steps[2 * k] * z * value - steps[2 * k + 1] * older;
    older = column[k];
  }
}

/** For each m, a matrix with a row for each degree and a column for each ring. */
function legendreMatrices(heights: Float64Array, degree: number): Dense[] {
  let steps = recurrenceOf(degree);
  const firsts = heights.map(() => 1);
  return Array.from({ length: degree + 1 }, (_, m) => {
    const rows = degree + 1 - m;
    const matrix = zeros(rows, heights.length, false);
    heights.forEach((z, ring) => {
      fillLegendre(matrix.data.subarray(ring * rows, (ring + 1) * rows), steps, z, firsts[ring]);
      const next = firsts[ring] * steps[2 * rows - 2] * Math.sqrt((1 - z) * (1 + z));
      firsts[ring] = next > NEGLIGIBLE ? next : 0;
    });
    steps = steps.subarray(2 * rows);
    return matrix;
  });
}

/** The directions of a rule that is exact up to the degree 2 `bandwidth` + 1, for functions up to `degree`. */
export class SphereGrid {
  /** z on each ring, ascending. */
  readonly heights: Float64Array;
  /** Of each direction of a ring, in the mean over the sphere. */
  readonly weights: Float64Array;
  readonly azimuths: number;
  /** The azimuths of the first quadrant. */
  readonly angles: Float64Array;
  readonly legendre: readonly Dense[];
  /** For each symmetry, a matrix with a row for each angle and a column for each order. */
  readonly fourier: readonly Dense[];

  constructor(bandwidth: number, degree: number) {
    const { nodes, weights } = gaussLegendre(bandwidth + 1);
    const azimuths = azimuthsFor(bandwidth);
    const angles = Float64Array.from({ length: azimuths / 4 }, (_, k) => (Math.PI * (2 * k + 1)) / azimuths);
    this.heights = nodes;
    this.weights = weights.map((weight) => weight / (2 * azimuths));
    this.azimuths = azimuths;
    this.angles = angles;
    this.legendre = legendreMatrices(nodes, degree);
    this.fourier = ordersBySymmetry(degree).map((orders) => {
      const matrix = zeros(angles.length, orders.length, false);
      orders.forEach((m, column) => {
        // Whole turns are taken off in integers, which keeps high orders accurate.
        const phases = angles.map(
          (_, k) => (Math.PI * ((Math.abs(m) * (2 * k + 1)) % (2 * azimuths))) / azimuths,
        );
        matrix.data.set(phases.map(m < 0 ? Math.sin : Math.cos), column * angles.length);
      });
      return matrix;
    });
  }

  /** The rings, a few at a time. */
  *bands(): Generator<Band> {
    const rings = this.heights.length;
    const count = Math.ceil(rings / Math.ceil(rings / RINGS_AT_ONCE));
    for (let first = 0; first < rings; first += count) yield { first, count: Math.min(count, rings - first) };
  }
}

export interface Band {
  readonly first: number;
  readonly count: number;
}

/** The work space of some functions on their way to a grid, or back. A real and an imaginary part are a column each. */
export class GridFunctions {
  /** The folded values on one ring; see the loop `ringProducts`. */
  readonly values: Float64Array;
  readonly #grid: SphereGrid;
  readonly #functions: Scaled;
  readonly #columns: number;
  readonly #orders: number[][];
  /** The coefficients sorted by order, and the term in each row. */
  readonly #coefficients: Dense;
  readonly #terms: Int32Array;
  readonly #degrees: Int32Array;
  /** For each order, ring of the band and column: the sum over the degrees. */
  readonly #modes: Float64Array;

  /** The coefficients start at zero. Two that are in use at once need different names. */
  constructor(grid: SphereGrid, functions: Scaled, name: string, { scratch }: TaskContext) {
    const { degree, places } = functions;
    const [terms, columns] = [termCount(degree), 2 * places.length];
    this.#grid = grid;
    this.#functions = functions;
    this.#columns = columns;
    this.#orders = ordersBySymmetry(degree);
    this.#terms = new Int32Array(terms);
    let row = 0;
    for (const m of this.#orders.flat())
      for (let n = Math.abs(m); n <= degree; n++) this.#terms[row++] = termIndex(n, m);
    this.#degrees = this.#terms.map(Math.sqrt);
    this.#coefficients = view(
      scratch(`${name}.coefficients`, terms * columns).fill(0),
      0,
      terms,
      columns,
      false,
    );
    this.#modes = scratch(`${name}.modes`, (2 * degree + 1) * RINGS_AT_ONCE * columns);
    this.values = scratch(`${name}.values`, grid.azimuths * columns);
  }

  /** Adds the expansions, times the scales, to the coefficients. */
  read(): this {
    this.#addScaled(true);
    return this;
  }

  /** Adds the coefficients, times the scales, to the expansions. */
  write(): void {
    this.#addScaled(false);
  }

  /** Comes before `evaluateRing` for the band's rings. */
  evaluateBand(band: Band): void {
    for (const { modes, coefficients, legendre } of this.#byOrder(band))
      product(modes, coefficients, legendre, { left: "transpose" });
  }

  evaluateRing(band: Band, ring: number): void {
    for (const { values, fourier, modes } of this.#bySymmetry(band, ring))
      product(values, fourier, modes, { right: "transpose" });
  }

  /** With `projectBand` after the band's last ring, it adds their part in the mean of R_k times the values. */
  projectRing(band: Band, ring: number): void {
    for (const { values, fourier, modes } of this.#bySymmetry(band, ring))
      product(modes, values, fourier, { left: "transpose", alpha: this.#grid.weights[ring] });
  }

  projectBand(band: Band): void {
    for (const { modes, coefficients, legendre } of this.#byOrder(band))
      product(coefficients, legendre, modes, { right: "transpose", beta: 1 });
  }

  /** An imaginary part follows its real part in the expansions, and lies a column on in the coefficients. */
  #addScaled(isReading: boolean): void {
    const { table, places, scales } = this.#functions;
    const [terms, degrees, { data, rows }] = [this.#terms, this.#degrees, this.#coefficients];
    const [from, to] = isReading ? [table, data] : [data, table];
    const [fromStep, toStep] = isReading ? [1, rows] : [rows, 1];
    for (let f = 0; f < places.length; f++) {
      for (let row = 0; row < rows; row++) {
        const { re, im } = scales[degrees[row]];
        const inTable = 2 * (places[f] + terms[row]);
        const j = isReading ? inTable : 2 * f * rows + row;
        const i = isReading ? 2 * f * rows + row : inTable;
        to[i] += re * from[j] - im * from[j + fromStep];
        to[i + toStep] += re * from[j + fromStep] + im * from[j];
      }
    }
  }

  *#byOrder({ first, count }: Band): Generator<Record<"modes" | "coefficients" | "legendre", Dense>> {
    const columns = this.#columns;
    let row = 0;
    for (const [k, m] of this.#orders.flat().entries()) {
      const degrees = this.#functions.degree + 1 - Math.abs(m);
      yield {
        modes: view(this.#modes, k * count * columns, columns, count, false),
        coefficients: block(this.#coefficients, row, 0, degrees, columns),
        legendre: block(this.#grid.legendre[Math.abs(m)], 0, first, degrees, count),
      };
      row += degrees;
    }
  }

  *#bySymmetry(
    { first, count }: Band,
    ring: number,
  ): Generator<Record<"values" | "fourier" | "modes", Dense>> {
    const { azimuths, fourier } = this.#grid;
    const [columns, quarter] = [this.#columns, azimuths / 4];
    let k = 0;
    for (const [symmetry, { length }] of this.#orders.entries()) {
      yield {
        values: view(this.values, symmetry * quarter, quarter, columns, false, azimuths),
        fourier: block(fourier[symmetry], 0, 0, quarter, length),
        modes: view(
          this.#modes,
          (k * count + ring - first) * columns,
          columns,
          length,
          false,
          count * columns,
        ),
      };
      k += length;
    }
  }
}

/** Reduction of a linear system to the coarse space of a multiresolution basis (Brewster and Beylkin 1995, 1 and 2). */
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkInteger, checkNumber, checkOptions, invalidArgument, toValues } from "@farfield/core/internal";
import { lu, type DenseLu, type DenseMatrix, type DenseMatrixInput } from "@farfield/linalg";
import { dot, maxNorm } from "@farfield/linalg/internal";
import type { Basis, Operator, WaveletInput } from "@farfield/wavelets";
import { periodicBasis } from "@farfield/wavelets/internal";
import { attempt, toSquareMatrix } from "../../arguments.js";
import { addProduct, partOf, plus, productOf, scaled, zeroMatrix } from "../../algebra/dense.js";

export interface SchurOptions {
  /** An orthogonal wavelet, which is made periodic. The default is "haar". */
  readonly wavelet?: WaveletInput;
  /** In place of a wavelet, any orthogonal basis whose coefficients come finest first, such as `alpertBasis`. */
  readonly basis?: Basis;
  /** How often the unknowns are halved. The default is 1. */
  readonly levels?: number;
  /** The unknowns at each sample, which lie side by side. The default is 1. */
  readonly components?: number;
}

/** The function ⟨weights, x⟩ + constant. */
export interface AffineFunctional<Vector = Float64Array> {
  readonly weights: Vector;
  readonly constant: number;
}

/** Coarse vectors are coefficients of the basis over √2 to the power `levels`. For a wavelet they are local averages. */
export interface SchurReduction {
  /** The coarse part of x solves this matrix with the right side `reduce(b)`. */
  readonly matrix: DenseMatrix;
  /** The coarse part of any vector. */
  restrict(x: Numbers): Float64Array;
  reduce(b: Numbers): Float64Array;
  /** The coarse part of the solution. */
  solve(b: Numbers): Float64Array;
  /** The solution, from its coarse part. */
  reconstruct(coarse: Numbers, b: Numbers): Float64Array;
  /** The functional of the coarse part that equals this functional of the solution. */
  functional(functional: AffineFunctional<Numbers>, b: Numbers): AffineFunctional;
}

/** With details d and averages s, a level's matrix is [[F, M_ds], [M_sd, M_ss]], and d = F⁻¹ b_d - C s. */
interface Elimination {
  readonly F: DenseLu;
  readonly C: DenseMatrix;
  readonly Msd: DenseMatrix;
}

export const SCHUR_OPTIONS = ["wavelet", "basis", "levels", "components"];

/** The transform leaves errors of a few roundings of the largest entry, so a pivot under this share of it is noise. */
const NOISE = 32 * Number.EPSILON;

export function toRealMatrix(name: string, input: DenseMatrixInput | Operator): DenseMatrix {
  const isOperator = typeof (input as Partial<Operator> | undefined)?.toDense === "function";
  const matrix = toSquareMatrix(
    name,
    isOperator ? (input as Operator).toDense() : (input as DenseMatrixInput),
  );
  if (!matrix.complex) return matrix;
  throw invalidArgument(
    `${name}.complex`,
    true,
    "a real matrix, with real and imaginary parts as components",
  );
}

function basisFor({ wavelet, basis }: SchurOptions, size: number, levels: number): Basis {
  if (basis === undefined) return periodicBasis({ wavelet: wavelet ?? "haar", size, levels });
  if (wavelet !== undefined) throw invalidArgument("wavelet", wavelet, "none beside a basis");
  if (typeof basis?.forward !== "function") throw invalidArgument("basis", basis, "a basis");
  if (basis.size !== size) throw invalidArgument("basis.size", basis.size, `${size}, the matrix's samples`);
  return basis;
}

/** A transform of samples, applied to each component. */
function byComponent(
  transform: (x: Numbers) => Float64Array,
  components: number,
): (x: Float64Array) => Float64Array {
  return (x) => {
    const result = new Float64Array(x.length);
    const samples = new Float64Array(x.length / components);
    for (let c = 0; c < components; c++) {
      transform(samples.map((_, i) => x[i * components + c])).forEach((value, i) => {
        result[i * components + c] = value;
      });
    }
    return result;
  };
}

function factorAbove(noise: number, matrix: DenseMatrix, message: string): DenseLu {
  const factor = attempt(["SINGULAR_MATRIX"], () => lu(matrix));
  const isRegular = ({ upper }: DenseLu): boolean =>
    upper.values.every((entry, at) => at % (upper.rows + 1) !== 0 || Math.abs(entry) > noise);
  if (factor instanceof FarfieldError || !isRegular(factor))
    throw new FarfieldError("SINGULAR_MATRIX", message);
  return factor;
}

/** The rows of the averages, once the details are replaced by -C s: A_ss - A_sd C. */
function substitute(a: DenseMatrix, C: DenseMatrix): DenseMatrix {
  const half = C.rows;
  return plus(partOf(a, half, half, half, half), -1, productOf(partOf(a, half, 0, half, half), C));
}

/** The elimination of every level's details from a matrix, and the sweeps of vectors through it. */
export class SchurLevels {
  readonly matrix: DenseMatrix;
  readonly #size: number;
  readonly #scale: number;
  readonly #noise: number;
  readonly #forward: (x: Float64Array) => Float64Array;
  readonly #inverse: (x: Float64Array) => Float64Array;
  readonly #eliminations: Elimination[] = [];
  #coarseFactor: DenseLu | undefined;

  constructor(fine: DenseMatrix, options: SchurOptions) {
    const components = checkInteger("components", options.components ?? 1, 1);
    const levels = checkInteger("levels", options.levels ?? 1, 1);
    const samples = fine.rows / components;
    if (samples % 2 ** levels !== 0) {
      const expected = `a multiple of ${components * 2 ** levels}, for ${levels} levels of ${components} components`;
      throw invalidArgument("the size of the matrix", fine.rows, expected);
    }
    const basis = basisFor(options, samples, levels);
    this.#size = fine.rows;
    this.#scale = Math.SQRT2 ** levels;
    this.#noise = NOISE * maxNorm(fine.values);
    this.#forward = byComponent((x) => basis.forward(x), components);
    this.#inverse = byComponent((x) => basis.inverse(x), components);

    let M = this.transform(fine);
    for (let level = 1; level <= levels; level++) {
      const half = M.rows / 2;
      const message = `reduction step ${level} is singular: the averages do not determine the details; use fewer levels or another basis`;
      const F = factorAbove(this.#noise, partOf(M, 0, 0, half, half), message);
      const C = F.solve(partOf(M, 0, half, half, half));
      this.#eliminations.push({ F, C, Msd: partOf(M, half, 0, half, half) });
      M = substitute(M, C);
    }
    this.matrix = M;
  }

  /** W A Wᵀ. Each pass transforms the rows and transposes. */
  transform(a: DenseMatrix): DenseMatrix {
    const n = this.#size;
    const pass = ({ values }: DenseMatrix): DenseMatrix => {
      const result = zeroMatrix(n, n);
      for (let i = 0; i < n; i++) {
        this.#forward(values.subarray(i * n, (i + 1) * n)).forEach(
          (value, j) => (result.values[j * n + i] = value),
        );
      }
      return result;
    };
    return pass(pass(a));
  }

  /** The map from the coarse part of a solution with b = 0 to the coarse part of A x. */
  onSolutions(a: DenseMatrix): DenseMatrix {
    return this.#eliminations.reduce((reduced, { C }) => substitute(reduced, C), this.transform(a));
  }

  restrict(x: Float64Array): Float64Array {
    return this.#coarsePart(this.#forward(x));
  }

  reduce(b: Float64Array): Float64Array {
    return this.#coarsePart(this.#sweep(b));
  }

  solve(b: Float64Array): Float64Array {
    this.#coarseFactor ??= factorAbove(this.#noise, this.matrix, "the reduced matrix is singular");
    return this.#coarseFactor.solve(this.reduce(b));
  }

  reconstruct(coarse: Numbers, b: Float64Array): Float64Array {
    const x = this.#sweep(b);
    const averages = toValues("coarse", coarse, this.matrix.rows).map((value) => value * this.#scale);
    x.set(averages, x.length - averages.length);
    for (const { C } of this.#eliminations.toReversed()) {
      addProduct(x.subarray(-2 * C.rows, -C.rows), -1, C, x.subarray(-C.rows));
    }
    return this.#inverse(x);
  }

  /** The recurrences 2.32 and 2.33. */
  functional(functional: AffineFunctional<Numbers>, b: Float64Array): AffineFunctional {
    checkOptions("functional", functional, ["weights", "constant"]);
    const weights = this.#forward(toValues("weights", functional.weights, this.#size));
    let constant = checkNumber("constant", functional.constant ?? 0);
    const particular = this.#sweep(b);
    for (const { C } of this.#eliminations) {
      const half = C.rows;
      const onDetails = weights.subarray(-2 * half, -half);
      constant += dot(onDetails, particular.subarray(-2 * half, -half));
      const moved = productOf({ rows: 1, columns: half, complex: false, values: onDetails }, C);
      moved.values.forEach((value, j) => (weights[this.#size - half + j] -= value));
    }
    return { weights: weights.slice(-this.matrix.rows).map((weight) => weight * this.#scale), constant };
  }

  #coarsePart(coefficients: Float64Array): Float64Array {
    return coefficients.slice(-this.matrix.rows).map((value) => value / this.#scale);
  }

  /** F⁻¹ b_d in the place of each level's details, and then the reduced right side. */
  #sweep(b: Float64Array): Float64Array {
    const coefficients = this.#forward(b);
    for (const { F, Msd } of this.#eliminations) {
      const details = coefficients.subarray(-2 * Msd.rows, -Msd.rows);
      details.set(F.solve(details));
      addProduct(coefficients.subarray(-Msd.rows), -1, Msd, details);
    }
    return coefficients;
  }
}

/**
 * The exact equation for the coarse part of the solution of K x = b: level by level, the Schur complement of the
 * details. It takes O(N³) time, and each right side O(N²).
 */
export function schurReduce(matrix: DenseMatrixInput | Operator, options: SchurOptions = {}): SchurReduction {
  checkOptions("options", options, SCHUR_OPTIONS);
  const fine = toRealMatrix("matrix", matrix);
  const levels = new SchurLevels(fine, options);
  const side = (b: Numbers): Float64Array => toValues("b", b, fine.rows);
  return {
    matrix: scaled(1, levels.matrix),
    restrict: (x) => levels.restrict(toValues("x", x, fine.rows)),
    reduce: (b) => levels.reduce(side(b)),
    solve: (b) => levels.solve(side(b)),
    reconstruct: (coarse, b) => levels.reconstruct(coarse, side(b)),
    functional: (functional, b) => levels.functional(functional, side(b)),
  };
}

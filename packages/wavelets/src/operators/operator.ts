/** The one interface of all operators, and what its implementations share. */
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkNumber, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { DenseMatrix, SparseMatrix } from "@farfield/linalg";
import { maxNorm } from "@farfield/linalg/internal";

/** An orthogonal change of coordinates W, from samples to coefficients. */
export interface Basis {
  readonly size: number;
  /** @internal Bases that have the same key are the same. One without a key equals only itself. */
  readonly key?: string;
  /** Wx. In a periodic wavelet basis it is d¹, d², … dⁿ, sⁿ with s_k = Σ h_i x_{2k+i}, unlike `wavedec`'s bands. */
  forward(samples: Numbers): Float64Array;
  /** Wᵀc. */
  inverse(coefficients: Numbers): Float64Array;
}

export interface ThresholdOptions {
  /** Entries in wavelet coordinates of at most this magnitude are dropped. */
  readonly threshold?: number;
}

/** A real square matrix T that acts on samples, and is stored in wavelet coordinates. It never changes. */
export interface Operator {
  readonly size: number;
  readonly basis: Basis;
  /** The values that are stored. */
  readonly entryCount: number;
  /** Tx, from samples to samples. It may be passed on as a plain function, to a Krylov solver for one. */
  readonly apply: (samples: Numbers) => Float64Array;
  transpose(): Operator;
  /**
   * T · right, which applies `right` first. Both must have the same basis. Two periodic convolutions give a convolution,
   * which is compressed to four times the sum of their `eps`. Any others give a standard form.
   */
  product(right: Operator, options?: ThresholdOptions): Operator;
  /** T itself, on samples. */
  toDense(): DenseMatrix;
  toStandardForm(options?: ThresholdOptions): StandardForm;
}

/**
 * An operator stored as the one sparse matrix W T Wᵀ, which suits inverses and powers. The non-standard form, with three
 * banded blocks on each level, has fewer entries and is quicker to apply.
 */
export interface StandardForm extends Operator {
  /** It acts on coefficients. */
  readonly matrix: SparseMatrix;
  transpose(): StandardForm;
  product(right: Operator, options?: ThresholdOptions): StandardForm;
}

export function checkThreshold(threshold: unknown): number {
  return checkNumber("threshold", threshold, 0);
}

/** The threshold in a method's options. By default only zeros are dropped. */
export function thresholdOf(options: ThresholdOptions = {}): number {
  checkOptions("options", options, ["threshold"]);
  return checkThreshold(options.threshold ?? 0);
}

export function checkOperator(name: string, value: unknown): Operator {
  if (typeof (value as Operator | undefined)?.toStandardForm === "function") return value as Operator;
  throw invalidArgument(name, value, "an operator");
}

export function checkSameBasis(name: string, value: unknown, basis: Basis): Operator {
  const operator = checkOperator(name, value);
  if (operator.size !== basis.size) throw invalidArgument(`${name}.size`, operator.size, `${basis.size}`);
  if (operator.basis === basis || (basis.key !== undefined && operator.basis.key === basis.key)) {
    return operator;
  }
  const found = operator.basis.key ?? operator.basis;
  throw invalidArgument(
    `${name}.basis`,
    found,
    `the other operator's basis${basis.key ? `, ${basis.key}` : ""}`,
  );
}

/** The matrix of a linear map, from its images of the unit vectors. */
export function denseOf(size: number, apply: (x: Float64Array) => Float64Array): DenseMatrix {
  const values = new Float64Array(size * size);
  const unit = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    unit[j] = 1;
    apply(unit).forEach((value, i) => (values[i * size + j] = value));
    unit[j] = 0;
  }
  return { rows: size, columns: size, values, complex: false };
}

/** The largest magnitude among an operator's entries, which must not have overflowed. */
export function largestOf(entries: Float64Array): number {
  const largest = maxNorm(entries);
  if (largest < Infinity) return largest;
  const message = "the operator's entries overflow; expected a scale that doubles hold";
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

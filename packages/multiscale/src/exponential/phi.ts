/** φ₀(x) = eˣ and φ_j(x) = Σ_k xᵏ/(k + j)!, which Beylkin, Keiser and Vozovoi (1998) call Q_j. */
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkEps, checkInteger, checkNumber, checkOptions } from "@farfield/core/internal";
import type { DenseMatrix, DenseMatrixInput } from "@farfield/linalg";
import { factorial } from "@farfield/special/internal";
import type { Operator, StandardForm } from "@farfield/wavelets";
import { algebraOf, type Algebra, type Diagonal, type LinearPart } from "./algebras.js";

export interface PhiOptions {
  /** The functions are taken of `step` times L. The default is 1. */
  readonly step?: number;
  /** The last j. The default is 1. */
  readonly order?: number;
  /** The error that dropping entries of a wavelet operator may add to j! φ_j, in the 2-norm. The default is 1e-12. */
  readonly eps?: number;
}

export const MOST_ORDER = 16;
export const DEFAULT_EPS = 1e-12;
export const FINEST_EPS = 1e-14;

/** The series starts from a matrix of at most this norm. */
const SMALL = 1 / 2;
/** Smaller entries are lost in the rounding of the others. */
const LEAST_THRESHOLD = Number.EPSILON / 16;
/** Only a few entries in a row of a wavelet matrix lie just under a threshold. */
const DROPPED_IN_ROW = 8;

/** [eˣ - I, φ₁, … φ_last] of a small X, from φ_j = I/j! + X φ_{j+1}, which is Horner's rule for all at once. */
function taylor<Matrix>(algebra: Algebra<Matrix>, X: Matrix, last: number, threshold: number): Matrix[] {
  const norm = algebra.norm(X);
  let top = last;
  for (let omitted = norm / (top + 1); omitted > LEAST_THRESHOLD; omitted *= norm / (top + 1)) top++;

  const phis: Matrix[] = [];
  let phi = algebra.sum([[1 / factorial(top), algebra.identity]], 0);
  for (let j = top; j >= 1; j--) {
    if (j <= last) phis[j] = phi;
    phi = algebra.product(X, phi, threshold / factorial(Math.min(j - 1, last)));
    if (j === 1) break;
    phi = algebra.sum(
      [
        [1, phi],
        [1 / factorial(j - 1), algebra.identity],
      ],
      0,
    );
  }
  phis[0] = phi;
  return phis;
}

/**
 * The same list for 2X, from 2ʲ φ_j(2X) = φ₀ φ_j + Σ_{k=1..j} φ_k/(j - k)!. It carries eˣ - I in place of eˣ, so that
 * the slow modes of a stiff matrix keep their digits.
 */
function doubled<Matrix>(algebra: Algebra<Matrix>, phis: readonly Matrix[], thresholds: number[]): Matrix[] {
  return phis.map((phi, j) => {
    const terms: [number, Matrix][] = [
      [2 ** -j, algebra.product(phis[0], phi, thresholds[j])],
      [2 ** (1 - j), phi],
    ];
    for (let k = 1; k < j; k++) terms.push([2 ** -j / factorial(j - k), phis[k]]);
    return algebra.sum(terms, thresholds[j]);
  });
}

function overflow(): FarfieldError {
  return new FarfieldError("TOO_LARGE", "exp(step · L) overflows; expected a smaller step");
}

/** φ₀ to φ_last of step · L, with no inverse, in (last + 1) log₂ ‖step · L‖ products and about 15 more. */
export function phisOf<Matrix>(algebra: Algebra<Matrix>, step: number, last: number, eps: number): Matrix[] {
  const doublings = Math.max(0, Math.ceil(Math.log2((Math.abs(step) * algebra.norm(algebra.L)) / SMALL)));
  if (!(doublings < 1000)) throw overflow();
  const share = eps / (DROPPED_IN_ROW * (doublings + 1));
  // An error in the exponential doubles with each doubling that is left. Those in the others do not grow.
  const threshold = (j: number, left: number): number =>
    Math.max(j === 0 ? share / 2 ** left : share, LEAST_THRESHOLD) / factorial(j);

  const X = algebra.sum([[step / 2 ** doublings, algebra.L]], threshold(0, doublings));
  let phis = taylor(algebra, X, Math.max(last, 1), threshold(0, doublings)).slice(0, last + 1);
  for (let left = doublings - 1; left >= 0; left--) {
    const thresholds = phis.map((_, j) => threshold(j, left));
    phis = doubled(algebra, phis, thresholds);
  }
  const withIdentity = [phis[0], algebra.identity].map((matrix) => [1, matrix] as const);
  phis[0] = algebra.exponential?.(step) ?? algebra.sum(withIdentity, threshold(0, 0));
  if (!phis.every((phi) => Number.isFinite(algebra.norm(phi)))) throw overflow();
  return phis;
}

/**
 * The list φ₀ to φ_order of step · L, each stored as L is, by a Taylor series and doubling. L may be singular. Unless it
 * is diagonal, rounding leaves an error of up to about 1e-16 ‖step · L‖.
 */
export function phiFunctions(L: Diagonal<Numbers>, options?: PhiOptions): Diagonal[];
export function phiFunctions(L: DenseMatrixInput, options?: PhiOptions): DenseMatrix[];
export function phiFunctions(L: Operator, options?: PhiOptions): StandardForm[];
export function phiFunctions(L: LinearPart, options: PhiOptions = {}): unknown[] {
  checkOptions("options", options, ["step", "order", "eps"]);
  const step = checkNumber("step", options.step ?? 1);
  const order = checkInteger("order", options.order ?? 1, 0, MOST_ORDER);
  const eps = checkEps(options.eps ?? DEFAULT_EPS, FINEST_EPS);
  const algebra = algebraOf(L);
  return phisOf(algebra, step, order, eps).map((phi) => algebra.present(phi));
}

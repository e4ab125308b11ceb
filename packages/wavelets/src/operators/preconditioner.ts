/** In a wavelet basis, a diagonal matrix bounds the condition number of an elliptic operator, whatever N is. */
import { FarfieldError } from "@farfield/core";
import { checkFlag, checkNumber, checkOptions, invalidArgument } from "@farfield/core/internal";
import { diagonalOf } from "./non-standard/block.js";
import { isNonStandard } from "./non-standard/non-standard-form.js";
import { checkOperator, largestOf, type Basis, type Operator, type StandardForm } from "./operator.js";
import { levelStart, type PeriodicBasis } from "./periodic-basis.js";
import { sparseIdentity } from "./standard/sparse.js";
import { standardForm } from "./standard/standard-form.js";

export interface PreconditionerOptions {
  /** Take 2^(order · j) on level j (Beylkin 1992, section 4), in place of the inverse of the operator's own diagonal. */
  readonly order?: number;
  /** Give the square root P, to form P T P. The default is false. */
  readonly split?: boolean;
}

function isPeriodic(basis: Basis): basis is PeriodicBasis {
  return "wavelet" in basis;
}

function powersOfScale(basis: Basis, order: number): Float64Array {
  checkNumber("order", order, -32, 32);
  if (!isPeriodic(basis))
    throw invalidArgument("order", order, "none, since the basis is not a periodic one");
  const weights = new Float64Array(basis.size);
  for (let j = 1; j <= basis.levels; j++) weights.fill(2 ** (order * j), levelStart(basis.size, j));
  return weights;
}

/** The two forms share their diagonal blocks. */
function standardDiagonal(operator: Operator): Float64Array {
  if (!isNonStandard(operator)) return diagonalOf(operator.toStandardForm().matrix);
  const { scales, coarsest } = operator.telescope;
  const diagonal = new Float64Array(operator.size);
  [...scales.map(({ alpha }) => alpha), coarsest].forEach((block, k) => {
    diagonal.set(diagonalOf(block), levelStart(operator.size, k + 1));
  });
  return diagonal;
}

/** Whether the last basis vector is the constant, and its entry is a rounding error beside both ends of the others. */
function annihilatesConstants(basis: Basis, diagonal: Float64Array): boolean {
  if (!isPeriodic(basis) || basis.size !== 2 ** basis.levels) return false;
  const [ofCoarsestDetail, ofConstant] = diagonal.slice(-2);
  return ofConstant <= Math.min(1e-14 * largestOf(diagonal), 1e-2 * ofCoarsestDetail);
}

/** 1 / |(W T Wᵀ)_ii| (Averbuch, Beylkin, Coifman, Fischer and Israeli 2008, section 3). */
function inverseDiagonal(operator: Operator): Float64Array {
  const { basis, size } = operator;
  const diagonal = standardDiagonal(operator).map(Math.abs);
  const firstColumn = basis.forward(operator.apply(basis.inverse(new Float64Array(size).fill(1, 0, 1))));
  // An antisymmetric operator leaves only rounding errors on the diagonal.
  const isNoise = largestOf(diagonal) <= 1e-12 * largestOf(firstColumn);
  if (annihilatesConstants(basis, diagonal)) diagonal[size - 1] = Infinity;
  if (isNoise || diagonal.includes(0)) {
    const message =
      "the operator's standard form has zeros on its diagonal; expected a definite operator, or an order";
    throw new FarfieldError("INVALID_ARGUMENT", message);
  }
  return diagonal.map((entry) => 1 / entry);
}

/**
 * A symmetric approximation of |T|⁻¹ that is diagonal in wavelet coordinates, for the `preconditioner` of a Krylov
 * solver. Its `matrix.values` are the N weights. If T maps constants to 0, then so does the inverse of its diagonal.
 */
export function diagonalPreconditioner(
  operator: Operator,
  options: PreconditionerOptions = {},
): StandardForm {
  const { basis, size } = checkOperator("operator", operator);
  checkOptions("options", options, ["order", "split"]);
  const isSplit = checkFlag("split", options.split);
  const weights =
    options.order === undefined ? inverseDiagonal(operator) : powersOfScale(basis, options.order);
  return standardForm(basis, { ...sparseIdentity(size), values: isSplit ? weights.map(Math.sqrt) : weights });
}

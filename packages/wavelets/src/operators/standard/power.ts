import { FarfieldError } from "@farfield/core";
import { checkInteger, checkOptions } from "@farfield/core/internal";
import { sparseNorm, type SparseMatrix } from "@farfield/linalg";
import { checkOperator, type Operator, type StandardForm } from "../operator.js";
import { sparseIdentity, thresholdedProduct } from "./sparse.js";
import { standardForm } from "./standard-form.js";
import { checkOperatorEps, productNorm, thresholdFor } from "./tolerance.js";

export interface PowerOptions {
  /** The error in the 2-norm, relative to ‖A‖ᵐ. The default is 1e-6. */
  readonly eps?: number;
}

/** AB, to within `eps` of its own norm. */
function multiplyWithin(a: SparseMatrix, b: SparseMatrix, eps: number): SparseMatrix {
  if (sparseNorm(a, "frobenius") * sparseNorm(b, "frobenius") > Number.MAX_VALUE) {
    const message = "the power overflows; expected a smaller exponent, or an operator of smaller norm";
    throw new FarfieldError("TOO_LARGE", message);
  }
  return thresholdedProduct(a, b, thresholdFor(eps) * productNorm([a, b]));
}

/**
 * Aᵐ in standard form, by repeated squaring: m time steps for at most 2 log₂ m sparse products (Alpert, Beylkin,
 * Coifman and Rokhlin 1990, section 6.3). An error that A already has may grow m times.
 */
export function operatorPower(
  operator: Operator,
  exponent: number,
  options: PowerOptions = {},
): StandardForm {
  checkOperator("operator", operator);
  checkInteger("exponent", exponent, 0, Number.MAX_SAFE_INTEGER);
  checkOptions("options", options, ["eps"]);
  const eps = checkOperatorEps(options.eps);
  if (exponent * Number.EPSILON > eps) {
    const least = (exponent * Number.EPSILON).toExponential(1);
    const message = `eps is ${eps}; expected over ${least}, which is what rounding grows to at exponent ${exponent}`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
  }
  const { matrix, basis } = operator.toStandardForm();
  if (exponent === 0) return standardForm(basis, sparseIdentity(basis.size));

  const bits = [...exponent.toString(2)].slice(1);
  // The power r is a factor of the result m/r times, and so is its error. Each product gets an equal share of eps.
  const share = eps / (exponent * (bits.length + bits.filter((bit) => bit === "1").length));
  let power = matrix;
  let reached = 1;
  for (const bit of bits) {
    reached *= 2;
    power = multiplyWithin(power, power, share * reached);
    if (bit === "1") power = multiplyWithin(power, matrix, share * ++reached);
  }
  return standardForm(basis, power);
}

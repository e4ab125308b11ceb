// The tests hold these relative errors against values from mpmath, which test/fixtures/make.py writes:
//
//   J, Y, H               2e-14   ν up to x + 16 ∛x for x up to 3e5, and low orders for x from 1e-200 to 1e200
//   I, K                  2e-14   ν up to 60, x from 1e-100 to 1e150
//   complex arguments     1e-13   |x| up to 400, in every quadrant
//   erf, erfc             2e-15   x from -7 to 26
//   Γ and incomplete      2e-14   a from -45 to 150, x up to 600
export { besselCutoffOrder } from "./bessel/cutoff.js";
export { besselI, besselJ, besselK, besselY, hankel1, hankel2 } from "./bessel/cylindrical.js";
export type { BesselKind } from "./bessel/complex-plane.js";
export { besselSequence, type SequenceOptions } from "./bessel/sequence.js";
export {
  sphericalBesselI,
  sphericalBesselJ,
  sphericalBesselK,
  sphericalBesselY,
  sphericalHankel1,
  sphericalHankel2,
} from "./bessel/spherical.js";
export type { Complex } from "./complex.js";
export { erf, erfc } from "./error-function.js";
export { gamma } from "./gamma.js";
export { lowerIncompleteGamma, upperIncompleteGamma } from "./incomplete-gamma.js";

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

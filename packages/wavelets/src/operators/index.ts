export { derivativeStencil, exactDerivativeStencil, type ExactStencil } from "./derivative-stencil.js";
export type { Basis, Operator, StandardForm, ThresholdOptions } from "./operator.js";
export { periodicBasis, type PeriodicBasis, type PeriodicBasisOptions } from "./periodic-basis.js";
export type { Fraction } from "./rational.js";
export type { Stencil } from "./stencil.js";

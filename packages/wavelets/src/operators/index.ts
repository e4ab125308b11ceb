export { derivativeStencil, exactDerivativeStencil, type ExactStencil } from "./derivative-stencil.js";
export type { Basis, Operator, StandardForm, ThresholdOptions } from "./operator.js";
export { periodicBasis, type PeriodicBasis, type PeriodicBasisOptions } from "./periodic-basis.js";
export type { Fraction } from "./rational.js";
export type { Stencil } from "./stencil.js";
export { linearCombination } from "./combination.js";
export { nonStandardForm, type MatrixInput, type NonStandardOptions } from "./compress-matrix.js";
export {
  convolution,
  integerShift,
  type ConvolutionOptions,
  type IntegerShiftOptions,
} from "./convolution.js";
export type { KernelOptions } from "./grid.js";
export { derivative, fractionalDerivative, hilbertTransform, singularOperator } from "./homogeneous.js";
export type {
  DerivativeOptions,
  FractionalOptions,
  HomogeneousOperator,
  SingularOperatorOptions,
} from "./homogeneous.js";
export { diagonalPreconditioner, type PreconditionerOptions } from "./preconditioner.js";
export { pseudodifferential, type PseudodifferentialOptions } from "./pseudodifferential.js";

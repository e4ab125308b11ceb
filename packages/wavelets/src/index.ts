export {
  autocorrelation,
  autocorrelationMoments,
  scalingMoments,
  waveletMoments,
} from "./filters/moments.js";
export { wavelet, waveletNames, type Wavelet, type WaveletInput } from "./filters/wavelet.js";
export type { MultilevelOptions } from "./transforms/arguments.js";
export { wavedec, wavedecAdjoint, waverec, waverecAdjoint } from "./transforms/decimated.js";
export type {
  Decomposition,
  DecompositionInput,
  TransformOptions,
  WavedecOptions,
} from "./transforms/decimated.js";
export type { BoundaryMode } from "./transforms/extension.js";
export { dwt, idwt, type Dwt, type DwtInput, type DwtOptions } from "./transforms/one-level.js";
export {
  imodwt,
  modwt,
  type UndecimatedDecomposition,
  type UndecimatedInput,
} from "./transforms/undecimated.js";
export { denoise, type Denoised, type DenoiseOptions } from "./denoising/denoise.js";
export { threshold, type ThresholdRule } from "./denoising/threshold.js";
export { wavefun, type WaveletValues } from "./filters/wavefun.js";
export { bSpline } from "./splines/b-spline.js";
export { battleLemarie, dualSpline } from "./splines/orthogonalized.js";
export { allShifts, type AllShifts } from "./shifts/all-shifts.js";
export { shift, shiftStencil, type ShiftOptions } from "./shifts/fractional.js";
export { shiftTable, type ShiftTable, type ShiftTableOptions } from "./shifts/taylor-table.js";
export {
  derivativeStencil,
  exactDerivativeStencil,
  type ExactStencil,
} from "./operators/homogeneous/derivative-stencil.js";
export type { Basis, Operator, StandardForm, ThresholdOptions } from "./operators/operator.js";
export { periodicBasis, type PeriodicBasis, type PeriodicBasisOptions } from "./operators/periodic-basis.js";
export type { Fraction } from "./operators/homogeneous/rational.js";
export type { Stencil } from "./operators/convolutions/stencil.js";
export { linearCombination } from "./operators/combination.js";
export {
  nonStandardForm,
  type MatrixInput,
  type NonStandardOptions,
} from "./operators/non-standard/compress-matrix.js";
export {
  convolution,
  integerShift,
  type ConvolutionOptions,
  type IntegerShiftOptions,
} from "./operators/convolutions/convolution.js";
export type { KernelOptions } from "./operators/grid.js";
export {
  derivative,
  fractionalDerivative,
  hilbertTransform,
  singularOperator,
} from "./operators/homogeneous/homogeneous.js";
export type {
  DerivativeOptions,
  FractionalOptions,
  HomogeneousOperator,
  SingularOperatorOptions,
} from "./operators/homogeneous/homogeneous.js";
export { diagonalPreconditioner, type PreconditionerOptions } from "./operators/preconditioner.js";
export {
  pseudodifferential,
  type PseudodifferentialOptions,
} from "./operators/pseudodifferential/pseudodifferential.js";
export { alpertBasis, type AlpertBasis, type AlpertBasisOptions } from "./alpert/basis.js";
export { compressOperator, type CompressOptions } from "./alpert/compress.js";
export {
  fredholm,
  type FredholmOptions,
  type FredholmSolution,
  type FredholmSolver,
} from "./fredholm/fredholm.js";
export { operatorPower, type PowerOptions } from "./operators/standard/power.js";
export { schulzInverse, type SchulzOptions } from "./operators/standard/schulz.js";
export { localCosineBasis, type LocalCosineBasis, type LocalCosineOptions } from "./local-cosine/basis.js";
export {
  oscillatoryOperator,
  type OscillatoryOperator,
  type OscillatoryOptions,
} from "./local-cosine/oscillatory.js";

export { autocorrelation, scalingMoments, waveletMoments } from "./filters/moments.js";
export { wavefun, type WaveletValues } from "./filters/wavefun.js";
export { wavelet, waveletNames, type Wavelet, type WaveletInput } from "./filters/wavelet.js";
export { bSpline } from "./splines/b-spline.js";
export { battleLemarie, dualSpline } from "./splines/orthogonalized.js";

export type { MultilevelOptions } from "./transforms/arguments.js";
export { wavedec, wavedecAdjoint, waverec, waverecAdjoint } from "./transforms/decimated.js";
export type { Decomposition, WavedecOptions } from "./transforms/decimated.js";
export type { BoundaryMode } from "./transforms/extension.js";
export { dwt, idwt, type Dwt } from "./transforms/one-level.js";
export { imodwt, modwt, type UndecimatedDecomposition } from "./transforms/undecimated.js";
export { denoise, type Denoised, type DenoiseOptions } from "./denoising/denoise.js";
export { threshold, type ThresholdRule } from "./denoising/threshold.js";

export { allShifts, type AllShifts } from "./shifts/all-shifts.js";
export { shift, shiftStencil } from "./shifts/fractional.js";
export { shiftTable, type ShiftTable } from "./shifts/taylor-table.js";

export type { Basis, Operator, StandardForm } from "./operators/operator.js";
export { linearCombination } from "./operators/combination.js";
export { convolution, integerShift, type ConvolutionOptions } from "./operators/convolutions/convolution.js";
export type { Stencil } from "./operators/convolutions/stencil.js";
export type { KernelOptions } from "./operators/grid.js";
export { derivativeStencil, exactDerivativeStencil } from "./operators/homogeneous/derivative-stencil.js";
export type { ExactStencil } from "./operators/homogeneous/derivative-stencil.js";
export type { Fraction } from "./operators/homogeneous/rational.js";
export {
  derivative,
  fractionalDerivative,
  hilbertTransform,
  singularOperator,
  type HomogeneousOperator,
} from "./operators/homogeneous/homogeneous.js";
export { nonStandardForm } from "./operators/non-standard/compress-matrix.js";
export { diagonalPreconditioner } from "./operators/preconditioner.js";
export { pseudodifferential } from "./operators/pseudodifferential/pseudodifferential.js";
export { operatorPower } from "./operators/standard/power.js";
export { schulzInverse } from "./operators/standard/schulz.js";

export { alpertBasis, type AlpertBasis } from "./alpert/basis.js";
export { compressOperator } from "./alpert/compress.js";
export { fredholm } from "./fredholm/fredholm.js";
export type { FredholmOptions, FredholmSolution, FredholmSolver } from "./fredholm/fredholm.js";

export { localCosineBasis, type LocalCosineBasis } from "./local-cosine/basis.js";
export { oscillatoryOperator } from "./local-cosine/oscillatory.js";
export type { OscillatoryOperator, OscillatoryOptions } from "./local-cosine/oscillatory.js";

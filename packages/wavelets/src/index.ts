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
export { allShifts, type AllShifts } from "./shifts/circulant.js";
export { shift, shiftStencil, type ShiftOptions } from "./shifts/fractional.js";
export { shiftTable, type ShiftTable, type ShiftTableOptions } from "./shifts/taylor-table.js";
export * from "./operators/index.js";
export * from "./alpert/index.js";
export { localCosineBasis, type LocalCosineBasis, type LocalCosineOptions } from "./local-cosine/basis.js";
export {
  oscillatoryOperator,
  type OscillatoryOperator,
  type OscillatoryOptions,
} from "./local-cosine/oscillatory.js";

export { toOrthogonal, toWavelet } from "./filters/wavelet.js";
export { periodicAnalysis, periodicSynthesis } from "./transforms/periodic.js";

export { toOrthogonal, toWavelet } from "./filters/wavelet.js";
export { periodicAnalysis, periodicSynthesis } from "./transforms/periodic.js";
export { bSplinesAt } from "./splines/b-spline.js";
export { evenShapeOf } from "./transforms/decimated.js";
export * from "./operators/internal.js";
export { checkPlan, DEFAULT_MODE, DEFAULT_WAVELET, levelsOf } from "./transforms/arguments.js";
export { checkAxes } from "./transforms/shape.js";
export { gaussPanels, nystromWeights } from "./alpert/nystrom.js";

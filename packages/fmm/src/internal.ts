export { registerKernel } from "@farfield/expansions/internal";
export { distributions } from "./distributions.js";
export { fingerprintOf } from "./fingerprint.js";
export {
  addIncoming,
  addTransfer,
  signatureOf,
  transferFunction,
  transferOf,
  type Radiators,
} from "./helmholtz/signatures.js";
export { singleStageSum, type SingleStageOptions } from "./helmholtz/single-stage.js";
export { directLineSum } from "./line/kernels.js";
export { multiquadricSeries, multiquadricSeriesAt } from "./line/multiquadric.js";
export { relativeError } from "./relative-error.js";
export { checkSumOptions, type CheckedMethod, type Method } from "./sum/options.js";
export type { PartitionMap } from "./sum/problem.js";
export { streamSumJob, type StreamSumOptions } from "./sum/stream.js";
export { fmmTasks } from "./tasks.js";

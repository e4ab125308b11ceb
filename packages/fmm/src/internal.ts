export { distributions } from "./distributions.js";
export { checkSumOptions, type CheckedMethod, type Method } from "./sum/options.js";
export {
  addIncoming,
  addTransfer,
  signatureOf,
  transferFunction,
  transferOf,
} from "./helmholtz/signatures.js";
export { directLineSum } from "./line/kernels.js";
export { multiquadricSeries, multiquadricSeriesAt } from "./line/multiquadric.js";
export { fmmTasks } from "./sum/prepare.js";
export { relativeError } from "./relative-error.js";
export { streamSumJob, type StreamSumOptions } from "./sum/stream.js";
export { fingerprintOf } from "./fingerprint.js";
export { registerKernel } from "@farfield/expansions/internal";
export type { PartitionMap } from "./sum/problem.js";

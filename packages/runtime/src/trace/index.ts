export type { Hardware } from "./cost-model.js";
export { predict, type Bottleneck, type Prediction } from "./predict.js";
export { Recorder } from "./recorder.js";
export type { Recording } from "./recording.js";
export { decodeTrace, encodeTrace } from "./trace-file.js";
export { usageOf, type Usage } from "./usage.js";

export {
  FarfieldError,
  type ErrorCode,
  type Job,
  type Progress,
  type Resident,
  type Runner,
  type RunOptions,
} from "@farfield/core";
export { cluster, threads, type ClusterOptions, type ThreadsOptions } from "./runners/pools.js";
export { readCurves, type CurveFile } from "./read-curves.js";

export {
  FarfieldError,
  type ErrorCode,
  type Job,
  type Progress,
  type Resident,
  type Runner,
  type RunOptions,
} from "@farfield/core";
export { cluster, type ClusterOptions } from "./cluster.js";
export { threads, type ThreadsOptions } from "./threads.js";

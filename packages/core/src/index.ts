export type { Numbers } from "./checks.js";
export { FarfieldError, type ErrorCode } from "./errors.js";
export type { Job, Progress, Resident, Runner, RunOptions } from "./jobs/job.js";

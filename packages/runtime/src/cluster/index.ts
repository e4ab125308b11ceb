export { cancelRun, clusterStatus, findResumable, type ClusterStatus } from "./admin.js";
export type { ConnectionOptions } from "./connections.js";
export type { Resumable } from "./orchestrator/lease.js";
export { clusterRunner } from "./orchestrator/cluster-runner.js";
export { runWorker } from "./worker/worker.js";

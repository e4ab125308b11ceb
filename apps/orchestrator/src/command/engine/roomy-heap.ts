import { setFlagsFromString } from "node:v8";

/**
 * V8 marks a small heap anew for every 15 MB of buffers that the Redis client goes through, which cost a worker
 * more than the transfers did. The setting is the whole process's, so only commands make it, and no library call.
 */
export function makeHeapRoomy(): void {
  setFlagsFromString("--heap-growing-percent=400");
}

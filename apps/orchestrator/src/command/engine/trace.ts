import { readText, writeWhole } from "@farfield/formats";
import { decodeTrace, encodeTrace, Recorder, type Recording } from "@farfield/runtime/trace";
import type { Engine } from "./engine.js";

/** The longest string of V8 is a little longer. */
const MOST_BYTES = 5e8;

export async function readTrace(path: string): Promise<Recording> {
  return decodeTrace(await readText(path, MOST_BYTES), path);
}

/** Records the engine's jobs, and writes them when it closes. A run that fails leaves the trace of what it did. */
export function withTrace(engine: Engine, path: string): Engine {
  const recorder = new Recorder();
  return {
    threads: engine.threads,
    get runId() {
      return engine.runId;
    },
    run: (job, onProgress) => engine.run(recorder.watch(job), onProgress),
    async close() {
      await engine.close();
      writeWhole(path, encodeTrace(recorder.recording));
    },
  };
}

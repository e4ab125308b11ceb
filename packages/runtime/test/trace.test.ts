import { call, gather, runInline, supply } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { decodeTrace, encodeTrace, predict, Recorder, usageOf } from "../src/trace/index.js";

const fast = { networkSpeed: 1e12, store: "directory", storeSpeed: 1e12 };

/** Call k makes value k, and the job asks for those that no call reads. */
function recordingOf(specs, ownSeconds = 0) {
  const read = new Set(specs.flatMap(({ reads = [] }) => reads));
  return {
    seconds: 0,
    processes: [{ name: "farfield", peakBytes: 0 }],
    values: specs.map(({ bytes = 8, resident }, k) => ({ call: k, bytes, resident })),
    calls: specs.map(({ task = "work", reads = [], inputBytes = 0, seconds }) => ({
      task,
      share: seconds,
      reads,
      inputBytes,
    })),
    executions: specs.map(({ seconds }, k) => ({ call: k, process: 0, thread: 0, start: 0, seconds })),
    stages: [
      { start: 0, ownSeconds, receiveSeconds: 0, demands: [...specs.keys()].filter((k) => !read.has(k)) },
    ],
  };
}

const copies = (count, spec) => Array.from({ length: count }, () => spec);

describe("a prediction", () => {
  it.each([1, 3, 12, 1024])("follows Amdahl's law on %d workers", (workers) => {
    const { seconds, bottleneck } = predict(recordingOf(copies(12, { seconds: 10 }), 5), {
      ...fast,
      workers,
    });
    expect(seconds).toBeCloseTo(5 + 10 * Math.ceil(12 / workers), 1);
    expect(bottleneck).toMatchObject({ resource: "the busiest worker", cause: "work" });
  });

  it("keeps a chain in order, and the readers of a resident value on its worker", () => {
    const chain = [{ seconds: 1 }, { seconds: 2, reads: [0] }, { seconds: 4, reads: [1] }];
    expect(predict(recordingOf(chain), { ...fast, workers: 8 }).seconds).toBeCloseTo(7, 1);
    const fan = (resident) =>
      recordingOf([{ seconds: 1, resident }, ...copies(4, { seconds: 1, reads: [0] })]);
    expect(predict(fan(false), { ...fast, workers: 8 }).seconds).toBeCloseTo(2, 1);
    expect(predict(fan(true), { ...fast, workers: 8 }).seconds).toBeCloseTo(5, 1);
  });

  it("shares cores, and charges every worker for its first call of a task", () => {
    const { seconds } = predict(recordingOf(copies(8, { seconds: 100 })), {
      ...fast,
      workers: 8,
      sharedCores: 2,
    });
    expect(seconds / 400).toBeCloseTo(1, 1);
    const cold = recordingOf(copies(4, { seconds: 1 }));
    cold.executions[0].seconds = 4;
    const totalOf = (workers) =>
      predict(cold, { ...fast, workers }).work.reduce((sum, own) => sum + own.get("work"), 0);
    expect([totalOf(1), totalOf(4)]).toEqual([expect.closeTo(7, 3), expect.closeTo(16, 3)]);
  });

  // Each of 10 values of a megabyte goes into the store and out of it.
  const bulky = recordingOf(copies(10, { seconds: 0.001, bytes: 1e6 }));
  it.each([
    [{ storeSpeed: 1e6 }, 20, "the store"],
    [{ networkSpeed: 1e6 }, 11, "the orchestrator's network link"],
  ])("with %j is bound by the bytes", (slow, seconds, resource) => {
    const found = predict(bulky, { ...fast, workers: 10, ...slow });
    expect(found).toMatchObject({
      seconds: expect.closeTo(seconds, 0),
      bytesMoved: 2e7,
      bottleneck: { resource },
    });
  });

  it("blames the orchestrator for arguments that it sends with every order", () => {
    const wordy = recordingOf(copies(100, { seconds: 0.1, inputBytes: 1e7 }));
    const { bottleneck } = predict(wordy, { ...fast, workers: 100 });
    expect(bottleneck).toMatchObject({ resource: "the orchestrator", cause: "sending arguments" });
  });
});

describe("a trace", () => {
  const double = {
    name: "double",
    outputs: { both: {} },
    run: ({ x }) => ({ both: new Float64Array(2 * x.length) }),
  };
  function record() {
    function* steps() {
      const first = call(double, { x: supply(() => new Float64Array(100)) });
      const [four] = yield* gather([call(double, { x: first.output("both") }).output("both")]);
      return (yield* gather([call(double, { x: four }).output("both")]))[0].length;
    }
    const recorder = new Recorder();
    expect(runInline(recorder.watch({ name: "doubling", steps }))).toBe(800);
    return recorder.recording;
  }

  it("has the job's graph, stages and sizes, and reads back", () => {
    const recording = record();
    expect(recording.values.map(({ call, bytes }) => [call, bytes])).toEqual([
      [undefined, 800],
      [0, 1600],
      [1, 3200],
      [2, 6400],
    ]);
    expect(recording.calls.map(({ reads }) => reads)).toEqual([[0], [1], []]);
    expect(recording.calls[2].inputBytes).toBeGreaterThanOrEqual(3200);
    expect(recording.stages.map(({ demands }) => demands)).toEqual([[2], [3], []]);
    expect(usageOf(recording).bytesMoved).toBe(0);
    expect(decodeTrace(encodeTrace(recording), "t.json")).toEqual(recording);
  });

  it.each([
    [(text) => text.slice(0, -20), /not JSON \(.*JSON/],
    [() => '{"traceEvents": []}', /no task graph under otherData/],
    [
      (text) => text.replace('"farfieldTrace":1', '"farfieldTrace":2'),
      /format 2; this version reads format 1/,
    ],
    [(text) => text.replace('"reads":[0]', '"reads":[2]'), /names a value/],
    [(text) => text.replace('"bytes":800', '"bytes":-1'), /damaged at recording.values.0.bytes/],
  ])("is refused when damaged (%#)", (damage, message) => {
    expect(() => decodeTrace(damage(encodeTrace(record())), "t.json")).toThrow(message);
  });
});

/** How well the sum uses the machine. All sums are of a cube at 1e-6, with the gradient. */
import { availableInstructionSets } from "@farfield/simd";
import type { Benchmark } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { SumRequest } from "./probes.js";
import { entryCells, runOurs, toEntry } from "./race.js";

function standardSum(count: number): SumRequest {
  return { input: { distribution: "cube", count }, eps: 1e-6 };
}

const outsideTasks = "(outside tasks)";

/** The percentage of an inline run that each kind of task takes, in the order in which they first run. */
async function taskShares(count: number, repeats: number): Promise<Record<string, number>> {
  const [{ seconds, tasks }] = await alternate([() => probe("taskTimes", standardSum(count))], repeats);
  const outside = Object.values(tasks).reduce((rest, time) => rest - time, seconds);
  const times = Object.entries({ ...tasks, [outsideTasks]: outside });
  return Object.fromEntries(times.map(([name, time]) => [name, (100 * time) / seconds]));
}

export const threads: Benchmark = {
  name: "threads",
  summary: "two threads against one, and the share of the work that cannot run in parallel",
  async run({ count, repeats }) {
    const request = standardSum(count);
    const runs = await alternate<{ firstSeconds: number; seconds: number }>(
      [
        () => probe("twoSums", request),
        () => probe("onThreads", { ...request, threads: 1 }),
        () => probe("onThreads", { ...request, threads: 2 }),
        // Cores that share a cache or a host slow each other, which no program can win back.
        async () => (await Promise.all([probe("twoSums", request), probe("twoSums", request)]))[0],
      ],
      repeats,
    );
    const [inline, , two, beside] = runs;
    const rows = [
      "one thread, inline",
      "a pool of one",
      "a pool of two",
      "inline, beside another such process",
    ].map((runner, i) => ({
      runner,
      "first sum": runs[i].firstSeconds,
      "second sum": runs[i].seconds,
    }));
    // The top of the tree is merged by a single task, which nothing can run beside.
    const shares = await taskShares(count, repeats);
    const serial = shares[outsideTasks] + (shares["fmm.merge"] ?? 0);
    return {
      tables: [{ title: "Seconds, cube at 1e-6, with the pool already started", rows }],
      figures: [
        {
          name: "two threads against inline, first sum",
          value: inline.firstSeconds / two.firstSeconds,
          atLeast: 1.8,
        },
        { name: "two threads against inline, second sum", value: inline.seconds / two.seconds, atLeast: 1.8 },
        {
          name: "what two separate processes gain on this machine",
          value: (2 * inline.seconds) / beside.seconds,
        },
        { name: "serial share, %", value: serial, atMost: 3 },
      ],
    };
  },
};

export const vectors: Benchmark = {
  name: "vectors",
  summary: "a plan applied to 8 charge vectors at once against one",
  async run({ count, repeats }) {
    const { plan, one, many } = await probe("manyVectors", { ...standardSum(count), vectors: 8, repeats });
    const rows = [{ planning: plan, "one vector": one, "8 vectors": many }];
    return {
      tables: [{ title: "Seconds, cube at 1e-6", rows }],
      figures: [{ name: "time for 8 vectors over time for one", value: many / one, atMost: 5 }],
    };
  },
};

export const simd: Benchmark = {
  name: "simd",
  summary: "the instruction sets of this machine against each other",
  async run({ count, repeats }) {
    const request = standardSum(count);
    const sets = availableInstructionSets();
    const runs = await alternate(
      sets.map((set) => () => runOurs(request, { FARFIELD_SIMD: set })),
      repeats,
    );
    const rows = sets.map((set, i) => ({
      "instruction set": set,
      "over the best": runs[i].seconds / runs[0].seconds,
      ...entryCells(toEntry(set, request, runs[i]), request.eps),
    }));
    const avx2 = sets[0] === "avx512" ? rows.find((row) => row["instruction set"] === "avx2") : undefined;
    return {
      tables: [{ title: "Cube at 1e-6", rows }],
      figures: avx2
        ? [{ name: "time on AVX2 over time on AVX-512", value: avx2["over the best"], atMost: 2.2 }]
        : [],
    };
  },
};

export const phases: Benchmark = {
  name: "phases",
  summary: "the share of the time of each task, operator and function, and the operators' rates",
  async run({ count, repeats }) {
    const tasks = Object.entries(await taskShares(count, repeats)).map(([task, share]) => ({
      task,
      "%": share,
    }));
    const { functions } = await probe("functionTimes", standardSum(count));
    // What holds nearly everything is the chain of callers above the tasks, and tells nothing.
    const rows = functions
      .filter(({ self, total }) => self >= 0.005 || (total >= 0.02 && total < 0.9))
      .map(({ name, self, total }) => ({
        function: name,
        "with callees, %": 100 * total,
        "itself, %": 100 * self,
      }));
    const { seconds, work } = await probe("operatorWork", standardSum(count));
    const rates = Object.entries(work).map(([phase, own]) => ({
      phase,
      "%": (100 * own.seconds) / seconds,
      "GFLOP/s": own.operations / own.seconds / 1e9,
    }));
    return {
      tables: [
        { title: "Share of the time by task, cube at 1e-6", rows: tasks },
        { title: "Share of a second sum by operator, and its rate", rows: rates },
        { title: "Share of a CPU profile by function; a native loop counts as its caller", rows },
      ],
      figures: [],
    };
  },
};

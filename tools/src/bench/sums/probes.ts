/** The measurements of sums, which run inside a child process. Each imports late what only it needs. */
import { runInline, seededRandom } from "@farfield/core/internal";
import { planSum, sum, sumJob, type SumSettings } from "@farfield/fmm";
import type { FunctionTime } from "../harness/cpu-profile.js";
import { peakBytes } from "../harness/peak-memory.js";
import { alternate, timed } from "../harness/statistics.js";
import { atTargets, dimOf, generate, kernelOf, partsOf, type Input, type Sample } from "./input.js";
import type { OperatorWork } from "./operator-rates.js";

export interface SumRequest {
  readonly input: Input;
  readonly eps: number;
}

type SumArguments = Parameters<typeof planSum>[0] & { charges: Float64Array };

function argumentsOf({ input, eps }: SumRequest): SumArguments {
  return { kernel: kernelOf(input), ...generate(input), eps };
}

/** The first sum of a process. */
export function firstSum(request: SumRequest): {
  seconds: number;
  peakBytes: number;
  sample: Sample;
  settings: SumSettings;
} {
  const given = argumentsOf(request);
  const { seconds, result } = timed(() => sum(given));
  const { count } = request.input;
  const sample = {
    potential: atTargets(result.potential, count, partsOf(request.input)),
    gradient: atTargets(result.gradient, count, partsOf(request.input) * dimOf(request.input)),
  };
  return { seconds, peakBytes: peakBytes(), sample, settings: result.settings };
}

/** The first sum of a process, of charges that add up to nothing, in a periodic cell if there is one. */
export function neutralSum(request: SumRequest & { cell?: number[] }): { seconds: number } {
  const { charges, ...geometry } = argumentsOf(request);
  const mean = charges.reduce((total, charge) => total + charge) / charges.length;
  charges.forEach((charge, i) => (charges[i] = charge - mean));
  const boundary = request.cell && { cell: request.cell };
  return { seconds: timed(() => sum({ ...geometry, charges, boundary })).seconds };
}

/** The same sum twice: the second finds its code compiled and its tables built. */
export function twoSums(request: SumRequest): {
  firstSeconds: number;
  seconds: number;
  settings: SumSettings;
} {
  const given = argumentsOf(request);
  const firstSeconds = timed(() => sum(given)).seconds;
  const { seconds, result } = timed(() => sum(given));
  return { firstSeconds, seconds, settings: result.settings };
}

/** The FMM against the direct sum, warm, and which of them the cost model picks. */
export async function bothMethods(
  request: SumRequest,
): Promise<{ fmm: number; direct: number; chosen: string }> {
  const given = argumentsOf(request);
  const contenders = (["fmm", "direct"] as const).map(
    (method) => () => timed(() => sum({ ...given, method })),
  );
  await alternate(contenders, 5);
  const [fmm, direct] = await alternate(contenders, 9);
  return { fmm: fmm.seconds, direct: direct.seconds, chosen: sum(given).settings.method };
}

/** The same sum twice on a pool of threads, which is started beforehand. */
export async function onThreads(
  request: SumRequest & { threads: number },
): Promise<{ firstSeconds: number; seconds: number }> {
  const { threads } = await import("@farfield/orchestrator");
  const given = argumentsOf(request);
  const pool = await threads({ count: request.threads });
  async function time(): Promise<number> {
    const start = performance.now();
    await pool.run(sumJob(given));
    return (performance.now() - start) / 1000;
  }
  try {
    return { firstSeconds: await time(), seconds: await time() };
  } finally {
    await pool.close();
  }
}

/** The time of an inline run, and how much of it each kind of task took. */
export function taskTimes(request: SumRequest): { seconds: number; tasks: Record<string, number> } {
  const given = argumentsOf(request);
  const tasks: Record<string, number> = {};
  const { seconds } = timed(() =>
    runInline(sumJob(given), (progress) => {
      tasks[progress.task] = (tasks[progress.task] ?? 0) + progress.seconds;
    }),
  );
  return { seconds, tasks };
}

export async function functionTimes(request: SumRequest): Promise<{ functions: FunctionTime[] }> {
  const { profileFunctions } = await import("../harness/cpu-profile.js");
  const given = argumentsOf(request);
  return { functions: await profileFunctions(() => sum(given)) };
}

/** The second sum of a process, by operator. */
export async function operatorWork(
  request: SumRequest,
): Promise<{ seconds: number; work: Record<string, OperatorWork> }> {
  const { meteredKernel } = await import("./operator-rates.js");
  const given = argumentsOf(request);
  const work = {};
  sum({ ...given, kernel: meteredKernel({}) });
  return { seconds: timed(() => sum({ ...given, kernel: meteredKernel(work) })).seconds, work };
}

/** A plan applied to one charge vector and to many at once, after a first use of each. */
export async function manyVectors(
  request: SumRequest & { vectors: number; repeats: number },
): Promise<{ plan: number; one: number; many: number }> {
  const { charges, ...geometry } = argumentsOf(request);
  const random = seededRandom(3);
  const vectors = Array.from({ length: request.vectors }, () => charges.map(() => random() - 0.5));
  const { seconds, result: plan } = timed(() => planSum(geometry));
  // Only the times are kept, so that the results of earlier rounds can be freed.
  const contenders = [
    () => ({ seconds: timed(() => plan.apply({ charges })).seconds }),
    () => ({ seconds: timed(() => plan.apply({ charges: vectors })).seconds }),
  ];
  await alternate(contenders, 1);
  const [one, many] = await alternate(contenders, request.repeats);
  return { plan: seconds, one: one.seconds, many: many.seconds };
}

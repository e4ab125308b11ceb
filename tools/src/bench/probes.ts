/**
 * The measurements that run inside a child process. Requests and results are JSON.
 * What only one probe needs is imported by that probe, so that it adds nothing to the others' peak memory.
 */
import { existsSync, readFileSync } from "node:fs";
import { runInline, seededRandom } from "@farfield/core/internal";
import { planSum, sum, sumJob, type SumSettings } from "@farfield/fmm";
import type { BoundaryRequest, BoundaryRun } from "./boundary-run.js";
import type { FunctionTime } from "./cpu-profile.js";
import type { ProductRequest } from "./dense-probes.js";
import type { HifRequest, HifRun, IdRequest, IdRun } from "./hif-probes.js";
import type { LocalizedRequest, LocalizedRun } from "./localized-source.js";
import type { FredholmRun } from "./fredholm-run.js";
import { atTargets, dimOf, generate, kernelOf, partsOf, type Input, type Sample } from "./input.js";
import type { OperatorWork } from "./operator-rates.js";
import type { Measurement } from "./peer.js";
import type { SphereRequest, SphereRun } from "./scattering-run.js";
import { alternate, timed } from "./statistics.js";

export interface SumRequest {
  readonly input: Input;
  readonly eps: number;
}

type SumArguments = Parameters<typeof planSum>[0] & { charges: Float64Array };

function argumentsOf({ input, eps }: SumRequest): SumArguments {
  return { kernel: kernelOf(input), ...generate(input), eps };
}

/** The most memory that this process has held. On Linux `maxRSS` starts at the parent's size, so it comes second. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

/** The first sum of a process. */
function firstSum(request: SumRequest): {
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
function neutralSum(request: SumRequest & { cell?: number[] }): { seconds: number; peakBytes: number } {
  const { charges, ...geometry } = argumentsOf(request);
  const mean = charges.reduce((total, charge) => total + charge) / charges.length;
  charges.forEach((charge, i) => (charges[i] = charge - mean));
  const boundary = request.cell && { cell: request.cell };
  return { seconds: timed(() => sum({ ...geometry, charges, boundary })).seconds, peakBytes: peakBytes() };
}

/** The same sum twice: the second finds its code compiled and its tables built. */
function twoSums(request: SumRequest): { firstSeconds: number; seconds: number; settings: SumSettings } {
  const given = argumentsOf(request);
  const firstSeconds = timed(() => sum(given)).seconds;
  const { seconds, result } = timed(() => sum(given));
  return { firstSeconds, seconds, settings: result.settings };
}

/** The FMM against the direct sum, warm, and which of them the cost model picks. */
async function bothMethods(request: SumRequest): Promise<{ fmm: number; direct: number; chosen: string }> {
  const given = argumentsOf(request);
  const contenders = (["fmm", "direct"] as const).map(
    (method) => () => timed(() => sum({ ...given, method })),
  );
  await alternate(contenders, 5);
  const [fmm, direct] = await alternate(contenders, 9);
  return { fmm: fmm.seconds, direct: direct.seconds, chosen: sum(given).settings.method };
}

/** The same sum twice on a pool of threads, which is started beforehand. */
async function onThreads(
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
function taskTimes(request: SumRequest): { seconds: number; tasks: Record<string, number> } {
  const given = argumentsOf(request);
  const tasks: Record<string, number> = {};
  const { seconds } = timed(() =>
    runInline(sumJob(given), (progress) => {
      tasks[progress.task] = (tasks[progress.task] ?? 0) + progress.seconds;
    }),
  );
  return { seconds, tasks };
}

async function functionTimes(request: SumRequest): Promise<{ functions: FunctionTime[] }> {
  const { profileFunctions } = await import("./cpu-profile.js");
  const given = argumentsOf(request);
  return { functions: await profileFunctions(() => sum(given)) };
}

/** The second sum of a process, by operator. */
async function operatorWork(
  request: SumRequest,
): Promise<{ seconds: number; work: Record<string, OperatorWork> }> {
  const { meteredKernel } = await import("./operator-rates.js");
  const given = argumentsOf(request);
  const work = {};
  sum({ ...given, kernel: meteredKernel({}) });
  return { seconds: timed(() => sum({ ...given, kernel: meteredKernel(work) })).seconds, work };
}

/** A plan applied to one charge vector and to many at once, after a first use of each. */
async function manyVectors(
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

async function productTime(request: ProductRequest): Promise<{ seconds: number }> {
  return { seconds: (await import("./dense-probes.js")).timeProduct(request) };
}

async function decompositionTimes(request: {
  order: number;
  complex: boolean;
}): Promise<Record<string, number>> {
  return (await import("./dense-probes.js")).timeDecompositions(request.order, request.complex);
}

/** The first factorization of a process, from the matrix alone. */
async function firstFactorization({ dim, side }: { dim: number; side: number }): Promise<Measurement> {
  const { analyze, factorize, gridExample } = await import("@farfield/factorization");
  const { matrix } = gridExample(dim === 2 ? "poisson2d" : "poisson3d", side);
  const { seconds, result: factor } = timed(() => factorize(matrix));
  const peak = peakBytes();
  const { backwardError } = factor.solveSystem({
    b: new Float64Array(matrix.rows).fill(1),
    maxRefinements: 0,
  });
  const measures = { entries: factor.factorEntries, flops: analyze(matrix).flops, backwardError };
  return { seconds, peakBytes: peak, measures };
}

async function hif(request: HifRequest): Promise<HifRun & { peakBytes: number }> {
  return { ...(await import("./hif-probes.js")).runHif(request), peakBytes: peakBytes() };
}

async function id(request: IdRequest): Promise<IdRun> {
  return (await import("./hif-probes.js")).timeId(request);
}

async function fredholmRun(request: {
  size: number;
  eps: number;
}): Promise<FredholmRun & { peakBytes: number }> {
  const { runFredholm } = await import("./fredholm-run.js");
  return { ...runFredholm(request.size, request.eps), peakBytes: peakBytes() };
}

async function sphereScattering(request: SphereRequest): Promise<SphereRun & { peakBytes: number }> {
  return { ...(await import("./scattering-run.js")).runSphere(request), peakBytes: peakBytes() };
}

async function localizedSource(request: LocalizedRequest): Promise<LocalizedRun> {
  return (await import("./localized-source.js")).runLocalized(request, peakBytes);
}

async function boundaryRun(request: BoundaryRequest): Promise<BoundaryRun & { peakBytes: number }> {
  return { ...(await import("./boundary-run.js")).runBoundary(request), peakBytes: peakBytes() };
}

export const probes = {
  boundaryRun,
  fredholmRun,
  hif,
  id,
  sphereScattering,
  localizedSource,
  firstFactorization,
  productTime,
  decompositionTimes,
  firstSum,
  neutralSum,
  twoSums,
  bothMethods,
  onThreads,
  taskTimes,
  functionTimes,
  operatorWork,
  manyVectors,
};

export type Probes = typeof probes;

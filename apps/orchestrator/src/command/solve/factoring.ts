import { FarfieldError, type Job } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import {
  analyze,
  factorizeJob,
  type Factor,
  type FactorJobs,
  type FactorProperties,
  type RefinedSolution,
} from "@farfield/factorization";
import { memoryBytes } from "@farfield/formats/matrices";
import { activeInstructionSet } from "@farfield/simd";
import { describeBytes } from "../../words.js";
import type { Workload } from "../engine/engine.js";
import type { SolveFlags } from "./program.js";
import type { System } from "./system.js";

/** A factor as the steps of a job see it, whether workers hold it or this process. */
export interface ReadyFactor {
  readonly properties: FactorProperties;
  /** With the factor's own refinement. */
  readonly solve: (b: readonly Float64Array[], transpose: boolean) => Steps<RefinedSolution[]>;
  /** One bare application of the factor's inverse. */
  readonly precondition: (b: Float64Array, transpose: boolean) => Steps<Float64Array>;
  readonly save: (write: (chunk: Uint8Array) => void) => Steps<void>;
}

/** How to get the factor, and what that is likely to take. */
export interface Factoring {
  readonly workload: Workload;
  readonly steps: () => Steps<ReadyFactor>;
}

function* atOnce<Result>(work: () => Result): Steps<Result> {
  yield* [];
  return work();
}

function fromSaved(factor: Factor): Factoring {
  const ready: ReadyFactor = {
    properties: factor,
    solve: (b, transpose) => atOnce(() => factor.solveSystem({ b, transpose })),
    precondition: (b, transpose) => atOnce(() => (transpose ? factor.solveTransposed(b) : factor.solve(b))),
    save: (write) =>
      atOnce(() => {
        for (const chunk of factor.save()) write(chunk);
      }),
  };
  return { workload: { family: "factorization", paying: 1, most: 1 }, steps: () => atOnce(() => ready) };
}

/** `seconds` is a rough estimate for one native thread. */
function fromJob(job: Job<FactorJobs>, size: number, seconds: number): Factoring {
  const SECONDS_PER_THREAD = activeInstructionSet() === "js" ? 0.05 : 0.5;
  return {
    workload: { family: "factorization", paying: seconds / SECONDS_PER_THREAD, most: size / 500 },
    *steps() {
      const factor = yield* job.steps();
      return {
        properties: factor,
        solve: (b, transpose) => factor.solveSystem({ b, transpose }).steps(),
        precondition: (b, transpose) => (transpose ? factor.solveTransposed(b) : factor.solve(b)).steps(),
        save: (write) => factor.save(write).steps(),
      };
    },
  };
}

function checkMemory(needed: number, { memoryLimit, redis }: SolveFlags): void {
  const limit = memoryLimit ?? (redis ? Infinity : memoryBytes());
  if (needed <= limit) return;
  const present = `${memoryLimit === undefined ? "there are" : "--memory-limit is"} ${describeBytes(limit)}`;
  const advice = "--method hif needs less, and --redis spreads it over workers";
  throw new FarfieldError(
    "TOO_LARGE",
    `factoring needs ${describeBytes(needed)} of memory, and ${present}. ${advice}`,
  );
}

/** Does the analysis, and refuses a factor that would not fit. */
export function planFactoring({ matrix, saved, coordinates }: System, flags: SolveFlags): Factoring {
  if (saved) return fromSaved(saved);
  const { method, eps, edges, compression, partitions } = flags;
  const size = matrix.rows;
  if (method === "hif") {
    const job = factorizeJob(matrix, { method, eps, edges, compression, coordinates, partitions });
    return fromJob(job, size, 1e-5 * size);
  }
  const analysis = analyze(matrix, { coordinates, partitions });
  checkMemory(analysis.peakBytes, flags);
  return fromJob(factorizeJob(matrix, { analysis }), size, analysis.flops / 3e10 + 1e-6 * size);
}

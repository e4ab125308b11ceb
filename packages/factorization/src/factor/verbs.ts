// Each verb is written once, as a job. A local factor runs the same jobs inline.
import { FarfieldError, type Job } from "@farfield/core";
import {
  call,
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  gather,
  InlineSession,
  invalidArgument,
  stream,
  toValues,
  type Ref,
  type Steps,
  type Task,
} from "@farfield/core/internal";
import { maxNorm } from "@farfield/linalg/internal";
import { FactorWriter } from "../saved/format.js";
import type { Blocks } from "./blocks.js";
import { errorSteps } from "./errors.js";
import type {
  CommonVerbs,
  Factor,
  FactorJobs,
  FactorProperties,
  HalfProduct,
  SkeletonFactor,
  RefinedSolution,
  LinearSystem,
} from "./factor.js";
import { isSparse, type Factored, type SparseFactored } from "./method.js";
import { kindOf, propertiesOf } from "./properties.js";
import { refinedSolves, UNSTABLE } from "./refinement.js";
import { sweepVectors, type SweepOptions } from "./sweeps.js";

/** Lets the job read blocks that are resident. */
export const handOver: Task<{ blocks: Blocks }, { blocks: Blocks }> = {
  name: "factor.handOver",
  outputs: { blocks: {} },
  run: ({ blocks }) => ({ blocks }),
};

function handedOver({ stages }: Factored): Ref<Blocks>[] {
  const parts = stages.flat();
  return parts.map(({ blocks }) => call(handOver, { blocks }, 1 / parts.length).output("blocks"));
}

function checkVector({ size, algebra: { complex } }: Factored, name: string, numbers: unknown): Float64Array {
  if (!complex) return toValues(name, numbers, size);
  return toValues(name, numbers, 2 * size, `for ${size} real and imaginary parts, interleaved`);
}

/** A job on one vector, or on each of a list. */
function eachVector<Result>(
  factored: Factored,
  [name, argument]: [job: string, argument: string],
  input: unknown,
  steps: (vectors: Float64Array[]) => Steps<Result[]>,
): Job<Result | Result[]> {
  const isList =
    Array.isArray(input) && (input.length === 0 ? factored.size > 0 : typeof input[0] === "object");
  const vectors = isList
    ? input.map((vector, j) => checkVector(factored, `${argument}[${j}]`, vector))
    : [checkVector(factored, argument, input)];
  return {
    name,
    *steps() {
      const results = yield* steps(vectors);
      return isList ? results : results[0];
    },
  };
}

function checkRange(x: Float64Array): Float64Array {
  if (Number.isFinite(maxNorm(x))) return x;
  throw new FarfieldError("TOO_LARGE", "the result overflows; scale the vector down");
}

/** The whole work of a job that only sweeps. */
function* sweptSteps(
  factored: Factored,
  vectors: Float64Array[],
  options: SweepOptions,
): Steps<Float64Array[]> {
  return (yield* sweepVectors(factored, vectors, { ...options, share: 1 })).map(checkRange);
}

function* solveSteps(factored: Factored, vectors: Float64Array[], transpose: boolean): Steps<Float64Array[]> {
  const { maxRefinements, exact } = factored;
  if (maxRefinements === 0 || !isSparse(factored)) {
    return yield* sweptSteps(factored, vectors, { inverse: true, transpose });
  }
  const solutions = yield* refinedSolves(factored, vectors, { transpose, maxRefinements });
  return solutions.map(({ x, backwardError }) => {
    checkRange(x);
    if (!exact || !(backwardError > UNSTABLE)) return x;
    const found = `the backward error is ${backwardError.toExponential(1)} after refinement`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; factor again with a larger pivotThreshold`);
  });
}

function halfJob(factored: Factored, product: HalfProduct<unknown>, inverse: boolean): Job<unknown> {
  checkOptions("the argument { x, adjoint }", product, ["x", "adjoint"]);
  const only = checkFlag("adjoint", product.adjoint) ? "upper" : "lower";
  const kind = kindOf(factored);
  if (kind !== "cholesky")
    throw invalidArgument("the factor's kind", kind, '"cholesky", which alone has a half');
  return eachVector(factored, [inverse ? "solveHalf" : "applyHalf", "x"], product.x, (vectors) =>
    sweptSteps(factored, vectors, { inverse, only }),
  );
}

type Verbs = Record<string, (input: never) => Job<unknown>>;

/** The verbs on vectors that every factor has. */
function commonVerbs(factored: Factored): Verbs {
  return {
    solve: (b) => eachVector(factored, ["solve", "b"], b, (vectors) => solveSteps(factored, vectors, false)),
    solveTransposed: (b) =>
      eachVector(factored, ["solve", "b"], b, (vectors) => solveSteps(factored, vectors, true)),
    apply: (x) =>
      eachVector(factored, ["apply", "x"], x, (vectors) => sweptSteps(factored, vectors, { inverse: false })),
    applyHalf: (product) => halfJob(factored, product, false),
    solveHalf: (product) => halfJob(factored, product, true),
  };
}

/** Those, and the ones that need the matrix. */
function sparseVerbs(factored: SparseFactored): Verbs {
  return {
    ...commonVerbs(factored),
    solveSystem(system: LinearSystem<unknown>) {
      const keys = ["b", "transpose", "maxRefinements"];
      checkOptions(`the argument { ${keys.join(", ")} }`, system, keys);
      const transpose = checkFlag("transpose", system.transpose);
      const maxRefinements = checkInteger(
        "maxRefinements",
        system.maxRefinements ?? factored.maxRefinements,
        0,
      );
      return eachVector(factored, ["solve", "b"], system.b, function* (vectors): Steps<RefinedSolution[]> {
        const solutions = yield* refinedSolves(factored, vectors, { transpose, maxRefinements });
        for (const { x } of solutions) checkRange(x);
        return solutions;
      });
    },
    estimateErrors: () => ({ name: "estimateErrors", steps: () => errorSteps(factored) }),
  };
}

/** The parts must hold their blocks themselves. */
function localVerbs(factored: Factored, jobs: Verbs): CommonVerbs {
  const session = new InlineSession();
  const verbs = Object.entries(jobs).map(([name, makeJob]) => [
    name,
    (input: never, options?: unknown): unknown => {
      // A number may be the index that `map` passes.
      if (typeof options !== "object") return session.run(makeJob(input));
      throw invalidArgument(
        `the second argument of ${name}`,
        options,
        "none; solveTransposed solves with Aᵀ",
      );
    },
  ]);
  function* save(): Iterable<Uint8Array> {
    const writer = new FactorWriter();
    yield* writer.head(factored);
    for (const { blocks } of factored.stages.flat()) yield* writer.part(blocks as Blocks);
  }
  return { ...Object.fromEntries(verbs), save } as CommonVerbs;
}

function sparseProperties(factored: SparseFactored): FactorProperties {
  return { ...propertiesOf(factored), method: factored.method, matrix: factored.matrix };
}

export function localFactor(factored: SparseFactored, properties = sparseProperties(factored)): Factor {
  return { ...properties, ...localVerbs(factored, sparseVerbs(factored)) } as Factor;
}

export function skeletonFactor(factored: Factored): SkeletonFactor {
  const { applyError, solveError } = factored.details;
  return {
    ...propertiesOf(factored),
    ...localVerbs(factored, commonVerbs(factored)),
    method: "skeletonization",
    estimateErrors: () => ({ apply: Number(applyError), solve: Number(solveError) }),
  };
}

export function factorJobs(factored: SparseFactored): FactorJobs {
  const properties = sparseProperties(factored);
  function save(write: (chunk: Uint8Array) => void): Job<void> {
    checkFunction("write", write);
    return {
      name: "saveFactor",
      *steps() {
        const writer = new FactorWriter();
        for (const chunk of writer.head(factored)) write(chunk);
        yield* stream(handedOver(factored), (blocks) => {
          for (const chunk of writer.part(blocks)) write(chunk);
        });
      },
    };
  }
  const fetch = (): Job<Factor> => ({
    name: "fetchFactor",
    *steps() {
      const fetched = yield* gather(handedOver(factored));
      let next = 0;
      const stages = factored.stages.map((parts) =>
        parts.map(({ summary }) => ({ summary, blocks: fetched[next++] })),
      );
      return localFactor({ ...factored, stages }, properties);
    },
  });
  return { ...properties, ...sparseVerbs(factored), save, fetch } as FactorJobs;
}

// Each verb is written once, as a job. A local factor runs the same jobs inline.
import { FarfieldError, type Job } from "@farfield/core";
import {
  call,
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  gather,
  InlineSession,
  invalidArgument,
  stream,
  toFloat64,
  type Ref,
  type Steps,
  type Task,
} from "@farfield/core/internal";
import { maxNorm } from "@farfield/linalg/internal";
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
import { FactorWriter } from "./saved.js";
import { sweepVectors } from "./sweeps.js";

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
  const vector = toFloat64(name, numbers);
  if (vector.length !== (complex ? 2 * size : size)) {
    const expected = complex ? `${2 * size}: ${size} real and imaginary parts, interleaved` : `${size}`;
    throw invalidArgument(`the length of ${name}`, vector.length, expected);
  }
  checkFinite(name, vector);
  return vector;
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

function* solveSteps(factored: Factored, vectors: Float64Array[], transpose: boolean): Steps<Float64Array[]> {
  const { refine, exact } = factored;
  if (refine === 0 || !isSparse(factored)) {
    return (yield* sweepVectors(factored, vectors, { inverse: true, transpose, share: 1 })).map(checkRange);
  }
  const solutions = yield* refinedSolves(factored, vectors, { transpose, refine });
  return solutions.map(({ x, backwardError }) => {
    checkRange(x);
    if (!exact || !(backwardError > UNSTABLE)) return x;
    const found = `the backward error is ${backwardError.toExponential(1)} after refinement`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; factor again with a larger pivotThreshold`);
  });
}

function halfJob(factored: Factored, product: HalfProduct<unknown>, inverse: boolean): Job<unknown> {
  checkOptions("the argument { x, adjoint }", product, ["x", "adjoint"]);
  const only = checkChoice("adjoint", product.adjoint ?? false, [true, false]) ? "upper" : "lower";
  const kind = kindOf(factored);
  if (kind !== "cholesky")
    throw invalidArgument("the factor's kind", kind, '"cholesky", which alone has a half');
  return eachVector(factored, [inverse ? "solveHalf" : "applyHalf", "x"], product.x, function* (vectors) {
    return (yield* sweepVectors(factored, vectors, { inverse, only, share: 1 })).map(checkRange);
  });
}

type Verbs = Record<string, (input: never) => Job<unknown>>;

/** The verbs on vectors that every factor has. */
function commonVerbs(factored: Factored): Verbs {
  return {
    solve: (b) => eachVector(factored, ["solve", "b"], b, (vectors) => solveSteps(factored, vectors, false)),
    solveTransposed: (b) =>
      eachVector(factored, ["solve", "b"], b, (vectors) => solveSteps(factored, vectors, true)),
    apply: (x) =>
      eachVector(factored, ["apply", "x"], x, function* (vectors) {
        return (yield* sweepVectors(factored, vectors, { inverse: false, share: 1 })).map(checkRange);
      }),
    applyHalf: (product) => halfJob(factored, product, false),
    solveHalf: (product) => halfJob(factored, product, true),
  };
}

/** Those, and the ones that need the matrix. */
function sparseVerbs(factored: SparseFactored): Verbs {
  return {
    ...commonVerbs(factored),
    solveSystem(system: LinearSystem<unknown>) {
      checkOptions("the argument { b, transpose, maxRefinements }", system, [
        "b",
        "transpose",
        "maxRefinements",
      ]);
      const transpose = checkChoice<boolean>("transpose", system.transpose ?? false, [true, false]);
      const refine = checkInteger("maxRefinements", system.maxRefinements ?? factored.refine, 0);
      return eachVector(factored, ["solve", "b"], system.b, function* (vectors): Steps<RefinedSolution[]> {
        const solutions = yield* refinedSolves(factored, vectors, { transpose, refine });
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
    (input: never): unknown => session.run(makeJob(input)),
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
    if (typeof write !== "function")
      throw invalidArgument("write", write, "a function that takes each chunk");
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

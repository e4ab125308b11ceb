import { FarfieldError } from "@farfield/core";
import { joinInto, seededRandom, totalLength, type Steps } from "@farfield/core/internal";
import { copyOf, maxNorm, zeros } from "@farfield/linalg/internal";
import { pick } from "../indices.js";
import type { Factored, Side, Stored } from "./method.js";
import { sweepSteps } from "./sweeps.js";

/** In a scaled matrix, rounding leaves a pivot that should be zero far below this. */
const SUSPECT_PIVOT = 1e-8;
/** At this condition number, a few roundings of each entry can make a matrix singular. */
const HOPELESS_CONDITION = 1e15;

export function singular(cause: string): FarfieldError {
  return new FarfieldError("SINGULAR_MATRIX", `the matrix is singular${cause}`);
}

export function notPositiveDefinite(index: number): FarfieldError {
  const advice = 'leave out `kind`, or use "ldl"';
  return new FarfieldError(
    "NOT_POSITIVE_DEFINITE",
    `the matrix is not positive definite: the pivot of unknown ${index} (from 0) is not positive; ${advice}`,
  );
}

function pivotsOf({ stages }: Stored, { order }: Side, side: number): Int32Array {
  const runs = stages
    .flat()
    .map(({ summary: { footprints, eliminated } }) => footprints[side].indices.subarray(0, eliminated));
  return pick(order, joinInto(new Int32Array(totalLength(runs)), runs));
}

/** Lists the pivots, and throws if an unknown is left with none. */
export function pairPivots<Given extends Stored>(stored: Given): Given & Factored {
  const { size } = stored;
  const pivotRows = pivotsOf(stored, stored.rows, 0);
  const pivotColumns =
    stored.algebra.symmetry === "general" ? pivotsOf(stored, stored.columns, 1) : pivotRows;
  if (pivotColumns.length === size) return { ...stored, pivotRows, pivotColumns };
  const isDone = new Uint8Array(size);
  for (const column of pivotColumns) isDone[column] = 1;
  const count = `only ${pivotColumns.length} of its ${size} columns have a pivot`;
  throw singular(`: ${count}, and column ${isDone.indexOf(0)} (from 0) depends on the others`);
}

/**
 * Rounding seldom leaves a pivot at exactly zero, and a small one may be genuine. So a small one sets off a step of
 * inverse iteration with A and Aᴴ, whose growth is a lower bound on the condition number of the scaled matrix.
 */
export function* checkCondition(factored: Factored): Steps<void> {
  const summaries = factored.stages.flat().map(({ summary }) => summary);
  if (
    summaries.every(({ smallestPivot, logAbsDet }) => smallestPivot > SUSPECT_PIVOT && logAbsDet < Infinity)
  )
    return;

  const { size } = factored;
  const scales = new Float64Array(size).fill(1);
  const scaled = {
    ...factored,
    rows: { ...factored.rows, scales },
    columns: { ...factored.columns, scales },
  };
  const random = seededRandom(size);
  const start = zeros(size, 1, factored.algebra.complex);
  start.data.set(start.data.map(() => random() - 0.5));
  yield* sweepSteps(scaled, start, { inverse: true });
  const x = copyOf(start, "conjugate");
  yield* sweepSteps(scaled, x, { inverse: true, transpose: true });

  const condition = maxNorm(x.data) / maxNorm(start.data);
  if (condition < HOPELESS_CONDITION) return;
  const estimate = Number.isFinite(condition)
    ? `about ${condition.toExponential(0)}`
    : "past the largest number";
  throw singular(` to working precision: after scaling, its condition number is ${estimate}`);
}

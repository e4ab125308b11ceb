import { errorInNorm } from "../../reproduce/errors.js";
import { fredholm } from "@farfield/wavelets";
import { logSineIntegral } from "../../reproduce/wavelets/log-sine-integral.js";
import { timed } from "../harness/statistics.js";

export interface FredholmRun {
  readonly setUpSeconds: number;
  readonly solveSeconds: number;
  readonly entryCount: number;
  /** Against the true solution, at all the points. */
  readonly error: number;
}

/** Eq. 32 of Alpert et al. (1990) with their oscillatory coefficient. Its solution has 2π points to a wave. */
export function runFredholm({ size, eps }: { size: number; eps: number }): FredholmRun {
  const kernel = (x: number, t: number): number => Math.log(Math.abs(x - t));
  const coefficient = (x: number): number => 1 + Math.sin(100 * x) / 2;
  // The smooth part makes the error depend on the coarse levels too.
  const f = (x: number): number => Math.sin(size * x) + Math.sin(3 * x);
  const g = (x: number): number => f(x) - coefficient(x) * (logSineIntegral(size, x) + logSineIntegral(3, x));

  const setUp = timed(() => fredholm({ kernel, coefficient, size, eps }));
  const { points, entryCount, solve } = setUp.result;
  const { seconds, result } = timed(() => solve(g));
  const error = errorInNorm(result.values, points.map(f));
  return { setUpSeconds: setUp.seconds, solveSeconds: seconds, entryCount, error };
}

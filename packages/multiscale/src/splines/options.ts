import type { Numbers } from "@farfield/core";
import {
  checkEps,
  checkFinite,
  checkFlag,
  checkFunction,
  checkInteger,
  checkPositive,
  invalidArgument,
  toPoints,
  toValues,
} from "@farfield/core/internal";
import { nearestImage } from "@farfield/wavelets/internal";
import { byAxis, toCloud, type Cloud, type Pair } from "./cloud.js";
import type { PlaneKernel } from "./coefficients.js";

export interface SplinePlanOptions {
  /** K of the target's position less the source's. It must be smooth and finite everywhere but at 0. */
  readonly kernel: (x: number, y: number) => number;
  /** 1, the default, or 2. */
  readonly dim?: number;
  /** Row by row. */
  readonly sources: Numbers;
  /** The default is the sources. */
  readonly targets?: Numbers;
  /** The bound on the relative l2 error, from 1e-14. The default is 1e-6. */
  readonly eps?: number;
  /** The kernel's own period, or one for each axis. It is then called only within half a period of 0. */
  readonly period?: number | Numbers;
  /** The kernel is smooth at 0 too, so that no pair is corrected, and the grid depends on it and eps alone. */
  readonly smooth?: boolean;
  /** Of the splines: odd, from 3 to 15. The error falls as the spacing to the power degree + 1. The default follows eps. */
  readonly degree?: number;
}

export interface SplineProblem {
  readonly kernel: PlaneKernel;
  readonly dim: number;
  readonly sources: Cloud;
  readonly targets: Cloud;
  readonly eps: number;
  readonly period?: Pair;
  readonly isSmooth: boolean;
  readonly orders: Pair;
}

export const PLAN_KEYS = ["kernel", "dim", "sources", "targets", "eps", "period", "smooth", "degree"];

function checkPeriod(period: number | Numbers, dim: number): Pair {
  const lengths = typeof period === "number" ? [period, period] : toValues("period", period, dim);
  for (const length of lengths) checkPositive("period", length);
  return [lengths[0], lengths[dim - 1]];
}

function checkKernel(given: unknown, dim: number, isSmooth: boolean, period?: Pair): PlaneKernel {
  const call = checkFunction("kernel", given) as (...displacement: number[]) => number;
  return (dx, dy) => {
    const x = period ? nearestImage(dx, period[0]) : dx;
    const y = period ? nearestImage(dy, period[1]) : dy;
    const value = dim === 1 ? call(x) : call(x, y);
    if (Number.isFinite(value)) return value;
    const isOrigin = x === 0 && y === 0;
    if (isOrigin && !isSmooth && typeof value === "number") return 0;
    const expected = isOrigin && isSmooth ? "its finite limit, since smooth is set" : "a finite number";
    throw invalidArgument(`kernel(${[x, y].slice(0, dim).join(", ")})`, value, expected);
  };
}

/** Higher degrees narrow the band, and make each pair in it dearer. */
function checkDegree(degree: number | undefined, eps: number): number {
  if (degree === undefined) return Math.max(3, 2 * Math.ceil(-0.42 * Math.log10(eps)) + 1);
  if (checkInteger("degree", degree, 3, 15) % 2 === 1) return degree;
  throw invalidArgument("degree", degree, "an odd number");
}

export function checkSplineProblem(options: SplinePlanOptions): SplineProblem {
  const dim = checkInteger("dim", options.dim ?? 1, 1, 2);
  const eps = checkEps(options.eps ?? 1e-6, 1e-14);
  const period = options.period === undefined ? undefined : checkPeriod(options.period, dim);
  const isSmooth = checkFlag("smooth", options.smooth);
  const kernel = checkKernel(options.kernel, dim, isSmooth, period);
  const order = checkDegree(options.degree, eps) + 1;
  function checkCloud(name: string, values: Numbers): Cloud {
    const points = toPoints(name, values, dim);
    checkFinite(name, points);
    return toCloud(points, dim, period);
  }
  const sources = checkCloud("sources", options.sources);
  const targets = options.targets === undefined ? sources : checkCloud("targets", options.targets);
  return {
    kernel,
    dim,
    sources,
    targets,
    eps,
    period,
    isSmooth,
    orders: byAxis((axis) => (axis < dim ? order : 1)),
  };
}

export function checkCharges(values: Numbers, { sources }: SplineProblem): Float64Array {
  return toValues("charges", values, sources.ids.length, "one for each source");
}

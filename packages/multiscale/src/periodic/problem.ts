/** The options of {@link solvePeriodic}, and their checked form. */
import type { Numbers } from "@farfield/core";
import {
  checkEps,
  checkFinite,
  checkFlag,
  checkInteger,
  checkOptions,
  invalidArgument,
  toPoints,
  toValues,
} from "@farfield/core/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import type { WaveletInput } from "@farfield/wavelets";
import {
  checkCoefficient,
  checkPowerOfTwo,
  FINITE,
  POSITIVE,
  toSmoothWavelet,
  type Range,
} from "../arguments.js";
import type { GridFunction } from "./storage/fields.js";
import { averagesAreSamples, filterBank, type FilterBank } from "./operators/filter-bank.js";
import { axesOf, type Grid } from "./storage/tiles.js";

/** It is given as many coordinates as there are dimensions, all within the box. */
export type PositionFunction = (x: number, y: number, z: number) => number;

export interface PeriodicOptions {
  /** 1, 2 or 3. */
  readonly dim: number;
  /** The points along each axis of the finest grid: a power of 2, up to 2²⁴, or 2¹⁶ in 3D. */
  readonly size: number;
  /** One period: an interval for every axis, or one for each. The default is [0, 1]. Unequal sides cost iterations. */
  readonly box?: Interval | readonly Interval[];
  /** f, or its values on the whole grid, where the last axis varies fastest. */
  readonly source: PositionFunction | Numbers;
  /**
   * a, which must be positive. The default is 1. Jumps lower the order. A contrast of 10 takes about 30 iterations, and one
   * of 1,000 about 200.
   */
  readonly diffusion?: number | PositionFunction;
  /** V. The default is 0. A negative one takes about seven times the iterations. */
  readonly potential?: number | PositionFunction;
  /** The relative preconditioned residual to reach, from 1e-14. The default is 1e-6. */
  readonly eps?: number;
  /** With no potential, subtract the source's mean. Otherwise one over `eps` times that of |f| is an error. */
  readonly neutralized?: boolean;
  /** The side of the grid on which functions are sampled everywhere. The default is 16,384, 256 or 64 by dimension. */
  readonly scan?: number;
  /** Points, row by row, at features that are too narrow for the scan to see. */
  readonly features?: Numbers;
  /** A coiflet, by default "coif4", of order 14. Any orthogonal wavelet will do if no option is a function. */
  readonly wavelet?: WaveletInput;
  /** Of conjugate gradients, in all. The default is 5,000. */
  readonly maxIterations?: number;
  /** Return the last iterate, with `converged` false, where a failure to converge would be thrown. */
  readonly partial?: boolean;
}

export interface Domain extends Grid {
  readonly box: readonly Interval[];
}

export interface Problem extends Domain {
  readonly source: GridFunction;
  readonly diffusion: number | GridFunction;
  readonly potential: number | GridFunction;
  readonly eps: number;
  readonly neutralized: boolean;
  /** The sides to scan. */
  readonly scan: { readonly source: number; readonly coefficients: number };
  /** As fractions of the period. */
  readonly features: readonly Float64Array[];
  readonly bank: FilterBank;
  readonly averagesAreSamples: boolean;
  readonly maxIterations: number;
  readonly partial: boolean;
}

const KEYS = [
  ...["dim", "size", "box", "source", "diffusion", "potential", "eps", "neutralized"],
  ...["scan", "features", "wavelet", "maxIterations", "partial"],
];
const DEFAULT_SCANS = [16_384, 256, 64];

/** The distance between the points of a level. */
export function spacingOf({ box }: Domain, { side }: Grid, axis: number): number {
  return (box[axis][1] - box[axis][0]) / side;
}

/** Each of a caller's points, in fractions of the period from 0 to under 1. */
export function toFractions(name: string, values: unknown, { dim, box }: Domain): Float64Array[] {
  const points = toPoints(name, values, dim);
  checkFinite(name, points);
  return Array.from({ length: points.length / dim }, (_, p) =>
    Float64Array.from(box, ([low, high], axis) => {
      const periods = (points[dim * p + axis] - low) / (high - low);
      // A tiny negative number rounds up to a whole period.
      return (periods - Math.floor(periods)) % 1;
    }),
  );
}

function checkBox(box: PeriodicOptions["box"] = [0, 1], dim: number): Interval[] {
  const isForEach: boolean = Array.isArray(box) && Array.isArray(box[0]);
  if (!isForEach) return axesOf({ dim }).map(() => checkInterval(box, "box"));
  if (box.length !== dim)
    throw invalidArgument("the length of box", box.length, `${dim}, one interval an axis`);
  return box.map((interval, axis) => checkInterval(interval, `box[${axis}]`));
}

function fromFunction(name: string, given: PositionFunction, range: Range, domain: Domain): GridFunction {
  const { dim, box } = domain;
  const [x0, y0 = 0, z0 = 0] = box.map(([low]) => low);
  const [dx, dy = 0, dz = 0] = box.map((_, axis) => spacingOf(domain, domain, axis));
  const call: (...position: number[]) => number = given;
  return (i, j, k) => {
    const x = x0 + i * dx;
    const y = y0 + j * dy;
    const z = z0 + k * dz;
    const value = dim === 3 ? call(x, y, z) : dim === 2 ? call(x, y) : call(x);
    if (range.holds(value)) return value;
    throw invalidArgument(`${name}(${[x, y, z].slice(0, dim).join(", ")})`, value, range.expected);
  };
}

function fromValues(source: unknown, { dim, side }: Grid): GridFunction {
  const values = toValues("source", source, side ** dim, "for the whole grid");
  const [iStride, jStride = 0] = axesOf({ dim }).map((axis) => side ** (dim - 1 - axis));
  return (i, j, k) => values[i * iStride + j * jStride + k];
}

export function checkProblem(options: PeriodicOptions): Problem {
  checkOptions("options", options, KEYS);
  const { source, diffusion = 1, potential = 0 } = options;
  const dim = checkInteger("dim", options.dim, 1, 3);
  const side = checkPowerOfTwo("size", options.size, dim === 3 ? 2 ** 16 : 2 ** 24);
  const domain = { dim, side, box: checkBox(options.box, dim) };
  const eps = checkEps(options.eps ?? 1e-6, 1e-14);
  const scan = checkPowerOfTwo("scan", options.scan ?? DEFAULT_SCANS[dim - 1], 2 ** Math.floor(27 / dim));
  const wavelet = toSmoothWavelet(options.wavelet ?? "coif4");
  const isCoiflet = averagesAreSamples(wavelet);
  if (!isCoiflet && [source, diffusion, potential].some((given) => typeof given === "function")) {
    throw invalidArgument(
      "wavelet",
      wavelet.name,
      "a coiflet, whose averages can be sampled from a function",
    );
  }
  const toCoefficient = (
    name: string,
    given: number | PositionFunction,
    range: Range,
  ): Problem["diffusion"] =>
    typeof given === "function"
      ? fromFunction(name, given, range, domain)
      : checkCoefficient(name, given, range);
  const isSampled = typeof source !== "function";
  return {
    ...domain,
    source: isSampled ? fromValues(source, domain) : fromFunction("source", source, FINITE, domain),
    diffusion: toCoefficient("diffusion", diffusion, POSITIVE),
    potential: toCoefficient("potential", potential, FINITE),
    eps,
    neutralized: checkFlag("neutralized", options.neutralized),
    scan: { source: isSampled ? side : scan, coefficients: scan },
    features: toFractions("features", options.features ?? [], domain),
    bank: filterBank(wavelet, eps),
    averagesAreSamples: isCoiflet,
    maxIterations: checkInteger("maxIterations", options.maxIterations ?? 5000, 1),
    partial: checkFlag("partial", options.partial),
  };
}

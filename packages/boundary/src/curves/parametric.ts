// A curve that a function draws becomes Chebyshev interpolants, halved until they match it to rounding. So the
// caller gives no derivatives, and the function is never called again.
import type { Numbers } from "@farfield/core";
import {
  checkFunction,
  checkNumber,
  checkOptions,
  invalidArgument,
  memoize,
  toFloat64,
} from "@farfield/core/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import { chebyshevPolynomials } from "@farfield/simd";
import { showPoint } from "../show-point.js";
import { distance, offset, pointAt, type Arc, type Point } from "./arc.js";
import { badCurve, type Curve, type Piece } from "./curve.js";

export interface ParametricOptions {
  /** The range of the parameter. The default is [0, 2π]. */
  readonly interval?: Interval;
  /** The parameters at which the curve has a corner or a cusp. One at the ends of the interval is found anyway. */
  readonly corners?: Numbers;
}

const DEGREE = 15;
/** Of the largest coordinate: the Chebyshev terms that count as matched, and those that are only noise. */
const MATCHED = 2 ** -47;
const NOISE = 2 ** -53;
/** Of the curve's extent: the gap between its ends that is put down to rounding, and closed. */
const CLOSED = 1e-9;
/** A kink is matched only by pieces that take less of the parameter than this. */
const NARROWEST = 2 ** -30;
const MOST_PIECES = 2 ** 18;
/** A curve is first cut in this many parts, so that no sampling misses a feature of any size. */
const FIRST_PARTS = 8;
/** The steps of a first look at a curve's size. They are prime, so that no symmetry makes the samples agree. */
const SURVEY_STEPS = 97;

/** The monomial coefficients of T_0 … T_DEGREE. */
const monomials = memoize(1, () => chebyshevPolynomials(DEGREE));

/** The series through samples at −cos(πj / DEGREE), as offsets from the first sample. */
function chebyshevSeries(samples: readonly Point[]): Point[] {
  const share = (j: number): number => (j === 0 || j === DEGREE ? 0.5 : 1);
  const offsets = samples.map((sample) => offset(samples[0], sample));
  return samples.map((_, k) => {
    let [x, y] = [0, 0];
    offsets.forEach(([dx, dy], j) => {
      const weight = share(j) * Math.cos((Math.PI * ((k * (DEGREE - j)) % (2 * DEGREE))) / DEGREE);
      x += weight * dx;
      y += weight * dy;
    });
    return [(2 * share(k) * x) / DEGREE, (2 * share(k) * y) / DEGREE];
  });
}

/** The arc of a series, with its ends put exactly where its neighbours have theirs. */
function arcOf(series: readonly Point[], first: Point, last: Point): Arc {
  const arc = new Float64Array(2 * Math.max(series.length, 2));
  series.forEach(([x, y], k) => {
    for (const [m, term] of monomials()[k].entries()) {
      if (m < 2) continue;
      arc[2 * m] += term * x;
      arc[2 * m + 1] += term * y;
    }
  });
  const [before, after] = [offset(pointAt(arc, -1), first), offset(pointAt(arc, 1), last)];
  for (const axis of [0, 1]) {
    arc[axis] = (after[axis] + before[axis]) / 2;
    arc[2 + axis] = (after[axis] - before[axis]) / 2;
  }
  return arc;
}

/** A closed curve over the parameter from 0 to 1. */
export interface Drawing {
  readonly draw: (s: number) => Point;
  /** About its largest coordinate. */
  readonly scale: number;
  /** The caller's parameter, for messages. */
  readonly parameterAt: (s: number) => number;
}

/** The pieces that match a drawing, with a joint at each of `cuts`, which ascend from 0 to 1. */
export function fitPieces({ draw, scale, parameterAt }: Drawing, cuts: readonly number[]): Piece[] {
  const pieces: Piece[] = [];
  function fit(begin: number, end: number): void {
    const samples = Array.from({ length: DEGREE + 1 }, (_, j) =>
      draw(j === DEGREE ? end : begin + (end - begin) * Math.sin((Math.PI * j) / (2 * DEGREE)) ** 2),
    );
    const series = chebyshevSeries(samples);
    const sizes = series.map((term) => Math.hypot(...term));
    if (Math.max(...sizes.slice(-2)) <= MATCHED * scale) {
      const kept = series.slice(0, sizes.findLastIndex((size) => size > NOISE * scale) + 1);
      pieces.push({ arc: arcOf(kept, samples[0], samples[DEGREE]), begin, end });
      return;
    }
    if (end - begin < NARROWEST || pieces.length > MOST_PIECES) {
      const place = `t = ${Number(parameterAt(begin).toPrecision(7))}, the point ${showPoint(samples[0])}`;
      throw badCurve(`the curve is not smooth at ${place}; if it has a corner there, list its t in corners`);
    }
    fit(begin, (begin + end) / 2);
    fit((begin + end) / 2, end);
  }
  for (let i = 1; i < cuts.length; i++) {
    const [begin, end] = [cuts[i - 1], cuts[i]];
    const parts = Math.ceil(FIRST_PARTS * (end - begin));
    const at = (part: number): number => (part === parts ? end : begin + ((end - begin) * part) / parts);
    for (let part = 0; part < parts; part++) fit(at(part), at(part + 1));
  }
  return pieces;
}

/** The closed curve that `position(t)` = [x, y] draws, in either direction. */
export function parametricCurve(position: (t: number) => Numbers, options: ParametricOptions = {}): Curve {
  checkOptions("options", options, ["interval", "corners"]);
  checkFunction("position", position);
  const [a, b] = checkInterval(options.interval ?? [0, 2 * Math.PI]);
  const corners = Array.from(toFloat64("corners", options.corners ?? []), (t, i) =>
    checkNumber(`corners[${i}]`, t, a, b),
  );

  const parameterAt = (s: number): number => (s === 1 ? b : a + (b - a) * s);
  function pointOf(s: number): Point {
    const point = position(parameterAt(s)) as Numbers | undefined;
    const isPoint = point?.length === 2 && Math.abs(point[0]) <= 1e100 && Math.abs(point[1]) <= 1e100;
    if (isPoint) return [point[0], point[1]];
    const found = Array.isArray(point) ? point.join() : point;
    throw invalidArgument(`position(${parameterAt(s)})`, found, "two finite numbers, [x, y]");
  }
  const survey = Array.from({ length: SURVEY_STEPS + 1 }, (_, j) => pointOf(j / SURVEY_STEPS));
  const [start, finish] = [survey[0], survey[SURVEY_STEPS]];
  const extent = Math.max(...survey.map((point) => distance(point, start)));
  const scale = Math.max(...survey.flat().map(Math.abs));
  if (extent === 0) throw badCurve(`the curve stays at ${showPoint(start)}; expected it to enclose a region`);
  if (distance(start, finish) > CLOSED * extent + MATCHED * scale) {
    const ends = `it starts at ${showPoint(start)} and ends at ${showPoint(finish)}`;
    throw badCurve(`the curve is open: ${ends}; expected the same point at t = ${a} and t = ${b}`);
  }

  const [gapX, gapY] = offset(finish, start);
  function draw(s: number): Point {
    const [x, y] = pointOf(s);
    return s === 1 ? start : [x + s * gapX, y + s * gapY];
  }
  const cuts = [...new Set([0, 1, ...corners.map((t) => (t - a) / (b - a))])].sort((s, t) => s - t);
  return { pieces: fitPieces({ draw, scale, parameterAt }, cuts), seamless: corners.length === 0 };
}

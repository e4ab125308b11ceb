// A smooth curve through a table of points.
import type { Numbers } from "@farfield/core";
import { checkInteger, checkOptions, toFloat64 } from "@farfield/core/internal";
import { fft } from "@farfield/linalg";
import { showPoint } from "../show-point.js";
import { distance, offset, type Arc, type Point } from "./arc.js";
import { badCurve, chainOf, checkVertices, type Curve, type CurvePoints, type Vertices } from "./curve.js";
import { fitPieces } from "./parametric.js";

export interface SmoothCurveOptions {
  /** The indices of the points at which the curve keeps a corner, such as a trailing edge. */
  readonly corners?: Numbers;
}

/** Points are even samples of a smooth curve if the top of their spectrum is under this much of its peak. */
const EVENLY_SAMPLED = 1e-9;
/** A sum of more modes costs too much, and points that need them are so dense that a spline does as well. */
const MOST_MODES = 1024;
/** A last point this many of the longest steps away from the first has not come round to it. */
const OPEN = 4;

/** The trigonometric interpolant, if the points resolve it. It then has the curve to about their own precision. */
function trigonometricCurve(vertices: readonly Point[]): Curve | undefined {
  const count = vertices.length;
  const spectrum = fft(vertices.flatMap((vertex) => offset(vertices[0], vertex)));
  const modes = vertices.map((_, j) => {
    const [re, im] = [spectrum[2 * j] / count, spectrum[2 * j + 1] / count];
    return { k: 2 * j > count ? j - count : j, re, im, size: Math.hypot(re, im) };
  });
  const peak = modes.reduce((most, { size }) => Math.max(most, size), 0);
  const top = modes.reduce(
    (most, { k, size }) => (8 * Math.abs(k) >= 3 * count ? Math.max(most, size) : most),
    0,
  );
  // The top of the spectrum shows how the table was rounded, and modes that small would only add ripples.
  const kept = modes.filter(({ size }) => size > Math.max(4 * top, Number.EPSILON * peak));
  if (count < 8 || top > EVENLY_SAMPLED * peak || kept.length > MOST_MODES) return undefined;

  function draw(s: number): Point {
    let [x, y] = [0, 0];
    for (const { k, re, im } of kept) {
      const angle = 2 * Math.PI * ((k * s) % 1);
      x += re * Math.cos(angle) - im * Math.sin(angle);
      y += re * Math.sin(angle) + im * Math.cos(angle);
    }
    return [vertices[0][0] + x, vertices[0][1] + y];
  }
  const scale = Math.hypot(...vertices[0]) + peak;
  return { pieces: fitPieces({ draw, scale, parameterAt: (s) => s * count }, [0, 1]), seamless: true };
}

/** Each sweep at least halves the error, since the diagonal is twice the rest of its row. */
const SWEEPS = 56;

/** The second derivatives of one coordinate of a closed spline, by Gauss-Seidel. They are 0 at corners. */
function bendsOf(
  slopes: readonly number[],
  steps: readonly number[],
  corners: ReadonlySet<number>,
): Float64Array {
  const count = steps.length;
  const bends = new Float64Array(count);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < count; i++) {
      if (corners.has(i)) continue;
      const before = (i + count - 1) % count;
      const pull = steps[before] * bends[before] + steps[i] * bends[(i + 1) % count];
      bends[i] = (6 * (slopes[i] - slopes[before]) - pull) / (2 * (steps[before] + steps[i]));
    }
  }
  return bends;
}

/** The cubic spline whose parameter is the length of the chords. */
function splineArcs(vertices: readonly Point[], corners: ReadonlySet<number>): Arc[] {
  const next = (i: number): number => (i + 1) % vertices.length;
  const steps = vertices.map((vertex, i) => distance(vertex, vertices[next(i)]));
  const arcs = vertices.map(() => new Float64Array(8));
  for (const axis of [0, 1]) {
    const rises = vertices.map((vertex, i) => vertices[next(i)][axis] - vertex[axis]);
    const slopes = rises.map((rise, i) => rise / steps[i]);
    const bends = bendsOf(slopes, steps, corners);
    arcs.forEach((arc, i) => {
      const quadratic = (steps[i] ** 2 * (bends[next(i)] + bends[i])) / 16;
      const cubic = (steps[i] ** 2 * (bends[next(i)] - bends[i])) / 48;
      arc[axis] = vertices[i][axis] + rises[i] / 2 - quadratic;
      arc[2 + axis] = rises[i] / 2 - cubic;
      arc[4 + axis] = quadratic;
      arc[6 + axis] = cubic;
    });
  }
  return arcs;
}

function checkComesRound({ vertices, places }: Vertices, corners: ReadonlySet<number>): void {
  const last = vertices.length - 1;
  if (places.at(-1) === 0 || (corners.has(0) && corners.has(last))) return;
  const longest = vertices
    .slice(1)
    .reduce((most, vertex, i) => Math.max(most, distance(vertex, vertices[i])), 0);
  if (distance(vertices[last], vertices[0]) <= OPEN * longest) return;
  const ends = `it starts at ${showPoint(vertices[0])} and ends at ${showPoint(vertices[last])}`;
  throw badCurve(
    `the curve is open: ${ends}. To close it across that gap, repeat the first point at the end`,
  );
}

/**
 * A closed curve through the points, in their order. Even samples of a smooth curve get their trigonometric
 * interpolant, and any others a cubic spline. The first point may be repeated at the end.
 */
export function smoothCurve(points: CurvePoints, options: SmoothCurveOptions = {}): Curve {
  checkOptions("options", options, ["corners"]);
  const table = checkVertices("points", points);
  const { vertices, places } = table;
  const indices = Array.from(toFloat64("corners", options.corners ?? []));
  const corners = new Set(
    indices.map((index, i) => places[checkInteger(`corners[${i}]`, index, 0, places.length - 1)]),
  );
  checkComesRound(table, corners);
  return (
    (corners.size === 0 ? trigonometricCurve(vertices) : undefined) ?? chainOf(splineArcs(vertices, corners))
  );
}

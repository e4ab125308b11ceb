// A medium, and its samples on a uniform grid.
import { FarfieldError } from "@farfield/core";
import { checkFunction, invalidArgument } from "@farfield/core/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { showPoint } from "../../show-point.js";

export interface Medium {
  /** The refractive index n at (x, y): the speed outside over the speed there. A positive imaginary part absorbs. */
  readonly index: (x: number, y: number) => number | Complex;
  /** The intervals of x and y outside which the index is 1. */
  readonly box: readonly Interval[];
}

/** A medium that has been checked. */
export interface Region {
  readonly center: readonly number[];
  readonly widths: readonly number[];
  /** n² − 1, anywhere. */
  readonly contrastAt: (x: number, y: number) => Complex;
}

/** The centres of square cells, with y varying fastest. */
export interface Grid {
  readonly shape: readonly number[];
  readonly spacing: number;
  /** The first point. */
  readonly origin: readonly number[];
}

export function checkMedium({ index, box }: Medium): Region {
  checkFunction("index", index);
  if (!Array.isArray(box) || box.length !== 2)
    throw invalidArgument("box", box, "an interval for x and one for y");
  const sides = box.map((side, axis) => checkInterval(side, `box[${axis}]`));
  const [low, high] = [0, 1].map((end) => sides.map((side) => side[end]));
  const widths = sides.map(([a, b]) => b - a);
  function contrastAt(x: number, y: number): Complex {
    if (x < low[0] || x > high[0] || y < low[1] || y > high[1]) return complex.ZERO;
    const given = index(x, y) as number | Complex | undefined;
    const n = typeof given === "number" ? { re: given, im: 0 } : given;
    if (!n || !Number.isFinite(n.re + n.im)) {
      throw invalidArgument(`index(${x}, ${y})`, given, "a finite number, or { re, im }");
    }
    return complex.multiply({ re: n.re - 1, im: n.im }, { re: n.re + 1, im: n.im });
  }
  return { center: widths.map((width, axis) => low[axis] + width / 2), widths, contrastAt };
}

/** The fewest cells that cover the region, about its centre. */
export function gridOver({ center, widths }: Region, spacing: number): Grid {
  // A width that is a whole number of cells but for rounding must not gain one.
  const shape = widths.map((width) => Math.ceil((width / spacing) * (1 - 1e-12)));
  return { shape, spacing, origin: shape.map((count, axis) => center[axis] - (spacing * (count - 1)) / 2) };
}

export function pointsOf({ shape: [rows, columns], spacing, origin }: Grid): Float64Array {
  const points = new Float64Array(2 * rows * columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      points[at++] = origin[0] + i * spacing;
      points[at++] = origin[1] + j * spacing;
    }
  }
  return points;
}

export function sampleContrast({ contrastAt }: Region, points: Float64Array): Float64Array {
  const contrast = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 2) {
    const { re, im } = contrastAt(points[at], points[at + 1]);
    contrast[at] = re;
    contrast[at + 1] = im;
  }
  return contrast;
}

type Segment = readonly [from: readonly [number, number], to: readonly [number, number]];

function changeAlong({ contrastAt }: Region, [from, to]: Segment): number {
  return complex.abs(complex.add(contrastAt(...to), complex.times(contrastAt(...from), -1)));
}

/** Of the segments between neighbouring points, and from the outermost ones outwards, that with the most change. */
function steepestSegment(region: Region, { shape, spacing, origin }: Grid): Segment {
  const pointAt = (i: number, j: number): [number, number] => [
    origin[0] + i * spacing,
    origin[1] + j * spacing,
  ];
  let steepest: Segment = [pointAt(0, 0), pointAt(0, 0)];
  let most = 0;
  for (let i = 0; i <= shape[0]; i++) {
    for (let j = 0; j <= shape[1]; j++) {
      for (const before of [pointAt(i - 1, j), pointAt(i, j - 1)]) {
        const segment = [before, pointAt(i, j)] as const;
        const change = changeAlong(region, segment);
        if (change > most) [most, steepest] = [change, segment];
      }
    }
  }
  return steepest;
}

/** Halving a segment this often leaves a smooth function no room to change along it. */
const HALVINGS = 50;

/** Refuses a medium whose contrast jumps by more than `allowed` where it changes most, since refining would not end. */
export function checkContinuous(region: Region, grid: Grid, allowed: number): void {
  let segment = steepestSegment(region, grid);
  for (let step = 0; step < HALVINGS; step++) {
    const [from, to] = segment;
    const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2] as const;
    segment =
      changeAlong(region, [from, middle]) >= changeAlong(region, [middle, to])
        ? [from, middle]
        : [middle, to];
  }
  const jump = changeAlong(region, segment);
  if (jump <= allowed) return;
  const advice =
    "make it smooth and 1 at the sides of the box, or give `spacing` and accept that grid's error";
  throw new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `the square of index jumps by ${jump.toPrecision(3)} at ${showPoint(segment[0])}, so no grid reaches eps; ${advice}`,
  );
}

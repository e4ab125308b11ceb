import { FarfieldError, type Numbers } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { maxNorm } from "@farfield/linalg/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { distance, segment, type Arc, type Point } from "./arc.js";

/** An arc of a curve, which spans the part from `begin` to `end` of a parameter that runs from 0 to 1. */
export interface Piece {
  readonly arc: Arc;
  readonly begin: number;
  readonly end: number;
}

/** A closed curve in the plane, from `polygon`, `smoothCurve` or `parametricCurve`. It is only for passing on. */
export interface Curve {
  /** @internal */
  readonly pieces: readonly Piece[];
  /** Its pieces stand for one function that is smooth all round, so their joints are no features. @internal */
  readonly seamless: boolean;
}

/** x0 y0 x1 y1 …, or a list of pairs. */
export type CurvePoints = Numbers | readonly Numbers[];

/** Points this close, beside their coordinates, differ by little more than rounding. */
export const COINCIDENT = 2 ** -42;

function flatten(name: string, given: CurvePoints): unknown {
  if (!Array.isArray(given) || typeof given[0] !== "object") return given;
  return (given as readonly (Numbers | null)[]).flatMap((pair, i) => {
    if (pair?.length !== 2) throw invalidArgument(`${name}[${i}]`, pair, "a pair of coordinates");
    return Array.from(pair);
  });
}

export interface Vertices {
  /** No point repeats the one before it, nor the last the first. */
  readonly vertices: readonly Point[];
  /** For each given point, its place among the vertices. */
  readonly places: readonly number[];
}

export function checkVertices(name: string, given: CurvePoints): Vertices {
  const points = toCoordinates(name, flatten(name, given), 2);
  const tolerance = COINCIDENT * maxNorm(points);
  const vertices: Point[] = [];
  const places: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const point: Point = [points[at], points[at + 1]];
    if (at === 0 || distance(point, vertices[vertices.length - 1]) > tolerance) vertices.push(point);
    places.push(vertices.length - 1);
  }
  if (vertices.length > 1 && distance(vertices[0], vertices[vertices.length - 1]) <= tolerance)
    vertices.pop();
  if (vertices.length < 3) {
    throw invalidArgument(
      `the number of distinct ${name}`,
      vertices.length,
      "at least 3, for a closed curve",
    );
  }
  return { vertices, places: places.map((place) => place % vertices.length) };
}

/** A curve of arcs that each take an equal share of the parameter. */
export function chainOf(arcs: readonly Arc[]): Curve {
  const pieces = arcs.map((arc, i) => ({ arc, begin: i / arcs.length, end: (i + 1) / arcs.length }));
  return { pieces, seamless: false };
}

/** Straight sides from each corner to the next, and from the last to the first, which may be repeated. */
export function polygon(corners: CurvePoints): Curve {
  const { vertices } = checkVertices("corners", corners);
  return chainOf(vertices.map((vertex, i) => segment(vertex, vertices[(i + 1) % vertices.length])));
}

export function checkCurves(curves: unknown): readonly Curve[] {
  const expected = "a curve from polygon, smoothCurve or parametricCurve";
  if (!Array.isArray(curves)) throw invalidArgument("curves", curves, `a list, each item ${expected}`);
  if (curves.length === 0) throw invalidArgument("the number of curves", 0, "at least 1");
  for (const [i, curve] of (curves as (Partial<Curve> | null)[]).entries()) {
    if (!Array.isArray(curve?.pieces)) throw invalidArgument(`curves[${i}]`, curve, expected);
  }
  return curves as Curve[];
}

export function badCurve(message: string): FarfieldError {
  return new FarfieldError("INVALID_ARGUMENT", message);
}

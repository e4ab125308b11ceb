// The caller's boundary, checked, as a frame in which the cell is the unit cube.
import {
  checkChoice,
  checkFinite,
  checkNumber,
  checkOptions,
  invalidArgument,
  toFloat64,
  type Numbers,
} from "@farfield/core/internal";
import {
  dot,
  dualBasis,
  norm,
  orthogonalPart,
  plusTimes,
  scaled,
  unitVectors,
  type Vector,
} from "@farfield/expansions/internal";

/** On a Dirichlet wall the potential vanishes, and on a Neumann wall its normal derivative. */
export type Side = "periodic" | "free" | "dirichlet" | "neumann";

const SIDES: readonly Side[] = ["periodic", "free", "dirichlet", "neumann"];

/** A periodic cell, or a box with walls. */
export interface Boundary {
  /** The length along each axis, or the vectors of the edges, one after another. Those of free axes do not matter. */
  readonly cell: Numbers;
  /** For each edge of the cell: what lies at both its ends, or at its low and its high end. The default is periodic. */
  readonly sides?: readonly (Side | readonly [Side, Side])[];
  /** The cell's low corner, which places the walls. The default is 0. */
  readonly origin?: Numbers;
  /** The permittivity around a fully periodic sample: 1 for a vacuum. The default is a conductor, Infinity. */
  readonly dielectric?: number;
}

export interface Axis {
  readonly low: Side;
  readonly high: Side;
  /** The cell's edge. Along a free axis, a direction orthogonal to the others. */
  readonly edge: Vector;
  /** Its product with a point is the point's coordinate along this axis. */
  readonly dual: Vector;
}

export interface Domain {
  readonly origin: Vector;
  readonly axes: readonly Axis[];
  readonly dielectric: number;
}

export const isWall = (side: Side): boolean => side === "dirichlet" || side === "neumann";
export const isPeriodic = ({ low }: Axis): boolean => low === "periodic";
/** Whether its images go on without end. */
export const repeats = ({ low, high }: Axis): boolean => low !== "free" && high !== "free";

/** An edge that stands out of the plane of the others by less than this of its length spans no cell. */
const FLATTEST = 1e-9;

function checkSides(sides: Boundary["sides"], dim: number): (readonly [Side, Side])[] {
  const given: unknown = sides ?? Array.from({ length: dim }, () => "periodic");
  if (!Array.isArray(given) || given.length !== dim)
    throw invalidArgument("boundary.sides", given, `a list of ${dim}, one for each axis`);
  return given.map((ends: unknown, axis) => {
    const name = `boundary.sides[${axis}]`;
    const pair: unknown[] = Array.isArray(ends) ? ends : [ends, ends];
    if (pair.length !== 2)
      throw invalidArgument(`the length of ${name}`, pair.length, "2: a low and a high side");
    const [low, high] = pair.map((side) => checkChoice(name, side, SIDES));
    if ((low === "periodic") === (high === "periodic")) return [low, high];
    throw invalidArgument(name, `${low} and ${high}`, "periodic at both ends or at neither");
  });
}

function checkNumbers(name: string, values: Numbers, lengths: readonly number[]): number[] {
  const numbers = toFloat64(name, values);
  if (!lengths.includes(numbers.length))
    throw invalidArgument(`the length of ${name}`, numbers.length, lengths.join(" or "));
  checkFinite(name, numbers);
  return [...numbers];
}

function edgesOf(cell: Numbers, dim: number): Vector[] {
  const numbers = checkNumbers("boundary.cell", cell, [dim, dim * dim]);
  return unitVectors(dim).map((unit, axis) =>
    numbers.length === dim ? scaled(unit, numbers[axis]) : numbers.slice(axis * dim, (axis + 1) * dim),
  );
}

/** Shortens each periodic edge by whole multiples of the others, which leaves the lattice as it is (Gauss 1801). */
function reduceLattice(edges: Vector[], periodic: readonly number[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const [a, b] of periodic.flatMap((a) => periodic.filter((b) => b !== a).map((b) => [a, b]))) {
      const overlap = dot(edges[a], edges[b]) / dot(edges[b], edges[b]);
      if (Math.abs(overlap) < 0.51) continue;
      edges[a] = plusTimes(edges[a], -Math.round(overlap), edges[b]);
      changed = true;
    }
  }
}

/** Refuses edges, of these axes, that span no cell. Walls need each edge to point along its own axis. */
function checkEdges(edges: readonly Vector[], axes: readonly number[], hasWalls: boolean): void {
  axes.forEach((axis, k) => {
    const [name, edge] = [`edge ${axis + 1} of boundary.cell`, edges[axis]];
    const earlier = axes.slice(0, k).map((other) => edges[other]);
    const found = `(${edge.join(", ")})`;
    checkNumber(`the length of ${name}`, norm(edge), 1e-50, 1e50);
    if (norm(orthogonalPart(edge, earlier)) < FLATTEST * norm(edge))
      throw invalidArgument(name, found, "a vector that is independent of the others");
    if (hasWalls && edge.some((x, along) => (along === axis ? x < 0 : x !== 0)))
      throw invalidArgument(name, found, "a positive length along its own axis, as there are walls");
  });
}

/** Replaces the edges of the free axes by ones that are orthogonal to all others, and as long as the first bounded one. */
function completeFrame(edges: Vector[], bounded: readonly number[]): void {
  const units = unitVectors(edges.length);
  const spanned = bounded.map((axis) => edges[axis]);
  for (const axis of [...edges.keys()].filter((a) => !bounded.includes(a))) {
    const parts = [units[axis], ...units].map((unit) => orthogonalPart(unit, spanned));
    const part = parts.find((one) => norm(one) > 0.5) as Vector;
    edges[axis] = scaled(part, norm(spanned[0]) / norm(part));
    spanned.push(edges[axis]);
  }
}

function checkDielectric({ dielectric = Infinity }: Boundary, isFullyPeriodic: boolean): number {
  if (dielectric === Infinity) return dielectric;
  checkNumber("boundary.dielectric", dielectric, 1);
  if (isFullyPeriodic) return dielectric;
  throw invalidArgument(
    "boundary.dielectric",
    dielectric,
    "none, since the cell is not periodic along every axis",
  );
}

/** Undefined where every side is free. */
export function checkBoundary(boundary: Boundary, dim: number): Domain | undefined {
  checkOptions("boundary", boundary, ["cell", "sides", "origin", "dielectric"]);
  const sides = checkSides(boundary.sides, dim);
  const edges = edgesOf(boundary.cell, dim);
  const origin = checkNumbers("boundary.origin", boundary.origin ?? new Float64Array(dim), [dim]);
  const axesWhere = (test: (side: Side) => boolean): number[] =>
    [...sides.keys()].filter((a) => sides[a].some(test));
  const bounded = axesWhere((side) => side !== "free");
  const periodic = axesWhere((side) => side === "periodic");
  const dielectric = checkDielectric(boundary, periodic.length === dim);
  if (bounded.length === 0) return undefined;

  checkEdges(edges, bounded, axesWhere(isWall).length > 0);
  completeFrame(edges, bounded);
  reduceLattice(edges, periodic);
  const duals = dualBasis(edges);
  return {
    origin,
    dielectric,
    axes: sides.map(([low, high], a) => ({ low, high, edge: edges[a], dual: duals[a] })),
  };
}

/** Writes a point's coordinates along the domain's axes. `duals` has their dual vectors, one after another. */
export function coordinatesOf(
  duals: Float64Array,
  points: Float64Array,
  i: number,
  found: Float64Array,
): void {
  const dim = found.length;
  for (let axis = 0; axis < dim; axis++) {
    let sum = 0;
    for (let k = 0; k < dim; k++) sum += duals[axis * dim + k] * points[i * dim + k];
    found[axis] = sum;
  }
}

export const dualsOf = ({ axes }: Domain): Float64Array =>
  Float64Array.from(axes.flatMap(({ dual }) => dual));

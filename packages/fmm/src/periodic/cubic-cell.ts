// A periodic cube can be the root of the tree itself (Schmidt and Lee 1991). The boxes of its images then lie whole
// sides from its own, so they are neighbours like any others, and no source is copied but those of the halo.
import { createContext, type RowSource, type Steps } from "@farfield/core/internal";
import { needsProbes } from "../apply/probes.js";
import type { Evaluate, PrepareFree, Problem } from "../sum/problem.js";
import { addQuadratic, backgroundOf, curvatureOf, momentsOf } from "./background.js";
import { isPeriodic, type Domain } from "./domain.js";
import { inUnitCube, wrapIntoUnitCube } from "./wrap.js";

/** The errors of fewer sources do not average out, and their images are cheap as ghosts. */
const FEWEST_SOURCES = 2000;

/** Probes would need every image, so this way serves only the sums that need none. */
export function isCubicCell(problem: Problem, { axes }: Domain): boolean {
  const side = axes[0].edge[0];
  const isCube = axes.every(({ edge }, axis) => edge.every((x, k) => x === (k === axis ? side : 0)));
  const isLarge = problem.sources.count >= FEWEST_SOURCES && problem.method !== "direct";
  return side > 0 && isCube && axes.every(isPeriodic) && isLarge && !needsProbes(problem);
}

/**
 * At high orders the error comes from points near the corners of the largest boxes. In free space few such corners
 * face each other, but here all do. The exponent is measured, on crystals and on a few thousand scattered points.
 */
const tightened = (eps: number): number => eps * Math.min(1, (eps / 1e-7) ** 0.4);

function scaleRows(rows: RowSource, factor: number): RowSource {
  return { count: rows.count, read: (begin, end) => rows.read(begin, end).map((x) => factor * x) };
}

function scaleColumns(values: Float64Array, factors: readonly number[]): void {
  for (let column = 0; column < factors.length; column++)
    for (let k = column; k < values.length; k += factors.length) values[k] *= factors[column];
}

export function* planCubicCell(
  problem: Problem,
  { axes }: Domain,
  prepareFree: PrepareFree,
): Steps<Evaluate> {
  const { kernel, dim, widths, fieldWidth, sources } = problem;
  const side = axes[0].edge[0];
  const unitCube = { sources: inUnitCube(sources, dim, side), method: "fmm", hasImages: true } as const;
  const evaluate = yield* prepareFree({ ...problem, ...unitCube, eps: tightened(problem.eps) });
  // What takes each column of the fields from the unit cube back to the caller's lengths.
  const factors = widths.fields.flatMap((length, k) => Array.from({ length }, () => side ** (2 - dim - k)));

  return function* (given) {
    const context = createContext();
    function readWrapped(begin: number, end: number): Float64Array {
      const points = sources.read(begin, end);
      return wrapIntoUnitCube(points, dim, side, context.scratch("positions", points.length));
    }
    // A dipole has the unit of a length.
    const strengths = given.strengths.map((one) =>
      one.column > 0 ? { ...one, rows: scaleRows(one.rows, 1 / side) } : one,
    );
    const evaluation = { ...given, strengths };
    const moments = momentsOf(dim, { count: sources.count, read: readWrapped }, evaluation);
    const background = backgroundOf(moments, curvatureOf(kernel));

    function write(first: number, rows: Float64Array): void {
      const values = context.scratch("fields", rows.length);
      values.set(rows);
      addQuadratic(background, { positions: readWrapped(first, first + rows.length / fieldWidth), values });
      scaleColumns(values, factors);
      given.write(first, values);
    }
    return yield* evaluate({ ...evaluation, write });
  };
}

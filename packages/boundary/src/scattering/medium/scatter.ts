import type { Job, Numbers } from "@farfield/core";
import { checkFinite, checkOptions, invalidArgument, runInline, toPoints } from "@farfield/core/internal";
import { helmholtz, sumJob } from "@farfield/fmm";
import { directionRule, farFieldOf, powerOf, type Radiators } from "../far-field.js";
import {
  checkScatterOptions,
  SCATTER_KEYS,
  toDirections,
  type Scattering,
  type ScatterOptions,
} from "../scattering.js";
import { isInReach } from "./convolution.js";
import { checkMedium, gridOver, pointsOf, type Medium } from "./grid.js";
import { solveOnGrid, solveToTolerance, type GridSolution } from "./lippmann-schwinger.js";

export interface MediumScatterOptions extends ScatterOptions, Medium {
  /** The side of a cell. By default the grid is refined until the field settles to `eps`. */
  readonly spacing?: number;
}

export interface MediumScattering extends Scattering {
  /** The side of a cell of the last grid. */
  readonly spacing: number;
}

/** The points with these indices, or as many complex values. */
function pairsAt(pairs: Float64Array, indices: readonly number[]): Float64Array {
  return new Float64Array(2 * indices.length).map((_, at) => pairs[2 * indices[at >> 1] + (at % 2)]);
}

function indicesWhere(pairs: Float64Array, holds: (pair: Float64Array) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; 2 * i < pairs.length; i++) if (holds(pairs.subarray(2 * i, 2 * i + 2))) indices.push(i);
  return indices;
}

/** Seen from a distance, each cell of the medium is a point source. */
function radiatorsOf(
  { grid, density }: GridSolution,
  wavenumber: number,
): Radiators & { charges: Float64Array } {
  const cells = indicesWhere(density, ([re, im]) => re !== 0 || im !== 0);
  const charges = pairsAt(density, cells).map((part) => part * grid.spacing ** 2);
  return { dim: 2, wavenumber, sources: pairsAt(pointsOf(grid), cells), charges };
}

/**
 * The field that a plane wave leaves in and around a plane medium of varying index n, where Δu + k²n²u = 0. It solves
 * the Lippmann-Schwinger equation by GMRES, at O(N log N) an iteration on N cells. For a smooth index the error falls
 * faster than any power of the spacing.
 */
export function scatterByMedium(options: MediumScatterOptions): MediumScattering {
  checkOptions("options", options, [...SCATTER_KEYS, "index", "box", "spacing"]);
  const wave = checkScatterOptions(options, 2);
  const region = checkMedium(options);
  const { spacing } = options;
  if (spacing !== undefined && !(typeof spacing === "number" && spacing > 0 && spacing < Infinity)) {
    throw invalidArgument("spacing", spacing, "a number above 0");
  }
  const solution =
    spacing === undefined
      ? solveToTolerance(region, wave)
      : solveOnGrid(region, gridOver(region, spacing), wave);
  const { grid, fieldAt, iterations, residual } = solution;
  const { wavenumber, eps } = wave;
  const radiators = radiatorsOf(solution, wavenumber);

  function evaluateJob(given: Numbers): Job<Float64Array> {
    const targets = toPoints("targets", given, 2);
    checkFinite("targets", targets);
    const near = indicesWhere(targets, (point) => isInReach(grid, point));
    const far = indicesWhere(targets, (point) => !isInReach(grid, point));
    return {
      name: "evaluateMedium",
      *steps() {
        const field = new Float64Array(targets.length);
        const put = (indices: readonly number[], values: Float64Array): void =>
          values.forEach((part, at) => (field[2 * indices[at >> 1] + (at % 2)] = part));
        put(near, fieldAt(pairsAt(targets, near)));
        if (far.length === 0) return field;
        const { sources, charges } = radiators;
        const sum = {
          kernel: helmholtz({ wavenumber }),
          dim: 2,
          sources,
          charges,
          eps,
          derivatives: 0,
        } as const;
        put(far, (yield* sumJob({ ...sum, targets: pairsAt(targets, far) }).steps()).potential);
        return field;
      },
    };
  }

  return {
    unknowns: grid.shape[0] * grid.shape[1],
    spacing: grid.spacing,
    iterations,
    residual,
    evaluateJob,
    evaluate: (targets) => runInline(evaluateJob(targets)),
    farField: (directions) => farFieldOf(radiators, toDirections("directions", directions, 2)),
    crossSection() {
      const rule = directionRule(2, (wavenumber * Math.hypot(...region.widths)) / 2, eps);
      return powerOf(farFieldOf(radiators, rule.nodes), rule);
    },
  };
}

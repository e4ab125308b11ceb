import type { Job, Numbers } from "@farfield/core";
import { checkOptions, checkPositive, rowsAt, runInline, setRows } from "@farfield/core/internal";
import { helmholtz, sumJob } from "@farfield/fmm";
import type { Radiators } from "@farfield/fmm/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { patternInPlane } from "../far-field.js";
import { checkScatterOptions, SCATTER_KEYS, type Scattering, type ScatterOptions } from "../scattering.js";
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
  const charges = rowsAt(density, 2, cells).map((part) => part * grid.spacing ** 2);
  return { dim: 2, wavenumber, sources: rowsAt(pointsOf(grid), 2, cells), charges };
}

/**
 * The field that a plane wave leaves in and around a plane medium of varying index n, where Δu + k²n²u = 0. It solves
 * the Lippmann-Schwinger equation by GMRES, at O(N log N) an iteration on N cells. For a smooth index the error falls
 * faster than any power of the spacing. Near the grid the field is a Fourier series, and further out a fast sum over
 * the cells.
 */
export function scatterByMedium(options: MediumScatterOptions): MediumScattering {
  checkOptions("options", options, [...SCATTER_KEYS, "index", "box", "spacing"]);
  const wave = checkScatterOptions(options, 2);
  const region = checkMedium(options);
  const { spacing } = options;
  const solution =
    spacing === undefined
      ? solveToTolerance(region, wave)
      : solveOnGrid(region, gridOver(region, checkPositive("spacing", spacing)), wave);
  const { grid, fieldAt, iterations, residual } = solution;
  const { wavenumber, eps } = wave;
  const radiators = radiatorsOf(solution, wavenumber);

  function evaluateJob(given: Numbers): Job<Float64Array> {
    const targets = toCoordinates("targets", given, 2);
    const near = indicesWhere(targets, (point) => isInReach(grid, point));
    const far = indicesWhere(targets, (point) => !isInReach(grid, point));
    return {
      name: "evaluateMedium",
      *steps() {
        const field = new Float64Array(targets.length);
        setRows(field, 2, near, fieldAt(rowsAt(targets, 2, near)));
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
        const { potential } = yield* sumJob({ ...sum, targets: rowsAt(targets, 2, far) }).steps();
        setRows(field, 2, far, potential);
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
    ...patternInPlane(radiators, Math.hypot(...region.widths), eps),
  };
}

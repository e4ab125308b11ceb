/** A linear system on its coarse cells, and the march across them (Brewster and Beylkin 1995, 3.46). */
import { FarfieldError } from "@farfield/core";
import { addScaled } from "@farfield/linalg/internal";
import { CellReducer, type Resolution } from "../cells.js";
import type { CoefficientReader } from "./coefficients.js";
import { applyAffine, LinearCells } from "./linear-cells.js";

export interface CoarseSystem {
  readonly equations: LinearCells;
  readonly width: number;
  readonly cells: readonly Float64Array[];
  /**
   * Moves y = (I + B) x + q from the left edge of cell k to its right one, with p and q multiplied by `forcing`. It
   * returns the average of x, in an array that the next step overwrites.
   */
  readonly step: (k: number, y: Float64Array, forcing: number) => Float64Array;
}

/** Constant coefficients cost one step a level, so they get enough levels to be exact. */
const EXACT_LEVELS = 64;

/** The resolution at which to reduce, for a caller who wants the steps of the top `keptLevels` in every place. */
export function adaptTo(
  { isConstant }: CoefficientReader,
  resolution: Resolution,
  keptLevels = 0,
): Resolution {
  if (!isConstant) return { ...resolution, levels: Math.max(resolution.levels, keptLevels) };
  const levels = resolution.eps === undefined ? resolution.levels : EXACT_LEVELS;
  return { ...resolution, eps: undefined, levels, steadyFrom: keptLevels };
}

export function coarseSystem(reader: CoefficientReader, resolution: Resolution): CoarseSystem {
  const { m, isConstant } = reader;
  const [start, end] = resolution.interval;
  const width = (end - start) / resolution.cells;
  const equations = new LinearCells(reader, resolution);
  const reducer = new CellReducer(equations, adaptTo(reader, resolution));

  const cells: Float64Array[] = [];
  const averageMaps: Float64Array[] = [];
  for (let k = 0; k < resolution.cells; k++) {
    const isKnown = isConstant && k > 0;
    cells[k] = isKnown ? cells[0] : reducer.reduce(k);
    const map = isKnown ? averageMaps[0] : equations.averageMap(cells[k], width);
    if (map === undefined) {
      const place = `[${start + k * width}, ${start + (k + 1) * width}]`;
      const message = `the reduced equation on ${place} is singular: the solution grows too much there; use more cells`;
      throw new FarfieldError("SINGULAR_MATRIX", message);
    }
    averageMaps[k] = map;
  }

  const [average, slope] = [new Float64Array(m), new Float64Array(m)];
  function step(k: number, y: Float64Array, forcing: number): Float64Array {
    applyAffine(average, averageMaps[k], 0, y, forcing);
    applyAffine(slope, cells[k], m * (m + 1), average, forcing);
    addScaled(y, width, slope);
    return average;
  }
  return { equations, width, cells, step };
}

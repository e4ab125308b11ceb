import { checkChoice, checkInteger, checkNumber, checkOptions } from "@farfield/core/internal";
import { contrastField } from "./contrast.js";
import { createGrid, volumeOf } from "./grid.js";
import { gridOperator, problemOn, type GridProblem } from "./operator.js";

/** Examples 1 to 6 of Ho and Ying (2016), in order. */
export type GridExample =
  "poisson2d" | "contrast2d" | "helmholtz2d" | "poisson3d" | "contrast3d" | "helmholtz3d";

const KINDS: readonly GridExample[] = [
  "poisson2d",
  "contrast2d",
  "helmholtz2d",
  "poisson3d",
  "contrast3d",
  "helmholtz3d",
];

export interface GridExampleOptions {
  /** Of a contrast example's random field. The default is 1. */
  readonly seed?: number;
  /** Across a Helmholtz example's box. The default keeps 32 points to a wavelength in 2D, and 8 in 3D. */
  readonly wavelengths?: number;
}

/**
 * One of the paper's operators on the unit square or cube, with `side` unknowns along each axis: the Laplacian,
 * a random coefficient of contrast 1e4, or the indefinite -Δ − k².
 */
export function gridExample(kind: GridExample, side: number, options: GridExampleOptions = {}): GridProblem {
  checkChoice("kind", kind, KINDS);
  checkInteger("side", side, 1);
  checkOptions("options", options, ["seed", "wavelengths"]);
  const shape = kind.endsWith("2d") ? [side, side] : [side, side, side];
  const { seed = 1, wavelengths = (side + 1) / (shape.length === 2 ? 32 : 8) } = options;
  checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  checkNumber("wavelengths", wavelengths, 0);

  if (kind.startsWith("poisson")) return gridOperator({ shape });
  if (kind.startsWith("helmholtz"))
    return gridOperator({ shape, potential: -((2 * Math.PI * wavelengths) ** 2) });
  const grid = createGrid(shape);
  return problemOn(grid, contrastField(grid, seed), new Float64Array(volumeOf(grid.counts)));
}

// The equation u = G ∗ q(u + v) for the scattered field u of the incident wave v, where q = k²(n² − 1): (2.5) of
// Martinsson and Tygert (2013). GMRES solves it with no preconditioner, on ever finer grids.
import { FarfieldError } from "@farfield/core";
import { addScaled, combine, drive, maxNorm, multiplyByComplex, norm2 } from "@farfield/linalg/internal";
import { gmresSteps } from "../../iterate.js";
import { incidentWave, type CheckedScatterOptions } from "../scattering.js";
import { Convolution, periodOf } from "./convolution.js";
import { checkContinuous, gridOver, pointsOf, sampleContrast, type Grid, type Region } from "./grid.js";

export interface GridSolution {
  readonly grid: Grid;
  /** q(u + v) on the grid. */
  readonly density: Float64Array;
  /** u, at points that are in reach of the grid. */
  readonly fieldAt: (points: Float64Array) => Float64Array;
  /** With those on coarser grids. */
  readonly iterations: number;
  readonly residual: number;
  /** The relative l2 difference of u from the coarser grid's, if there was one. */
  readonly change: number;
}

/** The most cells in the period of the convolution. They take 16 bytes each, in up to seven tables. */
const LARGEST_PERIOD = 2 ** 24;

/** The factor by which each grid must lower the residual that it starts from. */
const LEAST_CUT = 20;
const FINEST_RESIDUAL = 1e-14;

/** The first grid has at least these cells across the shorter side, and to the shortest wavelength. */
const FIRST_CELLS = { across: 24, perWavelength: 3 };
const REFINEMENT = 1.4;
/** A jump in the contrast, as a share of its largest value, leaves about this many times less error on a modest grid. */
const JUMP_DAMPING = 100;

function fits(grid: Grid): boolean {
  const [rows, columns] = grid.shape;
  if (!(rows * columns < LARGEST_PERIOD)) return false;
  const period = periodOf(grid);
  return period[0] * period[1] <= LARGEST_PERIOD;
}

/**
 * Near a resonance the error is many times the residual. So the iteration must cut the residual of its guess, even one
 * that is small already: the change that this makes then shows the guess's error, from iteration and grid alike.
 */
function cutResidual(imageOfGuess: Float64Array, b: Float64Array): number {
  addScaled(imageOfGuess, -1, b);
  return norm2(imageOfGuess) / (norm2(b) || 1) / LEAST_CUT;
}

/** Solves on one grid, starting from the solution on a coarser one. */
export function solveOnGrid(
  region: Region,
  grid: Grid,
  wave: CheckedScatterOptions,
  coarser?: GridSolution,
): GridSolution {
  if (!fits(grid)) {
    const found = `a grid of ${grid.shape.join(" × ")} cells needs transforms of over ${LARGEST_PERIOD} points`;
    throw new FarfieldError(
      "TOO_LARGE",
      `${found}; expected fewer wavelengths in the box, or a larger spacing`,
    );
  }
  const { wavenumber, eps, maxIterations, onIteration } = wave;
  const points = pointsOf(grid);
  const q = sampleContrast(region, points).map((part) => wavenumber * wavenumber * part);
  const incident = incidentWave(wave, points);
  const convolution = new Convolution(grid, wavenumber);
  const scatteredBy = (field: Float64Array): Float64Array =>
    convolution.onGrid(multiplyByComplex(field.slice(), q));
  function operator(u: Float64Array): Float64Array {
    const image = scatteredBy(u);
    combine(image, 1, u, -1);
    return image;
  }

  const guess = coarser?.fieldAt(points);
  const earlier = coarser?.iterations ?? 0;
  const b = scatteredBy(incident);
  // b is the Born approximation. Across many wavelengths it far exceeds the field, which stays near v's size.
  const wanted = (eps / 10) * Math.min(1, norm2(incident) / norm2(b));
  const tolerance = Math.max(Math.min(wanted, guess ? cutResidual(operator(guess), b) : 1), FINEST_RESIDUAL);
  const solver = gmresSteps(b, {
    complex: true,
    guess,
    tolerance,
    maxIterations,
    longestCycle: 300,
    onIteration: (report) => onIteration?.({ ...report, iteration: earlier + report.iteration }),
  });
  const { x, iterations, residual } = drive(solver, ({ vector }) => operator(vector));

  const density = multiplyByComplex(
    incident.map((part, at) => part + x[at]),
    q,
  );
  if (guess) addScaled(guess, -1, x);
  return {
    grid,
    density,
    fieldAt: convolution.seriesOf(density, eps / 10),
    iterations: earlier + iterations,
    residual,
    change: guess ? norm2(guess) / (norm2(x) || 1) : Infinity,
  };
}

/** Refines the grid until the field changes by at most `eps`. */
export function solveToTolerance(region: Region, wave: CheckedScatterOptions): GridSolution {
  const { wavenumber, eps } = wave;
  const survey = gridOver(region, Math.sqrt(region.widths[0] * region.widths[1]) / (2 * FIRST_CELLS.across));
  const largestContrast = maxNorm(sampleContrast(region, pointsOf(survey)), true);
  checkContinuous(region, survey, JUMP_DAMPING * eps * largestContrast);

  const wavelength = (2 * Math.PI) / (wavenumber * Math.sqrt(1 + largestContrast));
  const spacing = Math.min(
    Math.min(...region.widths) / FIRST_CELLS.across,
    wavelength / FIRST_CELLS.perWavelength,
  );
  let solution = solveOnGrid(region, gridOver(region, spacing), wave);
  while (solution.change > eps) {
    const finer = gridOver(region, solution.grid.spacing / REFINEMENT);
    if (!fits(finer) && solution.change < Infinity) {
      const found = `the field still changes by ${solution.change.toExponential(1)} on the finest grid, ${solution.grid.shape.join(" × ")}`;
      throw new FarfieldError(
        "UNREACHABLE_TOLERANCE",
        `${found}, and eps is ${eps}; raise eps, or smooth the index`,
      );
    }
    solution = solveOnGrid(region, finer, wave, solution);
  }
  return solution;
}

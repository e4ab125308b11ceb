import { FarfieldError, type Job } from "@farfield/core";
import { runInline, type Steps } from "@farfield/core/internal";
import { helmholtz, planSumJob } from "@farfield/fmm";
import { gmresInJob } from "../../iterate.js";
import { FINEST_SUM } from "../../sum-options.js";
import { incidentWave } from "../scattering.js";
import { fromSlots, toSlots, type Basis } from "./basis.js";
import { formulationOf } from "./boundaries.js";
import { addCorrections, correctionsOf } from "./corrections.js";
import { chargesOf, type Equation } from "./formulation.js";
import { forEachPanel, sample, type Sampling } from "./panel.js";
import { preconditionerOf } from "./preconditioner.js";
import { checkSurfaceProblem, type SurfaceProblem, type SurfaceScatterOptions } from "./problem.js";
import { solutionOf, type SurfaceScattering } from "./solution.js";

/** Three nodes a triangle. With one, the error of the far interactions would fall only as h. */
const DEGREE = 2;

interface Discretization {
  readonly equation: Equation;
  readonly sampling: Sampling;
  readonly basis: Basis;
}

function rightHandSide(problem: SurfaceProblem, { equation, sampling, basis }: Discretization): Float64Array {
  const incidence = { ...problem, wave: incidentWave(problem, sampling.points) };
  const moments = new Float64Array(2 * basis.functionOf.length);
  forEachPanel(sampling, (panel) => equation.excite(panel, incidence, moments));
  return fromSlots(basis, moments);
}

/** A sum leaves out each node's own term. The corrections hold its singular part, and this is the rest, ik/4π. */
function addOwnTerms(wavenumber: number, charges: Float64Array, potential: Float64Array): void {
  const factor = wavenumber / (4 * Math.PI);
  for (let at = 0; at < charges.length; at += 2) {
    potential[at] -= factor * charges[at + 1];
    potential[at + 1] += factor * charges[at];
  }
}

/** Makes the near corrections and the one plan, and returns the product with the matrix. */
function* prepareProduct(
  { surface, physics, wavenumber, partitions }: SurfaceProblem,
  { equation, sampling, basis }: Discretization,
  tolerance: number,
): Steps<(x: Float64Array) => Steps<Float64Array>> {
  const corrections = yield* correctionsOf(sampling, physics);
  const magnification = Math.max(1, ...corrections.map(({ largestTerm }) => largestTerm));
  const plan = yield* planSumJob({
    kernel: helmholtz({ wavenumber }),
    sources: sampling.points,
    derivatives: surface.components.some(({ closed }) => closed) ? 1 : 0,
    eps: Math.max(FINEST_SUM, tolerance / magnification),
    partitions,
  }).steps();

  return function* (x) {
    const coefficients = toSlots(basis, x);
    const charges = chargesOf(equation, sampling, coefficients);
    const fields = yield* plan.apply({ charges }).steps();
    fields.forEach(({ potential }, density) => addOwnTerms(wavenumber, charges[density], potential));
    const moments = new Float64Array(coefficients.length);
    forEachPanel(sampling, (panel) => equation.test(panel, fields, moments));
    addCorrections(corrections, equation.shapes, coefficients, moments);
    return fromSlots(basis, moments);
  };
}

function* solve(problem: SurfaceProblem): Steps<SurfaceScattering> {
  const { surface, physics, wavenumber, eps, size, maxIterations, onIteration, partitions } = problem;
  const equation = formulationOf(physics);
  const basis = equation.basis(surface);
  if (basis.count === 0) {
    const where = physics.boundary === "hard" ? "vertex" : "edge";
    const message = `every ${where} of the mesh is on a rim, which leaves no unknowns; expected a finer mesh`;
    throw new FarfieldError("INVALID_ARGUMENT", message);
  }
  const sampling = sample(surface, DEGREE);
  const discretization = { equation, sampling, basis };

  // What a small hard body or conductor scatters comes from a part of the solution that is smaller by its size.
  const tolerance = Math.max(FINEST_SUM, physics.boundary === "soft" ? eps : eps * Math.min(1, size));
  const multiply = yield* prepareProduct(problem, discretization, tolerance);
  const { x, iterations, residual } = yield* gmresInJob(
    rightHandSide(problem, discretization),
    { multiply, precondition: preconditionerOf(equation, sampling, basis) },
    {
      complex: true,
      tolerance,
      maxIterations,
      onIteration,
      longestCycle: Infinity,
      advice: "give a mesh with fewer slivers and narrow gaps",
    },
  );
  const coefficients = toSlots(basis, x);
  const layer = { sampling, representation: equation, coefficients, wavenumber, eps: tolerance, partitions };
  return solutionOf(problem, layer, { unknowns: basis.count, iterations, residual });
}

/** `scatterBySurface` as a job, for a pool. Its workers keep one plan for all the iterations. */
export function scatterBySurfaceJob(options: SurfaceScatterOptions): Job<SurfaceScattering> {
  const problem = checkSurfaceProblem(options);
  return { name: "scatterBySurface", steps: () => solve(problem) };
}

/**
 * The scattering of a plane wave by a sound-soft, sound-hard or perfectly conducting surface of flat triangles. It
 * solves a boundary integral equation that has no false resonances, by GMRES with one fast sum an iteration. On a
 * smooth body, the error falls as the square of the edges' length.
 */
export function scatterBySurface(options: SurfaceScatterOptions): SurfaceScattering {
  return runInline(scatterBySurfaceJob(options));
}

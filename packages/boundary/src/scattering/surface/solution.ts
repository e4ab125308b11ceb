// What can be asked of a surface once its density is known.
import type { Job, Numbers } from "@farfield/core";
import { runInline } from "@farfield/core/internal";
import { toCoordinates } from "@farfield/tree/internal";
import type { TriangleMesh } from "../../mesh/mesh.js";
import { dotAt } from "../../mesh/vector.js";
import { directionRule, farFieldOf, powerOf } from "../far-field.js";
import { toDirections, type Scattering } from "../scattering.js";
import { fieldAt, type Layer } from "./layer.js";
import { forEachPanel } from "./panel.js";
import { pointsPerWavelength, type SurfaceProblem } from "./problem.js";

export interface SurfaceScattering extends Scattering {
  /** As it was repaired. */
  readonly mesh: TriangleMesh;
  /**
   * Complex, at the centroid of each of its triangles: ∂u/∂n of the total field on a soft surface, u on a hard one,
   * and the three components of the current n × H on a conductor. On an open surface they are the jumps across it.
   */
  readonly surfaceValues: Float64Array;
  /** The wavelength over the longest edge. The error of the mesh is near 1% at 10, and falls as the square. */
  readonly pointsPerWavelength: number;
}

/** Summing the pattern over all directions takes about a second for this many terms. */
const AFFORDABLE_TERMS = 3e7;

/** Up to this size the directions are few, and Im F is too small beside F for the optical theorem. */
const SMALL_SIZE = 4;

/** The first vectors of strengths, one for each component of the field, give the pattern. */
function patternOf(layer: Layer, directions: Float64Array): Float64Array {
  const { sampling, representation, coefficients, wavenumber } = layer;
  const common = { dim: 3, wavenumber, sources: sampling.points };
  const strengths = representation.strengths(sampling, coefficients);
  const vectors =
    "charges" in strengths
      ? strengths.charges.slice(0, representation.components).map((charges) => ({ charges }))
      : strengths.dipoles.map((dipoles) => ({ dipoles }));
  const patterns = vectors.map((vector) => farFieldOf({ ...common, ...vector }, directions));
  return representation.pattern(patterns, directions);
}

/** ∫ |F|². No surface here absorbs, so that is also (4π/k) Im p·F(d), by the optical theorem. */
function crossSectionOf(
  layer: Layer,
  { size, eps, direction, polarization, wavenumber }: SurfaceProblem,
): number {
  const { components } = layer.representation;
  const terms = (2 * size ** 2 * components * layer.sampling.points.length) / 3;
  if (size <= SMALL_SIZE || terms <= AFFORDABLE_TERMS) {
    const rule = directionRule(3, size, eps);
    return powerOf(patternOf(layer, rule.nodes), rule);
  }
  const forward = patternOf(layer, direction).filter((_, at) => at % 2 === 1);
  return ((4 * Math.PI) / wavenumber) * (components === 1 ? forward[0] : dotAt(forward, 0, polarization, 0));
}

export function solutionOf(
  problem: SurfaceProblem,
  layer: Layer,
  solved: Pick<Scattering, "unknowns" | "iterations" | "residual">,
): SurfaceScattering {
  const { surface, wavenumber } = problem;
  const { sampling, representation, coefficients } = layer;
  const surfaceValues = new Float64Array(2 * representation.components * surface.areas.length);
  forEachPanel(sampling, (panel) => representation.surfaceValue(panel, coefficients, surfaceValues));

  function evaluateJob(given: Numbers): Job<Float64Array> {
    const targets = toCoordinates("targets", given, 3);
    return { name: "scatteredField", steps: () => fieldAt(layer, targets) };
  }

  return {
    ...solved,
    mesh: surface,
    surfaceValues,
    pointsPerWavelength: pointsPerWavelength(surface, wavenumber),
    evaluateJob,
    evaluate: (targets) => runInline(evaluateJob(targets)),
    farField: (directions) => patternOf(layer, toDirections("directions", directions, 3)),
    crossSection: () => crossSectionOf(layer, problem),
  };
}

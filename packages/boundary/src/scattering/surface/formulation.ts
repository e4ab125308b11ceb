// What a boundary condition tells the solver. The equations are tested with their own basis functions, on the nodes of
// the rule. So a product is a sum over all nodes, and a sparse correction for the triangles near each one.
import type { SumResult } from "@farfield/fmm";
import type { Surface } from "../../mesh/surface.js";
import type { Basis } from "./basis.js";
import type { Defect } from "./defect.js";
import { forEachPanel, type Panel, type Sampling } from "./panel.js";

export type SurfaceBoundary = "soft" | "hard" | "conductor";

/** All that the matrix depends on, besides the surface. */
export interface Physics {
  readonly boundary: SurfaceBoundary;
  readonly wavenumber: number;
  /** That of the longest waves on the surface: k, or π / radius for a body that is small beside the wavelength. */
  readonly longestWave: number;
}

export interface Incidence {
  readonly direction: Float64Array;
  readonly polarization: Float64Array;
  /** exp(ik d·x) at the nodes. */
  readonly wave: Float64Array;
}

/**
 * Each method does the work of one triangle, and adds to arrays that cover all of them. `coefficients` and `moments`
 * hold a complex number for each slot of the basis. A `block` is complex, with a row for each shape that is tested.
 */
export interface Equation {
  /** Shape functions on each triangle. */
  readonly shapes: number;
  /** How many vectors of charges a product sums. */
  readonly densities: number;
  basis(surface: Surface): Basis;
  /** The right-hand side. */
  excite(panel: Panel, incidence: Incidence, moments: Float64Array): void;
  /** Each density at the nodes, times their weights. */
  spread(panel: Panel, coefficients: Float64Array, charges: readonly Float64Array[]): void;
  /** The integral operators, from the fields of those charges at the nodes. Only closed surfaces have gradients. */
  test(panel: Panel, fields: readonly SumResult[], moments: Float64Array): void;
  /** What `spread` and `test` miss between two triangles that are near each other or the same, with the jump term. */
  correct(tested: Panel, source: Panel, block: Float64Array): void;
  /** The triangle's part in a differential operator that resembles the integral one. */
  approximate(panel: Panel, block: Float64Array): void;
}

/** How the solution gives the scattered field. */
export interface Representation {
  /** Complex numbers in the field at a point. */
  readonly components: number;
  /** The derivatives of the sums that `field` reads. */
  readonly derivatives: 0 | 1;
  /** The sources at the nodes, in one or several vectors. */
  strengths(sampling: Sampling, coefficients: Float64Array): Radiating;
  /** The field from the sums of those. */
  field(sums: readonly SumResult[]): Float64Array;
  /** Adds what the sums miss of one triangle's field at a target near it. */
  correctField(near: NearTarget, coefficients: Float64Array, field: Float64Array): void;
  /** The far-field pattern from those of the first `components` vectors. */
  pattern(patterns: readonly Float64Array[], directions: Float64Array): Float64Array;
  /** The density at the centroid. */
  surfaceValue(panel: Panel, coefficients: Float64Array, values: Float64Array): void;
}

export type Radiating = { readonly charges: Float64Array[] } | { readonly dipoles: Float64Array[] };

export interface NearTarget {
  readonly panel: Panel;
  /** Measured at the target. */
  readonly defect: Defect;
  readonly target: number;
}

export type Formulation = Equation & Representation;

/** The vectors of charges of a product. */
export function chargesOf(
  equation: Equation,
  sampling: Sampling,
  coefficients: Float64Array,
): Float64Array[] {
  const length = (2 * sampling.points.length) / 3;
  const charges = Array.from({ length: equation.densities }, () => new Float64Array(length));
  forEachPanel(sampling, (panel) => equation.spread(panel, coefficients, charges));
  return charges;
}

/** The shape functions are real, so one loop serves the real part (0) and the imaginary part (1) of a complex number. */
export type Part = 0 | 1;
export const PARTS: readonly Part[] = [0, 1];

/** Adds i times one part of a complex number to entry `index` of a complex array. */
export function addTimesI(to: Float64Array, index: number, part: Part, value: number): void {
  if (part === 0) to[2 * index + 1] += value;
  else to[2 * index] -= value;
}

/**
 * The single layer multiplies a wave of wavenumber ξ ≫ k on a plane by 1/2ξ. This is that factor for the short
 * waves that a triangle carries. Its constant gave the fewest iterations.
 */
export function finestResponse({ area }: Panel): number {
  return 0.3 * Math.sqrt(area);
}

import { conductorFormulation } from "./conductor.js";
import type { Formulation, Physics, SurfaceBoundary } from "./formulation.js";
import { hardFormulation } from "./hard.js";
import { softFormulation } from "./soft.js";

const formulations = { soft: softFormulation, hard: hardFormulation, conductor: conductorFormulation };

export const SURFACE_BOUNDARIES = Object.keys(formulations) as SurfaceBoundary[];

/** It has work arrays of its own, and serves one surface. */
export function formulationOf(physics: Physics): Formulation {
  return formulations[physics.boundary](physics);
}

import { scatterBySurface, sphereMesh, type SurfaceBoundary } from "@farfield/boundary";
import { timed } from "../harness/statistics.js";
import { sphereErrors, type SphereErrors } from "./sphere-series.js";

export interface SphereRequest {
  readonly boundary: SurfaceBoundary;
  /** Times the radius. */
  readonly wavenumber: number;
  /** The mesh has 20 times its square of triangles. */
  readonly divisions: number;
  readonly eps: number;
}

export interface SphereRun {
  readonly triangles: number;
  readonly pointsPerWavelength: number;
  readonly iterations: number;
  readonly seconds: number;
  readonly errors: SphereErrors;
}

export function runSphere({ boundary, wavenumber, divisions, eps }: SphereRequest): SphereRun {
  const mesh = sphereMesh({ divisions });
  const { seconds, result } = timed(() =>
    scatterBySurface({ mesh, boundary, wavenumber, direction: [0, 0, 1], eps }),
  );
  const { pointsPerWavelength, iterations } = result;
  const errors = sphereErrors(result, boundary, wavenumber);
  return { triangles: mesh.triangles.length / 3, pointsPerWavelength, iterations, seconds, errors };
}

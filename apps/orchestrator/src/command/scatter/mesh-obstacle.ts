import { scatterBySurfaceJob, type SurfaceScattering } from "@farfield/boundary";
import { pointsPerWavelength, radiusOf } from "@farfield/boundary/internal";
import type { VtkData } from "@farfield/formats/meshes";
import { rounded } from "../../words.js";
import { usageError } from "../shared/errors.js";
import { describeMesh, loadMesh } from "../shared/mesh-file.js";
import { warn } from "../shared/report.js";
import { complexAttributes, type Obstacle } from "./obstacle.js";
import type { ScatterFlags } from "./program.js";

/** With fewer of its longest edges to a wavelength, a mesh errs by several percent. */
const FEWEST_PER_WAVELENGTH = 6;

/** For each boundary: the name of its surface values, and the points that a triangle adds to an iteration's sums. */
const BOUNDARIES = {
  soft: { quantity: "normal_derivative", work: 3 },
  hard: { quantity: "total_field", work: 18 },
  conductor: { quantity: "current", work: 12 },
};

function warnIfCoarse(perWavelength: number, { refine = 0 }: ScatterFlags): void {
  if (perWavelength >= FEWEST_PER_WAVELENGTH) return;
  const more = Math.ceil(Math.log2(FEWEST_PER_WAVELENGTH / perWavelength));
  const longest = rounded(1 / perWavelength, 2);
  warn(
    `the mesh is too coarse for the wavelength: its longest edge is ${longest} wavelengths, where at most ` +
      `1/${FEWEST_PER_WAVELENGTH} is needed. Check the units of --wavenumber, or give a finer mesh or --refine ${refine + more}`,
  );
}

function surfaceDataOf(name: string, { mesh, surfaceValues }: SurfaceScattering): VtkData {
  const cellData = complexAttributes(name, surfaceValues, mesh.triangles.length / 3);
  return { vertices: mesh.vertices, triangles: mesh.triangles, cellData };
}

export async function loadMeshObstacle(
  path: string,
  flags: ScatterFlags,
): Promise<Obstacle<SurfaceScattering>> {
  const { boundary, polarization, partitions, wavenumber } = flags;
  if (flags.smooth) throw usageError(`--smooth is only for curves, and ${path} is a mesh`);
  const { surface, repairs } = await loadMesh(path, flags);
  const triangles = surface.areas.length;
  const perWavelength = pointsPerWavelength(surface, wavenumber);
  warnIfCoarse(perWavelength, flags);

  return {
    dim: 3,
    description: `${describeMesh(surface)}; ${rounded(perWavelength, 3)} longest edges to a wavelength`,
    facts: { triangles, closed: surface.closed, repairs, pointsPerWavelength: perWavelength },
    radius: radiusOf(surface),
    work: BOUNDARIES[boundary].work * triangles,
    solveJob: (wave) => scatterBySurfaceJob({ ...wave, mesh: surface, boundary, polarization, partitions }),
    surfaceData: (solved) => surfaceDataOf(BOUNDARIES[boundary].quantity, solved),
  };
}

// The charge densities as files. There is one for each conductor, with it at potential 1 and the others at 0.
import type { Capacitance } from "@farfield/boundary";
import { vectorEncoder, vectorsOfRows } from "@farfield/formats/matrices";
import { encodeVtk, isVtkPath } from "@farfield/formats/meshes";
import type { Chart } from "../../plot/render.js";
import { surfaceChart } from "../../plot/surface.js";
import { AXES } from "../../words.js";

/** What is known of each triangle, by name. Users count the conductors from 1. */
function valuesOf({ mesh, densities }: Capacitance): Record<string, Float64Array> {
  const nameOf = (conductor: number): string =>
    densities.length === 1 ? "density" : `density${conductor + 1}`;
  return {
    area: mesh.areas,
    conductor: Float64Array.from(mesh.componentOf, (conductor) => conductor + 1),
    ...Object.fromEntries(densities.map((density, conductor) => [nameOf(conductor), density])),
  };
}

/** The bytes of a VTK surface, or of a table with a row for each triangle, as `path` says. */
export function encodeDensities(path: string, result: Capacitance): Iterable<Uint8Array> {
  const { vertices, triangles, centroids } = result.mesh;
  const values = valuesOf(result);
  if (isVtkPath(path)) return encodeVtk({ vertices, triangles, cellData: values });
  const columns = [...vectorsOfRows(centroids, 3).columns, ...Object.values(values)];
  return vectorEncoder(path, [...AXES, ...Object.keys(values)])({ complex: false, columns });
}

export function densityChart({ mesh, densities }: Capacitance): Chart {
  const state =
    densities.length === 1 ? "at potential 1" : "with conductor 1 at potential 1, and the rest at 0";
  return surfaceChart(mesh, densities[0], { title: `Charge density ${state}`, legend: "density" });
}

// The charge densities as files. There is one for each conductor, with it at potential 1 and the others at 0.
import { extname } from "node:path";
import type { Capacitance } from "@farfield/boundary";
import { invalidArgument } from "@farfield/core/internal";
import { encodeVtk, isVtkPath } from "@farfield/formats/meshes";
import type { Chart } from "../../plot/render.js";
import { surfaceChart } from "../../plot/surface.js";
import type { Interruption } from "../shared/interruption.js";
import { Output } from "../shared/output.js";
import { Staging } from "../shared/outputs.js";

const EXTENSIONS = [".vtk", ".csv", ".tsv", ".txt", ".npy"];

export function checkDensityPath(path: string): void {
  if (EXTENSIONS.includes(extname(path.toLowerCase().replace(/\.gz$/, "")))) return;
  throw invalidArgument(
    "--output",
    path,
    `a name that ends in one of ${EXTENSIONS.join(", ")}, or those and .gz`,
  );
}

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

async function writeSurface(path: string, result: Capacitance, interruption: Interruption): Promise<void> {
  const { vertices, triangles } = result.mesh;
  const staging = new Staging(interruption);
  try {
    await staging.write(path, encodeVtk({ vertices, triangles, cellData: valuesOf(result) }));
    await staging.commit();
  } finally {
    staging.abort();
  }
}

async function writeTable(path: string, result: Capacitance, interruption: Interruption): Promise<void> {
  const { centroids, areas } = result.mesh;
  const values = valuesOf(result);
  const columns = ["x", "y", "z", ...Object.keys(values)];
  const table = new Float64Array(areas.length * columns.length);
  centroids.forEach((x, k) => (table[Math.floor(k / 3) * columns.length + (k % 3)] = x));
  Object.values(values).forEach((column, c) =>
    column.forEach((value, t) => (table[t * columns.length + 3 + c] = value)),
  );
  const output = new Output(path, { columns, rows: areas.length }, interruption);
  try {
    output.write(table);
    await output.commit();
  } finally {
    output.abort();
  }
}

export function writeDensities(path: string, result: Capacitance, interruption: Interruption): Promise<void> {
  return (isVtkPath(path) ? writeSurface : writeTable)(path, result, interruption);
}

export function densityChart({ mesh, densities }: Capacitance): Chart {
  const state =
    densities.length === 1 ? "at potential 1" : "with conductor 1 at potential 1, and the rest at 0";
  return surfaceChart(mesh, densities[0], { title: `Charge density ${state}`, legend: "density" });
}

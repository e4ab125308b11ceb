import { FarfieldError } from "@farfield/core";
import { gridExample, type GridExample } from "@farfield/factorization";
import { matrixEncoder, memoryBytes, vectorEncoder, vectorsOfRows } from "@farfield/formats/matrices";
import type { GenerateFlags } from "./particles.js";
import type { Interruption } from "../shared/interruption.js";
import { counted, describeBytes, report, secondsSinceStart } from "../shared/report.js";
import { checkOutputs, Staging } from "../shared/outputs.js";

export interface GenerateMatrixFlags extends GenerateFlags {
  readonly coordinates?: string;
}

/** The matrix, its coefficients and its coordinates, and a copy of the values while they are written. */
const BYTES_PER_UNKNOWN = 250;

function checkFits(side: number, unknowns: number): void {
  const needed = BYTES_PER_UNKNOWN * unknowns;
  if (needed <= memoryBytes()) return;
  const found = `-n is the side of the grid, and ${side} gives ${counted(unknowns, "unknown")}`;
  const memory = `about ${describeBytes(needed)} of memory; there are ${describeBytes(memoryBytes())}`;
  throw new FarfieldError("TOO_LARGE", `${found}, which need ${memory}`);
}

export async function runGenerateMatrix(
  kind: GridExample,
  options: GenerateMatrixFlags,
  interruption: Interruption,
): Promise<void> {
  const dim = kind.endsWith("2d") ? 2 : 3;
  const { output, seed, count: side = dim === 2 ? 255 : 31 } = options;
  const encodeMatrix = matrixEncoder(output);
  const { coordinates = output.replace(/\.\w+(\.gz)?$/i, ".coordinates.npy") } = options;
  const encodeCoordinates = vectorEncoder(coordinates, ["x", "y", "z"].slice(0, dim));
  checkOutputs({ "--output": output, "--coordinates": coordinates }, []);
  checkFits(side, side ** dim);

  const start = secondsSinceStart();
  const problem = gridExample(kind, side, { seed });
  const compute = secondsSinceStart() - start;

  const staging = new Staging(interruption);
  try {
    await staging.write(output, encodeMatrix(problem.matrix, "symmetric"));
    await staging.write(coordinates, encodeCoordinates(vectorsOfRows(problem.coordinates, dim)));
    await staging.commit();
  } finally {
    staging.abort();
  }

  const size = problem.matrix.rows;
  const entries = problem.matrix.rowIndices.length;
  report(
    options,
    {
      kind,
      side,
      size,
      entries,
      seed,
      output,
      coordinates,
      seconds: { total: secondsSinceStart(), compute },
    },
    {
      Generated: `${kind}, side ${side}: ${counted(size, "unknown")}, ${counted(entries, "entry", "entries")}`,
      Matrix: output,
      Coordinates: coordinates,
    },
  );
}

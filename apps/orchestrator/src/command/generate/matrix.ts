import { FarfieldError } from "@farfield/core";
import { gridExample, type GridExample } from "@farfield/factorization";
import { matrixEncoder, memoryBytes, vectorEncoder, vectorsOfRows } from "@farfield/formats/matrices";
import { AXES, counted, describeBytes } from "../../words.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { report } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import type { GenerateFlags } from "./program.js";

/** The matrix, its coefficients and its coordinates, and a copy of the values while they are written. */
const BYTES_PER_UNKNOWN = 250;

function checkFits(side: number, unknowns: number): void {
  const needed = BYTES_PER_UNKNOWN * unknowns;
  if (needed <= memoryBytes()) return;
  const found = `-n is the side of the grid, and ${side} gives ${counted(unknowns, "unknown")}`;
  const memory = `about ${describeBytes(needed)} of memory; there are ${describeBytes(memoryBytes())}`;
  throw new FarfieldError("TOO_LARGE", `${found}, which need ${memory}`);
}

export async function generateMatrix(
  kind: GridExample,
  flags: GenerateFlags,
  interruption: Interruption,
): Promise<void> {
  const dim = kind.endsWith("2d") ? 2 : 3;
  const { output, seed, count: side = dim === 2 ? 255 : 31 } = flags;
  const encodeMatrix = matrixEncoder(output);
  const { coordinates = output.replace(/\.\w+(\.gz)?$/i, ".coordinates.npy") } = flags;
  const encodeCoordinates = vectorEncoder(coordinates, AXES.slice(0, dim));
  checkOutputs({ output, coordinates });
  checkFits(side, side ** dim);

  const start = secondsSinceStart();
  const problem = gridExample(kind, side, { seed });
  const compute = secondsSinceStart() - start;

  await writeOutputs(interruption, async (staging) => {
    await staging.write(output, encodeMatrix(problem.matrix, "symmetric"));
    await staging.write(coordinates, encodeCoordinates(vectorsOfRows(problem.coordinates, dim)));
  });

  const size = problem.matrix.rows;
  const entries = problem.matrix.rowIndices.length;
  const seconds = { total: secondsSinceStart(), compute };
  report(
    flags,
    { kind, side, size, entries, seed, output, coordinates, seconds },
    {
      Generated: `${kind}, side ${side}: ${counted(size, "unknown")}, ${counted(entries, "entry", "entries")}`,
      Matrix: output,
      Coordinates: coordinates,
    },
  );
}

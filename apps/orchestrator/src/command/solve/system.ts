// Reads what `solve` is given.
import { FarfieldError } from "@farfield/core";
import { loadFactorAsync, type Factor } from "@farfield/factorization";
import { isSavedFactor } from "@farfield/factorization/internal";
import {
  openInput,
  readMatrix,
  readVectors,
  rowsBetween,
  type Input,
  type MatrixShape,
  type Vectors,
} from "@farfield/formats/matrices";
import { invalidFile } from "@farfield/formats/text";
import { sparseMultiply, sparseNorm, type SparseMatrix } from "@farfield/linalg";
import { fromCheckedTriplets, maxNorm, toComplexVector } from "@farfield/linalg/internal";
import { counted } from "../../words.js";
import { blamingFile } from "../shared/errors.js";
import { warn } from "../shared/report.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import type { SolveFlags } from "./program.js";

export interface System {
  readonly matrix: SparseMatrix;
  /** If the file held a factor in place of the matrix. */
  readonly saved?: Factor;
  /** Complex if the matrix is, and perhaps also if it is not. */
  readonly rightSides: Vectors;
  /** Row by row. */
  readonly coordinates?: Float64Array;
}

function checkSolvable(path: string, { rows, columns, pattern }: MatrixShape): void {
  if (pattern)
    throw invalidFile(
      path,
      "holds only a pattern, with no values; expected a real, integer or complex matrix",
    );
  if (rows === columns) return;
  const advice = columns === 1 ? "A right-hand side goes after --rhs" : "Least squares is not supported";
  throw invalidFile(
    path,
    `holds a rectangular matrix, ${rows} × ${columns}; expected a square one. ${advice}`,
  );
}

async function readSparse(input: Input): Promise<SparseMatrix> {
  const entries = await readMatrix(input, (shape) => checkSolvable(input.path, shape));
  const count = entries.rowIndices.length;
  // A file of a few bytes can claim a billion empty rows, and need not be given the memory for them.
  if (2 * count < entries.rows) {
    const found = `it has ${counted(entries.rows, "row")} and only ${counted(count, "entry", "entries")}`;
    throw new FarfieldError("SINGULAR_MATRIX", `the matrix is singular: ${found}`);
  }
  return blamingFile(input.path, () => fromCheckedTriplets(entries, entries.symmetry, 1));
}

async function readOperator(path: string): Promise<Pick<System, "matrix" | "saved">> {
  const input = await openInput(path);
  try {
    if (!isSavedFactor(input.head)) return { matrix: await readSparse(input) };
    const saved = await blamingFile(path, () => loadFactorAsync(input.all));
    if (saved.method !== "skeletonization") return { matrix: saved.matrix, saved };
    throw invalidFile(
      path,
      "holds the factor of a dense matrix, which only loadFactor opens; expected a sparse one",
    );
  } finally {
    input.close();
  }
}

/** Whether each entry of b = A·1 is only the rounding error of its sum. */
function cancels(matrix: SparseMatrix, ones: Float64Array, b: Float64Array, transpose?: boolean): boolean {
  const ROUNDING = 2 * Number.EPSILON;
  // This spares nearly every matrix the copy of its values.
  if (maxNorm(b) > ROUNDING * sparseNorm(matrix, transpose ? "one" : "infinity")) return false;
  const sizes = sparseMultiply({ ...matrix, values: matrix.values.map(Math.abs) }, ones, { transpose });
  return b.length > 0 && b.every((sum, i) => Math.abs(sum) <= ROUNDING * sizes[i]);
}

/** b = A·1, so that the solution is known. */
function sumsOfRows(matrix: SparseMatrix, transpose: boolean | undefined): Vectors {
  const realOnes = new Float64Array(matrix.rows).fill(1);
  const ones = matrix.complex ? toComplexVector(realOnes) : realOnes;
  const b = sparseMultiply(matrix, ones, { transpose });
  if (!(maxNorm(b) < Infinity)) {
    throw new FarfieldError("TOO_LARGE", "the default right-hand side A·1 overflows; give one with --rhs");
  }
  // A compressed factor can miss this, and x = 0 would then pass for the solution.
  if (cancels(matrix, ones, b, transpose)) {
    const lines = transpose ? "columns" : "rows";
    throw new FarfieldError(
      "SINGULAR_MATRIX",
      `the matrix is singular: each of its ${lines} adds up to zero`,
    );
  }
  return { complex: matrix.complex, columns: [b] };
}

async function readRightSides(path: string, { rows, complex }: SparseMatrix): Promise<Vectors> {
  const { notes, ...vectors } = await readVectors(path, { length: rows, complexLikely: complex });
  notes.forEach(warn);
  return complex && !vectors.complex ? { complex, columns: vectors.columns.map(toComplexVector) } : vectors;
}

async function readCoordinates(path: string, size: number): Promise<Float64Array> {
  const { notes, ...axes } = await readVectors(path, { length: size });
  notes.forEach(warn);
  if (!axes.complex && axes.columns.length <= 3) return rowsBetween(axes, 0, size);
  const found = axes.complex ? "complex numbers" : counted(axes.columns.length, "column");
  throw invalidFile(path, `has ${found}; expected 1, 2 or 3 real coordinates for each unknown`);
}

export async function readSystem(path: string, flags: SolveFlags): Promise<System> {
  const { matrix, saved } = await readOperator(path);
  warnOfIdleFlags(flags, saved?.method);
  const { rhs, transpose } = flags;
  const rightSides = rhs === undefined ? sumsOfRows(matrix, transpose) : await readRightSides(rhs, matrix);
  if (saved || flags.coordinates === undefined) return { matrix, saved, rightSides };
  return { matrix, rightSides, coordinates: await readCoordinates(flags.coordinates, matrix.rows) };
}

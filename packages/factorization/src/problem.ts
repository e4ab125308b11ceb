// The checks that all methods share.
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkChoice, checkFinite, checkInteger, invalidArgument, toFloat64 } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { adviseHugePages, checkSparse, equalsTranspose } from "@farfield/linalg/internal";
import type { Algebra } from "./factor/algebra.js";
import type { Problem } from "./factor/method.js";
import type { AnalyzeOptions } from "./options.js";
import type { Coordinates } from "./ordering/planes.js";

export const PROBLEM_KEYS = ["kind", "coordinates", "dim", "partitions"];
const MOST_PARTITIONS = 4096;

function checkCoordinates(
  size: number,
  numbers: Numbers | undefined,
  dim: number | undefined,
): Coordinates | undefined {
  if (dim !== undefined) checkInteger("dim", dim, 1, 3);
  if (numbers === undefined) return undefined;
  const points = toFloat64("coordinates", numbers);
  const dimension = (dim === undefined ? [1, 2, 3] : [dim]).find((d) => d * size === points.length);
  if (dimension === undefined) {
    const expected = `${dim ?? "1, 2 or 3"} for each of the ${size} unknowns`;
    throw invalidArgument("the length of coordinates", points.length, expected);
  }
  checkFinite("coordinates", points);
  return { dimension, points: new Float64Array(points) };
}

export function checkKind(kind: unknown = "auto"): Problem["kind"] {
  return checkChoice<Problem["kind"]>("kind", kind, ["auto", "cholesky", "ldl", "lu"]);
}

function algebraOf(matrix: SparseMatrix, kind: Problem["kind"]): Algebra {
  const { complex } = matrix;
  if (kind === "lu") return { complex, symmetry: "general" };
  if (equalsTranspose(matrix, true)) return { complex, symmetry: complex ? "hermitian" : "symmetric" };
  if (complex && kind !== "cholesky" && equalsTranspose(matrix, false))
    return { complex, symmetry: "symmetric" };
  if (kind === "auto") return { complex, symmetry: "general" };
  const wanted = !complex ? "symmetric" : kind === "ldl" ? "symmetric or Hermitian" : "Hermitian";
  const advice = "if only one triangle was given, declare its `symmetry` when building the matrix";
  throw new FarfieldError(
    "INVALID_ARGUMENT",
    `kind is "${kind}", but the matrix is not exactly ${wanted}; ${advice}`,
  );
}

function copyOf<Items extends Int32Array | Float64Array>(items: Items): Items {
  const copy = new (items.constructor as new (length: number) => Items)(items.length);
  adviseHugePages(copy).set(items);
  return copy;
}

/**
 * What is made of a problem outlives the call, and the caller is free to reuse its arrays, so the problem has copies.
 * An analysis keeps no values, and only borrows them.
 */
export function checkProblem(
  given: SparseMatrix,
  options: AnalyzeOptions,
  { borrowsValues = false } = {},
): Problem {
  const { rows, columns, complex, columnStarts, rowIndices, values } = checkSparse("matrix", given);
  if (rows !== columns) {
    throw new FarfieldError("INVALID_ARGUMENT", `matrix is ${rows} × ${columns}; expected a square one`);
  }
  const { partitions } = options;
  const kind = checkKind(options.kind);
  if (partitions !== undefined) checkInteger("partitions", partitions, 1, MOST_PARTITIONS);
  const coordinates = checkCoordinates(rows, options.coordinates, options.dim);
  const pattern = { columnStarts: copyOf(columnStarts), rowIndices: copyOf(rowIndices) };
  const matrix = { rows, columns, complex, ...pattern, values: borrowsValues ? values : copyOf(values) };
  return { matrix, algebra: algebraOf(matrix, kind), kind, coordinates, partitions };
}

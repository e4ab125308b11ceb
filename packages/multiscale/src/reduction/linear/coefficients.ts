/**
 * A caller's coefficients of ((I + B) x + q)' = A x + p, as a cell: the m × (m + 1) matrix g = [I + B, q] and then
 * f = [A, p], both row by row. They act on x with a 1 appended. A complex system becomes a real one of twice the size,
 * in which a + ib is the block [[a, -b], [b, a]], so that its vectors are the interleaved ones.
 */
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkFlag, invalidArgument } from "@farfield/core/internal";
import type { DenseMatrix, DenseMatrixInput } from "@farfield/linalg";
import { zeroMatrix } from "../../algebra/dense.js";

/** A constant, or a function of time. */
export type Coefficient<Value> = Value | ((t: number) => Value);
/** A number, the rows of a matrix, or all its entries row by row. */
export type MatrixValue = number | Numbers | DenseMatrixInput;

export interface LinearSystem {
  readonly A: Coefficient<MatrixValue>;
  readonly B?: Coefficient<MatrixValue>;
  readonly p?: Coefficient<number | Numbers>;
  readonly q?: Coefficient<number | Numbers>;
  /** Each entry of the coefficients and the solution is a real and an imaginary part. The default is false. */
  readonly complex?: boolean;
}

/** The constant coefficients of one cell. */
export interface CellCoefficients {
  readonly A: DenseMatrix;
  readonly B: DenseMatrix;
  readonly p: Float64Array;
  readonly q: Float64Array;
}

export interface CoefficientReader {
  /** The real unknowns. */
  readonly m: number;
  readonly complex: boolean;
  readonly isConstant: boolean;
  /** Adds `weight` times the coefficients at t to a cell. */
  readonly add: (cell: Float64Array, t: number, weight: number) => void;
}

const NAMES = ["A", "B", "p", "q"] as const;

/** A sparse matrix has the same keys, and one with no zeros would pass for its transpose. */
function isDenseSquare(value: unknown): value is DenseMatrix {
  if (typeof value !== "object" || value === null || "columnStarts" in value) return false;
  const { rows, columns, values } = value as Partial<DenseMatrix>;
  return values !== undefined && rows === columns;
}

function rowsOf(value: unknown): ArrayLike<ArrayLike<unknown>> {
  if (Array.isArray(value)) return typeof value[0] === "object" ? (value as unknown[][]) : [value];
  if (ArrayBuffer.isView(value)) return [value as Float64Array];
  return isDenseSquare(value) ? rowsOf(value.values) : [[value]];
}

/** Copies a value's numbers, if they fill `entries` exactly, are finite, and come flat or in `rowCount` equal rows. */
function readInto(entries: Float64Array, value: unknown, rowCount: number): boolean {
  const rows = rowsOf(value);
  if (rows.length !== 1 && rows.length !== rowCount) return false;
  const length = entries.length / rows.length;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row?.length !== length) return false;
    for (let j = 0; j < length; j++) {
      if (!Number.isFinite(row[j])) return false;
      entries[i * length + j] = row[j] as number;
    }
  }
  return true;
}

function malformed(name: string, value: unknown, shape: string): FarfieldError {
  const entries = Array.from(rowsOf(value)).flatMap((row) => Array.from(row ?? [row]));
  const bad = entries.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0)
    return invalidArgument(entries.length > 1 ? `entry ${bad} of ${name}` : name, entries[bad], shape);
  const found = `${entries.length} numbers in ${rowsOf(value).length} rows`;
  return new FarfieldError("INVALID_ARGUMENT", `${name} has ${found}; expected ${shape}`);
}

function valueAt(coefficient: Coefficient<MatrixValue>, t: number): unknown {
  return typeof coefficient === "function" ? coefficient(t) : coefficient;
}

/** Adds a matrix of n × n entries, real or complex, to rows that lie `stride` apart. */
function addMatrix(
  cell: Float64Array,
  at: number,
  stride: number,
  entries: Float64Array,
  weight: number,
): void {
  const m = stride - 1;
  if (entries.length === m * m) {
    for (let i = 0; i < m; i++)
      for (let j = 0; j < m; j++) cell[at + i * stride + j] += weight * entries[i * m + j];
    return;
  }
  for (let i = 0; i < m; i += 2) {
    for (let j = 0; j < m; j += 2) {
      const [real, imaginary] = [weight * entries[(i * m) / 2 + j], weight * entries[(i * m) / 2 + j + 1]];
      const corner = at + i * stride + j;
      cell[corner] += real;
      cell[corner + 1] -= imaginary;
      cell[corner + stride] += imaginary;
      cell[corner + stride + 1] += real;
    }
  }
}

/** The size of the system is that of A at the time `first`. */
export function readCoefficients(system: LinearSystem, first: number): CoefficientReader {
  const sample = valueAt(system.A, first);
  const isMarked = (sample as Partial<DenseMatrix> | undefined)?.complex ?? false;
  const complex = checkFlag("complex", system.complex ?? isMarked);
  const count = Array.from(rowsOf(sample)).reduce((sum, row) => sum + (row?.length ?? 0), 0);
  const n = Math.sqrt(complex ? count / 2 : count);
  const kind = complex ? "finite complex" : "finite real";
  if (sample === undefined || !(Number.isInteger(n) && n > 0))
    throw malformed("A", sample, `a dense, ${kind} square matrix`);
  const m = complex ? 2 * n : n;
  const stride = m + 1;
  const [matrix, vector] = [new Float64Array(count), new Float64Array(m)];

  const given = NAMES.flatMap((name) => {
    const coefficient = system[name];
    if (coefficient === undefined) return [];
    const isMatrix = name === "A" || name === "B";
    return [{ name, coefficient, isMatrix, at: name === "A" || name === "p" ? m * stride : 0 }];
  });

  function add(cell: Float64Array, t: number, weight: number): void {
    for (let i = 0; i < m; i++) cell[i * stride + i] += weight;
    for (const { name, coefficient, isMatrix, at } of given) {
      const value = valueAt(coefficient, t);
      if (!readInto(isMatrix ? matrix : vector, value, n)) {
        const shape = isMatrix ? `a dense, ${kind} ${n} × ${n} matrix` : `a ${kind} vector of length ${n}`;
        throw malformed(typeof coefficient === "function" ? `${name}(${t})` : name, value, shape);
      }
      if (isMatrix) addMatrix(cell, at, stride, matrix, weight);
      else for (let i = 0; i < m; i++) cell[at + i * stride + m] += weight * vector[i];
    }
  }

  return { m, complex, add, isConstant: given.every(({ coefficient }) => typeof coefficient !== "function") };
}

/** The m × m matrix with these real entries, as the caller sees it. */
export function toCallerMatrix(
  { m, complex }: CoefficientReader,
  entry: (i: number, j: number) => number,
): DenseMatrix {
  const n = complex ? m / 2 : m;
  const matrix = zeroMatrix(n, n, complex);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < m; j++) {
      matrix.values[i * m + j] = complex ? entry(2 * i + (j % 2), j - (j % 2)) : entry(i, j);
    }
  }
  return matrix;
}

export function toCellCoefficients(reader: CoefficientReader, cell: Float64Array): CellCoefficients {
  const { m } = reader;
  const g = (i: number, j: number): number => cell[i * (m + 1) + j];
  const f = (i: number, j: number): number => g(m + i, j);
  return {
    A: toCallerMatrix(reader, f),
    B: toCallerMatrix(reader, (i, j) => g(i, j) - (i === j ? 1 : 0)),
    p: new Float64Array(m).map((_, i) => f(i, m)),
    q: new Float64Array(m).map((_, i) => g(i, m)),
  };
}

// The public products and solves. They check their arguments, and never modify them.
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkChoice, checkFlag, checkOptions, invalidArgument } from "@farfield/core/internal";
import { maxNorm } from "../vectors.js";
import { product } from "./loops.js";
import { fromDense, toDense, type DenseMatrix, type DenseMatrixInput } from "./matrix.js";
import { magnitude } from "./norm.js";
import { divideTriangular } from "./triangular.js";
import { realAt, setEntry, widthOf, zeros, type Dense } from "./view.js";

/** A vector, which is complex if the matrix that acts on it is, or a matrix whose columns are vectors. */
export type DenseOperand = Numbers | DenseMatrixInput;
/** A vector for a vector, and a matrix for a matrix. */
export type DenseResult<Operand extends DenseOperand> = Operand extends Numbers ? Float64Array : DenseMatrix;

export function toSquare(name: string, input: DenseMatrixInput): Dense {
  const a = toDense(name, input);
  if (a.rows === a.columns) return a;
  throw new FarfieldError(
    "INVALID_ARGUMENT",
    `${name} is ${a.rows} × ${a.columns}; expected a square matrix`,
  );
}

export function toComplex(a: Dense): Dense {
  if (a.complex) return a;
  const copy = zeros(a.rows, a.columns, true);
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) setEntry(copy, i, j, realAt(a, i, j), 0);
  }
  return copy;
}

function isVector(b: DenseOperand): b is Numbers {
  return ArrayBuffer.isView(b) || (Array.isArray(b) && typeof b[0] !== "object");
}

/** Lets `act` work on a checked copy of `b`. If either that or `a` is complex, it sees both so. */
export function actOn<Operand extends DenseOperand>(
  a: Dense,
  b: Operand,
  act: (a: Dense, b: Dense) => Dense,
): DenseResult<Operand> {
  const length = widthOf(a) * a.columns;
  if (isVector(b) && b.length !== length) {
    throw invalidArgument(
      "the length of b",
      b.length,
      `${length}, for ${a.columns} ${a.complex ? "complex " : ""}columns`,
    );
  }
  const copy = toDense("b", isVector(b) ? { rows: a.columns, columns: 1, values: b, complex: a.complex } : b);
  if (copy.rows !== a.columns) throw invalidArgument("the number of rows of b", copy.rows, `${a.columns}`);
  const result = fromDense(a.complex || copy.complex ? act(toComplex(a), toComplex(copy)) : act(a, copy));
  if (!Number.isFinite(maxNorm(result.values))) {
    throw new FarfieldError("TOO_LARGE", "the result overflows; scale b down");
  }
  return (isVector(b) ? result.values : result) as DenseResult<Operand>;
}

/** A b, for a vector or a matrix b. */
export function multiply<Operand extends DenseOperand>(
  a: DenseMatrixInput,
  b: Operand,
): DenseResult<Operand> {
  return actOn(toDense("a", a), b, (left, right) => {
    const c = zeros(left.rows, right.columns, left.complex);
    product(c, left, right);
    return c;
  });
}

export interface TriangularOptions {
  /** The part of the matrix that is used. */
  readonly triangle: "lower" | "upper";
  /** Take the diagonal to be all ones. */
  readonly unit?: boolean;
  readonly transpose?: boolean;
  /** With `transpose` too, the system is Tᴴ x = b. */
  readonly conjugate?: boolean;
}

/** Solves T x = b, for a vector or a matrix b. Throws `SINGULAR_MATRIX` if the diagonal has a zero. */
export function solveTriangular<Operand extends DenseOperand>(
  t: DenseMatrixInput,
  b: Operand,
  options: TriangularOptions,
): DenseResult<Operand> {
  checkOptions("options", options, ["triangle", "unit", "transpose", "conjugate"]);
  const triangle = checkChoice("triangle", options.triangle, ["lower", "upper"] as const);
  const [unit, transpose, conjugate] = (["unit", "transpose", "conjugate"] as const).map((name) =>
    checkFlag(name, options[name]),
  );
  const form = transpose ? (conjugate ? "adjoint" : "transpose") : conjugate ? "conjugate" : "plain";
  const square = toSquare("t", t);
  for (let j = 0; j < square.rows && !unit; j++) {
    if (magnitude(square, j, j) > 0) continue;
    throw new FarfieldError("SINGULAR_MATRIX", `t is singular: its entry (${j}, ${j}) is 0`);
  }
  return actOn(square, b, (matrix, x) => {
    divideTriangular(matrix, x, { triangle, form, unit });
    return x;
  });
}

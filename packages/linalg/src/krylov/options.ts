import type { Numbers } from "@farfield/core";
import {
  checkFinite,
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
} from "@farfield/core/internal";
import { checkSparse, type SparseMatrix } from "../sparse/matrix.js";
import { multiplyInto, toVector } from "../sparse/multiply.js";
import type { IterationReport, ProductRequest, SolverSettings } from "./iteration.js";

/** A matrix, or a function that returns its product with x. It must not modify x, or keep it. */
export type LinearOperator<Product = Numbers> = SparseMatrix | ((x: Float64Array) => Product);

export interface IterativeOptions<Product = Numbers> {
  /** The relative l2 residual to reach. The default is 1e-10. */
  readonly tolerance?: number;
  /** The default is ten for each unknown, and at least 1,000. */
  readonly maxIterations?: number;
  /** Applies an approximate inverse of the operator. */
  readonly preconditioner?: LinearOperator<Product>;
  /** Where to start. The default is zero. */
  readonly guess?: Numbers;
  /** Vectors are complex. They always are for a complex matrix. */
  readonly complex?: boolean;
  /** Return the last iterate, with `converged` false, where a failure to converge would be thrown. */
  readonly partial?: boolean;
  readonly onIteration?: (report: IterationReport) => void;
}

export interface GmresOptions<Product = Numbers> extends IterativeOptions<Product> {
  /** Iterations between restarts. Each keeps a vector, or two with a preconditioner. The default is 50. */
  readonly restart?: number;
}

export interface CheckedSystem<Product> {
  readonly b: Float64Array;
  readonly settings: SolverSettings;
  readonly answer: (request: ProductRequest) => Product | Float64Array;
}

const KEYS = ["tolerance", "maxIterations", "preconditioner", "guess", "complex", "partial", "onIteration"];

function checkOperator<Product>(name: string, operator: LinearOperator<Product>): SparseMatrix | undefined {
  if (typeof operator === "function") return undefined;
  if (typeof operator !== "object" || operator === null || !("columnStarts" in operator)) {
    throw invalidArgument(name, operator, "a sparse matrix, or a function from a vector to its product");
  }
  const { rows, columns } = checkSparse(name, operator);
  if (rows !== columns) throw invalidArgument(`${name}.columns`, columns, `${rows}, for a square matrix`);
  return operator;
}

function toFunction<Product>(
  operator: LinearOperator<Product>,
  b: Float64Array,
  complex: boolean,
): (x: Float64Array) => Product | Float64Array {
  if (typeof operator === "function") return operator;
  const product = new Float64Array(toVector("b", b, operator.rows, complex).length);
  return (x) => {
    multiplyInto(operator, x, product, { complex });
    return product;
  };
}

function checkSettings(options: GmresOptions<unknown>, b: Float64Array, complex: boolean): SolverSettings {
  const { tolerance = 1e-10, onIteration } = options;
  const partial = checkFlag("partial", options.partial);
  if (typeof tolerance !== "number" || !(tolerance > 0 && tolerance < 1)) {
    throw invalidArgument("tolerance", tolerance, "a number above 0 and below 1");
  }
  if (complex && b.length % 2 !== 0) {
    throw invalidArgument("the length of b", b.length, "a real and an imaginary part for each entry");
  }
  if (onIteration !== undefined) checkFunction("onIteration", onIteration);
  const size = complex ? b.length / 2 : b.length;
  const guess = options.guess === undefined ? undefined : toVector("guess", options.guess, size, complex);
  if (guess) checkFinite("guess", guess);
  const maxIterations = checkInteger("maxIterations", options.maxIterations ?? Math.max(1000, 10 * size), 0);
  const restart = options.restart === undefined ? undefined : checkInteger("restart", options.restart, 1);
  const preconditioned = options.preconditioner !== undefined;
  return { tolerance, maxIterations, complex, preconditioned, partial, guess, restart, onIteration };
}

/** `ownKeys` are the options that this solver takes beside the common ones. */
export function checkSystem<Product>(
  operator: LinearOperator<Product>,
  rhs: Numbers,
  options: GmresOptions<Product>,
  ownKeys: readonly string[],
): CheckedSystem<Product> {
  checkOptions("options", options, [...KEYS, ...ownKeys]);
  const { preconditioner = (x): Float64Array => x } = options as GmresOptions<Product | Float64Array>;
  const matrices = [checkOperator("operator", operator), checkOperator("preconditioner", preconditioner)];
  const asked = checkFlag("complex", options.complex);
  const complex = asked || matrices.some((matrix) => matrix?.complex);
  const b = toFloat64("b", rhs);
  const products = {
    operator: toFunction(operator, b, complex),
    preconditioner: toFunction(preconditioner, b, complex),
  };
  return {
    b,
    settings: checkSettings(options, b, complex),
    answer: ({ kind, vector }) => products[kind](vector),
  };
}

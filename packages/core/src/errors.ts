/** The stable codes of {@link FarfieldError}. */
export type ErrorCode =
  /** An argument or option is wrong. */
  | "INVALID_ARGUMENT"
  /** A file is missing, malformed or ambiguous. */
  | "INVALID_FILE"
  /** An input is past a stated limit on size. */
  | "TOO_LARGE"
  /** The accuracy asked for cannot be met. */
  | "UNREACHABLE_TOLERANCE"
  /** An iteration stopped short of its tolerance. */
  | "NOT_CONVERGED"
  /** An iterative solver cannot go on: its operator is singular or does not suit it, or returned NaN. */
  | "BREAKDOWN"
  /** A matrix has no inverse, exactly or to working precision. */
  | "SINGULAR_MATRIX"
  /** A Cholesky factorization was asked of a matrix that has none. */
  | "NOT_POSITIVE_DEFINITE"
  /** A system of functions has no Gaussian rule that could be found. */
  | "NO_RULE"
  /** An output could not be written. */
  | "WRITE_FAILED"
  /** The run was cancelled. */
  | "CANCELLED"
  /** A pool or plan was used after `close`. */
  | "CLOSED"
  /** A task threw, or its worker died. */
  | "TASK_FAILED"
  /** A thread was not started with the module that a run names. A cluster's worker declines the run instead. */
  | "MISSING_MODULE"
  /** Redis, the store or the workers cannot be reached or cannot go on. */
  | "CLUSTER_UNAVAILABLE"
  /** Stored or recomputed data does not match its checksum. */
  | "CORRUPT_DATA";

/** The one error class. Branch on `code`; the message says what was found and what was expected. */
export class FarfieldError extends Error {
  override readonly name = "FarfieldError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

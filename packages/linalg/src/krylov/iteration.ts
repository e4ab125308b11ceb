import { FarfieldError } from "@farfield/core";
import { checkFinite, invalidArgument } from "@farfield/core/internal";
import { addScaled, combine, divideInto, firstNotFinite, norm2 } from "../vectors.js";

/**
 * A solver asks for A·vector or M⁻¹·vector. It never modifies the answer, and is done with it before it asks
 * again. It may overwrite `vector` once it has the answer.
 */
export interface ProductRequest {
  readonly kind: "operator" | "preconditioner";
  readonly vector: Float64Array;
}

/** A solver as a generator, so that the same code serves local and remote operators. */
export type SolverSteps<Result> = Generator<ProductRequest, Result, Float64Array>;

export interface IterationReport {
  readonly iteration: number;
  readonly residual: number;
}

/** The checked options of a solver. */
export interface SolverSettings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly complex: boolean;
  readonly preconditioned: boolean;
  readonly partial?: boolean;
  readonly guess?: Float64Array;
  /** For GMRES. */
  readonly restart?: number;
  readonly onIteration?: (report: IterationReport) => void;
}

export interface IterativeSolution {
  readonly x: Float64Array;
  readonly iterations: number;
  /** False only with the option `partial`. */
  readonly converged: boolean;
  /** ‖b − Ax‖ / ‖b‖ in l2, as the method's recurrence has it. */
  readonly residual: number;
  /** The same from a last product with x. Rounding may hold it above the tolerance. */
  readonly trueResidual: number;
  /** `residual` at the start and after each iteration. */
  readonly history: Float64Array;
}

/** What the methods share: checked products, the record of residuals, and the rule for stopping. */
export class Iteration {
  readonly history: number[] = [];

  constructor(
    private readonly name: string,
    readonly settings: SolverSettings,
  ) {}

  get count(): number {
    return Math.max(this.history.length - 1, 0);
  }

  get residual(): number {
    return this.history[this.count];
  }

  get converged(): boolean {
    return this.residual <= this.settings.tolerance;
  }

  get finished(): boolean {
    return this.converged || this.count >= this.settings.maxIterations;
  }

  *multiply(vector: Float64Array): SolverSteps<Float64Array> {
    return yield* this.ask({ kind: "operator", vector });
  }

  *precondition(vector: Float64Array): SolverSteps<Float64Array> {
    return this.settings.preconditioned ? yield* this.ask({ kind: "preconditioner", vector }) : vector;
  }

  /** Takes the relative residual at the start, and then at the end of each iteration. */
  record(residual: number): void {
    if (!Number.isFinite(residual)) throw this.breakdown("the residual overflows");
    this.history.push(residual);
    if (this.count > 0) this.settings.onIteration?.({ iteration: this.count, residual });
  }

  breakdown(cause: string): FarfieldError {
    return new FarfieldError("BREAKDOWN", `${this.name} broke down after ${this.#progress}: ${cause}`);
  }

  notConverged(advice: string): FarfieldError {
    const reached = `a relative residual of ${this.residual.toExponential(1)} after ${this.#progress}`;
    const message = `${this.name} reached ${reached}; expected ${this.settings.tolerance}. ${advice}`;
    return new FarfieldError("NOT_CONVERGED", message);
  }

  get #progress(): string {
    return `${this.count} iteration${this.count === 1 ? "" : "s"}`;
  }

  private *ask(request: ProductRequest): SolverSteps<Float64Array> {
    const { kind, vector } = request;
    const product = yield request;
    if (product.length !== vector.length) {
      throw invalidArgument(
        `the length of the ${kind}'s result`,
        product.length,
        `${vector.length}, as b has`,
      );
    }
    const bad = firstNotFinite(product);
    if (bad < 0) return product;
    if (firstNotFinite(vector) >= 0) throw this.breakdown("the iterates overflow");
    throw this.breakdown(`the ${kind} returned ${product[bad]} at index ${bad}`);
  }
}

export interface Method {
  readonly name: string;
  /** What to try when it does not converge. */
  readonly advice: string;
  /** Solves Ax = r from x = 0 until the iteration is finished. It may overwrite r. */
  readonly steps: (r: Float64Array, iteration: Iteration) => SolverSteps<Float64Array>;
}

/** Rounding holds a true residual near eps·cond(A). One as large as this leaves x with no meaning. */
const MEANINGLESS_RESIDUAL = 1e-2;

/** (b − Ax) / scale. */
function* residualOf(
  b: Float64Array,
  x: Float64Array,
  scale: number,
  iteration: Iteration,
): SolverSteps<Float64Array> {
  const r = b.slice();
  addScaled(r, -1, yield* iteration.multiply(x));
  return divideInto(r, r, scale);
}

/** Runs a method on the system scaled to ‖b‖ = 1, so that no inner product overflows, and judges its answer. */
export function* solveBy(
  method: Method,
  b: Float64Array,
  settings: SolverSettings,
): SolverSteps<IterativeSolution> {
  const { guess, tolerance } = settings;
  checkFinite("b", b);
  const scale = norm2(b);
  if (scale === 0) {
    const x = new Float64Array(b.length);
    return { x, iterations: 0, converged: true, residual: 0, trueResidual: 0, history: Float64Array.of(0) };
  }

  const iteration = new Iteration(method.name, settings);
  const r = guess ? yield* residualOf(b, guess, scale, iteration) : divideInto(b.slice(), b, scale);
  iteration.record(norm2(r));
  const x = guess?.slice() ?? new Float64Array(b.length);
  if (!iteration.finished) combine(x, scale, yield* method.steps(r, iteration), 1);

  const { count, converged, residual, history } = iteration;
  if (!converged && !settings.partial) throw iteration.notConverged(method.advice);
  const trueResidual = norm2(yield* residualOf(b, x, scale, iteration));
  if (converged && trueResidual > Math.max(MEANINGLESS_RESIDUAL, 10 * tolerance)) {
    const found = `the recurrence converged, but the true relative residual is ${trueResidual.toExponential(1)}`;
    throw iteration.breakdown(
      `${found}. The operator is singular to working precision, or does not suit the method`,
    );
  }
  return { x, iterations: count, converged, residual, trueResidual, history: Float64Array.from(history) };
}

import { rowsOf, sampleIndices, seededRandom, type RowSource } from "@farfield/core/internal";
import { relativeError, streamSumJob } from "@farfield/fmm/internal";
import { resultColumns, type Problem } from "./problem.js";
import type { Engine } from "./engine.js";

/** Where each quantity lies in a row of results, in the order of `--derivatives`, and its multiple of `eps`. */
const quantities = [
  { name: "potential", offset: 0, width: 1, allowance: 1 },
  { name: "gradient", offset: 1, width: 3, allowance: 1 },
  { name: "hessian", offset: 4, width: 6, allowance: 10 },
] as const;

type Quantity = (typeof quantities)[number];

/** The relative l2 error of each quantity that was computed. */
export interface CheckResult extends Partial<Record<Quantity["name"], number>> {
  targets: number;
  /** The quantities that cancel almost to nothing. Their errors are relative to charges of random sign. */
  cancelled: Quantity["name"][];
  /** Whether every error is within its bound. */
  ok: boolean;
}

/** A result counts as cancelled if charges of random sign give this many times more. */
const CANCELLATION = 4;

/**
 * A target costs about a nanosecond a source, and the fast sum a microsecond or more, so 32 targets add a few
 * percent. The second bound does the same for a sum with so few targets that it is direct itself.
 */
export function defaultSampleSize(targets: number): number {
  return Math.min(32, Math.ceil(targets / 32));
}

/** The same rows, each with a random sign that depends only on its index. */
function withRandomSigns(source: RowSource): RowSource {
  // The period is a prime, so that it falls in step with no lattice.
  const random = seededRandom(2);
  const signs = Int8Array.from({ length: 65_521 }, () => (random() < 0.5 ? -1 : 1));
  function read(begin: number, end: number): Float64Array {
    const rows = source.read(begin, end);
    const width = rows.length / (end - begin);
    return rows.map((value, at) => value * signs[(begin + Math.floor(at / width)) % signs.length]);
  }
  return { count: source.count, read };
}

/** Keeps the results at a seeded sample of the targets as they pass by, and compares them with the direct sum. */
export class SampleCheck {
  readonly #problem: Problem;
  readonly #width: number;
  readonly #indices: Uint32Array;
  readonly #found: Float64Array;
  #kept = 0;

  constructor(problem: Problem, size: number) {
    this.#problem = problem;
    this.#width = resultColumns(problem.derivatives).length;
    this.#indices = sampleIndices((problem.targets ?? problem.sources).count, size, seededRandom(1));
    this.#found = new Float64Array(this.#indices.length * this.#width);
  }

  /** Takes the rows of results from target `first` on. They must come in order. */
  add(first: number, rows: Float64Array): void {
    const width = this.#width;
    for (; this.#kept < this.#indices.length; this.#kept++) {
      const at = (this.#indices[this.#kept] - first) * width;
      if (at >= rows.length) return;
      this.#found.set(rows.subarray(at, at + width), this.#kept * width);
    }
  }

  async measure(run: Engine["run"]): Promise<CheckResult> {
    const { eps, derivatives } = this.#problem;
    const exactRows = await this.#sumDirectly(run, (strengths) => strengths);
    let randomRows: Float64Array | undefined;
    const result: CheckResult = { targets: this.#indices.length, cancelled: [], ok: true };
    for (const quantity of quantities.slice(0, derivatives + 1)) {
      const found = this.#pick(this.#found, quantity);
      const exact = this.#pick(exactRows, quantity);
      const bound = quantity.allowance * eps;
      let error = relativeError(found, exact, quantity.width);
      // Only an error that looks too large is worth a second direct sum.
      if (!(error <= bound)) {
        randomRows ??= await this.#sumDirectly(run, withRandomSigns);
        const scale = this.#pick(randomRows, quantity);
        const shifted = scale.map((value, at) => value + (found[at] - exact[at]));
        const againstScale = relativeError(shifted, scale, quantity.width);
        if (!(error <= CANCELLATION * againstScale)) {
          error = againstScale;
          result.cancelled.push(quantity.name);
        }
      }
      result[quantity.name] = error;
      result.ok &&= error <= bound;
    }
    return result;
  }

  async #sumDirectly(run: Engine["run"], vary: (strengths: RowSource) => RowSource): Promise<Float64Array> {
    const { kernel, eps, derivatives, sources, charges, dipoles, targets = sources } = this.#problem;
    const points = new Float64Array(3 * this.#indices.length);
    this.#indices.forEach((index, k) => points.set(targets.read(index, index + 1), 3 * k));
    const results = new Float64Array(this.#found.length);
    const job = streamSumJob({
      kernel,
      eps,
      derivatives,
      method: "direct",
      sources,
      charges: charges && vary(charges),
      dipoles: dipoles && vary(dipoles),
      targets: rowsOf(points, 3),
      write: (first, rows) => results.set(rows, first * this.#width),
    });
    await run(job);
    return results;
  }

  #pick(rows: Float64Array, { offset, width }: Quantity): Float64Array {
    const picked = new Float64Array(this.#indices.length * width);
    return picked.map((_, at) => rows[Math.floor(at / width) * this.#width + offset + (at % width)]);
  }
}

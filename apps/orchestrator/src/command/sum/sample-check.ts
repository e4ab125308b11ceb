import { seededRandom, type RowSource } from "@farfield/core/internal";
import { relativeError } from "@farfield/fmm/internal";
import type { Engine } from "../engine/engine.js";
import { sumAt, type Problem } from "./problem.js";
import { RowSample } from "./row-sample.js";

/** In the order of a row of results. */
const NAMES = ["potential", "gradient", "hessian"] as const;

/** Where a quantity lies in a row of results, and its multiple of `eps`. */
interface Quantity {
  readonly name: (typeof NAMES)[number];
  readonly offset: number;
  readonly width: number;
  readonly allowance: number;
}

function quantitiesOf({ widths: { fields } }: Problem): Quantity[] {
  return fields.map((width, k) => ({
    name: NAMES[k],
    offset: fields.slice(0, k).reduce((sum, before) => sum + before, 0),
    width,
    allowance: NAMES[k] === "hessian" ? 10 : 1,
  }));
}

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

/** A sum in which nothing cancels. It is in free space, since not every cell can take its net charge. */
function scrambled(problem: Problem): Problem {
  const [charges, dipoles] = [problem.charges, problem.dipoles].map((rows) => rows && withRandomSigns(rows));
  return { ...problem, charges, dipoles, boundary: undefined };
}

/** Keeps the results at a seeded sample of the targets as they pass by, and compares them with the direct sum. */
export class SampleCheck {
  readonly #problem: Problem;
  readonly #width: number;
  /** The sum's results go to it. */
  readonly sample: RowSample;

  constructor(problem: Problem, size: number) {
    this.#problem = problem;
    this.#width = problem.fieldWidth;
    this.sample = new RowSample((problem.targets ?? problem.sources).count, size, this.#width);
  }

  async measure(run: Engine["run"]): Promise<CheckResult> {
    const { eps } = this.#problem;
    const exactRows = await this.#sumDirectly(run, this.#problem);
    let randomRows: Float64Array | undefined;
    const result: CheckResult = { targets: this.sample.size, cancelled: [], ok: true };
    for (const quantity of quantitiesOf(this.#problem)) {
      const found = this.#pick(this.sample.rows, quantity);
      const exact = this.#pick(exactRows, quantity);
      const bound = quantity.allowance * eps;
      let error = relativeError(found, exact, quantity.width);
      // Only an error that looks too large is worth a second direct sum.
      if (!(error <= bound)) {
        randomRows ??= await this.#sumDirectly(run, scrambled(this.#problem));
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

  #sumDirectly(run: Engine["run"], problem: Problem): Promise<Float64Array> {
    const { dim, sources, targets = sources } = problem;
    const points = this.sample.pickFrom(targets, dim);
    return sumAt(run, { ...problem, method: "direct", partitions: undefined }, points, this.#width);
  }

  #pick(rows: Float64Array, { offset, width }: Quantity): Float64Array {
    const picked = new Float64Array(this.sample.size * width);
    return picked.map((_, at) => rows[Math.floor(at / width) * this.#width + offset + (at % width)]);
  }
}

// Refining a discretization until it resolves the data, or the solution.
import { FarfieldError } from "@farfield/core";
import { maxNorm } from "@farfield/linalg/internal";
import { showPoint } from "../show-point.js";
import type { CurveNodes, Discretization, Verdict } from "./discretization.js";

const MOST_ROUNDS = 60;
const MOST_REFINED_NODES = 2 ** 22;

/** Follows the rounds of an adaptive refinement, and ends one that leads nowhere. */
export class Refiner {
  #rounds = 0;
  #lastError = Infinity;
  #stalls = 0;

  /** `subject` is what is being resolved, for the message. */
  constructor(private readonly subject: string) {}

  /** The next discretization, or none if the verdict is good. Its error is relative to `size`. */
  after(nodes: Discretization, verdict: Verdict, size: number): Discretization | undefined {
    if (verdict.share === 0) return undefined;
    const error = verdict.error / size;
    // A small error that is everywhere, and stays when all panels are halved, is noise.
    const isNoise = verdict.share > 0.25 && error < 1e-4 && error > this.#lastError / 1.5;
    this.#stalls = isNoise ? this.#stalls + 1 : 0;
    this.#lastError = error;
    const count = nodes.weights.length;
    if (this.#stalls < 2 && ++this.#rounds <= MOST_ROUNDS && count < MOST_REFINED_NODES)
      return verdict.refine();
    const found = `${count} nodes resolve ${this.subject} only to ${error.toExponential(0)} near ${showPoint(verdict.place)}`;
    throw new FarfieldError(
      "UNREACHABLE_TOLERANCE",
      `eps is ${nodes.eps}, but ${found}; expected a larger one`,
    );
  }
}

/** Known values at the nodes. See `Criterion` for `integrated`. */
export interface Data {
  readonly values: Float64Array;
  readonly integrated?: boolean;
}

/** What the error of a function is relative to: its largest value, or the integral of its modulus. */
function sizeOf({ weights }: CurveNodes, { values, integrated }: Data): number {
  const width = values.length / weights.length;
  if (!integrated) return maxNorm(values);
  return values.reduce((total, value, at) => total + Math.abs(value) * weights[Math.floor(at / width)], 0);
}

/** Refines until the nodes resolve a function that can be sampled anywhere. */
export function resolving(
  first: Discretization,
  subject: string,
  dataAt: (nodes: CurveNodes) => Data,
): Discretization {
  const refiner = new Refiner(subject);
  for (let nodes = first; ;) {
    const data = dataAt(nodes);
    const size = sizeOf(nodes, data);
    const verdict = nodes.judge(data.values, { allowed: nodes.eps * size, integrated: data.integrated });
    const finer = refiner.after(nodes, verdict, size);
    if (!finer) return nodes;
    nodes = finer;
  }
}

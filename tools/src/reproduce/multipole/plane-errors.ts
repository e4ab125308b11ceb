/** The errors that the papers on the plane measure. */
import { createContext, seededRandom, type Random } from "@farfield/core/internal";
import {
  mathematicsOf,
  type InlineKernel,
  type KernelMathematics,
  type Operators,
} from "@farfield/expansions/internal";
import { coulomb, directSum, sum, type PlanOptions } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";

const logarithm = (): KernelMathematics => mathematicsOf({ ...coulomb(), dim: 2 });

/** Where particle i lies. */
export type Placement = (random: Random, i: number) => readonly number[];
export const inSquare: Placement = (random) => [random() - 0.5, random() - 0.5];

/** Sums with this many terms, whatever error they give. */
export function atOrder(order: number): Pick<PlanOptions, "kernel" | "eps"> {
  const mathematics = { ...logarithm(), orderFor: () => order, largestOrder: order };
  return { kernel: { name: `order ${order}`, mathematics } as InlineKernel, eps: 0.1 };
}

/** The relative l2 error of the field at up to 1,600 particles, none left out, for charges uniform in (0, 1). */
export function fieldError(
  place: Placement,
  count: number,
  method: Pick<PlanOptions, "kernel" | "eps">,
): number {
  const random = seededRandom(1);
  const sources = new Float64Array(Array.from({ length: count }, (_, i) => place(random, i)).flat());
  const particles = { dim: 2, sources, charges: Float64Array.from({ length: count }, () => random()) };
  const exact = directSum({ ...particles, targets: sources.subarray(0, 2 * 1600) }).gradient;
  const { gradient } = sum({ ...particles, ...method, method: "fmm" });
  return relativeError(gradient.subarray(0, exact.length), exact, 2, 0);
}

/**
 * The error in the potential at `target` of a unit charge at `source`, in the unit box about the origin: through that
 * box's multipole and, if `isConverted`, on through the local expansion of the box about (2, 0).
 */
export function pairError(source: number[], target: number[], order: number, isConverted: boolean): number {
  const options = { order, size: 1, shifts: [[2, 0]], vectors: 1, strengthWidth: 1, fieldWidth: 1 };
  const operators: Operators = logarithm().operators(options, createContext());
  const [multipole, local] = [0, 1].map(() => new Float64Array(operators.rowSize));
  const [from, to] = [0, 2].map((x) => ({
    groups: Int32Array.of(0, 1, 0),
    frames: Float64Array.of(x, 0, 1),
  }));
  const field = { positions: new Float64Array(target), values: new Float64Array(1) };
  operators.p2m(from, { positions: new Float64Array(source), values: Float64Array.of(1) }, multipole);
  if (isConverted) {
    const row = Int32Array.of(0);
    operators.m2l({ level: 0, starts: Int32Array.of(0, 1), sources: row, targets: row }, multipole, local);
    operators.l2p(to, local, field);
  } else operators.m2p(from, multipole, field);
  return Math.abs(field.values[0] + Math.log(Math.hypot(target[0] - source[0], target[1] - source[1])));
}

import { rowsOf, type RowSource } from "@farfield/core/internal";
import type { Kernel } from "@farfield/fmm";
import { streamSumJob, type CheckedMethod } from "@farfield/fmm/internal";
import { AXES } from "../../words.js";
import type { Engine } from "../engine/engine.js";
import type { FullBoundary } from "./boundary.js";
import type { SumFlags } from "./program.js";

/** A sum whose particles are read as they are needed. */
export interface Problem extends Pick<CheckedMethod, "dim" | "widths" | "fieldWidth"> {
  readonly kernel: Kernel;
  readonly boundary?: FullBoundary;
  readonly eps: number;
  readonly derivatives?: SumFlags["derivatives"];
  readonly partitions?: number;
  readonly sources: RowSource;
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** Default: the sources. */
  readonly targets?: RowSource;
}

/** Sums again at other targets, and keeps the results, which have `width` numbers for each. */
export async function sumAt(
  run: Engine["run"],
  problem: Problem & { readonly method?: "direct" },
  targets: Float64Array,
  width: number,
): Promise<Float64Array> {
  const results = new Float64Array((targets.length / problem.dim) * width);
  const write = (first: number, rows: Float64Array): void => results.set(rows, first * width);
  await run(streamSumJob({ ...problem, targets: rowsOf(targets, problem.dim), write }));
  return results;
}

/** The names of the potential's components and of their derivatives, each of which may be complex. */
function quantityNames(dim: number, components: number): string[][] {
  const axes = AXES.slice(0, dim);
  const labels = Array.from({ length: components }, (_, k) => (components === dim ? axes[k] : String(k + 1)));
  if (components > 1)
    return [
      labels.map((label) => `u${label}`),
      axes.flatMap((axis) => labels.map((label) => `du${label}_d${axis}`)),
    ];
  const pairs = axes.flatMap((first, k) => axes.slice(k).map((second) => first + second));
  return [["potential"], axes.map((axis) => `g${axis}`), pairs.map((pair) => `h${pair}`)];
}

/** The names of the numbers in a row of results. */
export function resultColumns({
  dim,
  widths: { fields, isComplex },
}: Pick<Problem, "dim" | "widths">): string[] {
  const parts = isComplex ? ["_real", "_imag"] : [""];
  // A function of x + iy has one derivative of each order.
  const isAnalytic = dim === 2 && fields[1] === fields[0];
  const names = isAnalytic
    ? [["potential"], ["gradient"], ["hessian"]]
    : quantityNames(dim, fields[0] / parts.length);
  return names
    .slice(0, fields.length)
    .flat()
    .flatMap((name) => parts.map((part) => name + part));
}

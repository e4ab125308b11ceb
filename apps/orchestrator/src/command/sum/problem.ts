import type { RowSource } from "@farfield/core/internal";
import type { Kernel } from "@farfield/fmm";
import type { CheckedMethod } from "@farfield/fmm/internal";
import type { FullBoundary } from "./boundary.js";

export type Derivatives = 0 | 1 | 2;

/** A sum whose particles are read as they are needed. */
export interface Problem extends Pick<CheckedMethod, "dim" | "widths" | "fieldWidth"> {
  readonly kernel: Kernel;
  readonly boundary?: FullBoundary;
  readonly eps: number;
  readonly derivatives?: Derivatives;
  readonly partitions?: number;
  readonly sources: RowSource;
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** Default: the sources. */
  readonly targets?: RowSource;
}

/** The names of the potential's components and of their derivatives, each of which may be complex. */
function quantityNames(dim: number, components: number): string[][] {
  const axes = ["x", "y", "z"].slice(0, dim);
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

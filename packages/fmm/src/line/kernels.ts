import { checkNumber, invalidArgument } from "@farfield/core/internal";

/**
 * K(x, y) for a target x and a source y on the line: log |x − y|, 1/(x − y), √((x − y)² + c²), sin(a (x − y))/(x − y),
 * or any function that is smooth off the diagonal. Where K(x, x) is not finite, a source adds nothing at its own position.
 */
export type LineKernel =
  | "log"
  | "cauchy"
  | { readonly multiquadric: number }
  | { readonly sinc: number }
  | ((x: number, y: number) => number);
export type NamedLineKernel = Exclude<LineKernel, PairFunction>;
export type PairFunction = (x: number, y: number) => number;

export interface LineMathematics {
  readonly evaluate: PairFunction;
  /** K(y, x) over K(x, y), or 0 if that is not known. */
  readonly parity: 1 | -1 | 0;
  /** Functions of a proxy and a point of the box with this centre, which span K there. The default is K alone. */
  readonly spans?: (center: number) => PairFunction[];
}

/** Its square is still a double. */
export const LARGEST_PARAMETER = 1e100;

const logarithmKernel: LineMathematics = { evaluate: (x, y) => Math.log(Math.abs(x - y)), parity: 1 };
export const cauchyKernel: LineMathematics = { evaluate: (x, y) => 1 / (x - y), parity: -1 };

function multiquadricKernel(c: number): LineMathematics {
  return { evaluate: (x, y) => Math.sqrt((x - y) * (x - y) + c * c), parity: 1 };
}

/**
 * The filter of Martinsson and Rokhlin (2007), eq. 6.3, which is a at x = y. Its cost does not depend on a.
 *
 * Far from a box the kernel is a combination of its two phases, each over x − y. Two sums of 1/(x − y) would do as
 * well for evenly spaced points, but they cancel between close ones.
 */
function sincKernel(a: number): LineMathematics {
  return {
    evaluate: (x, y) => (Math.abs(a * (x - y)) < 1e-8 ? a : Math.sin(a * (x - y)) / (x - y)),
    parity: 1,
    spans: (center) => [
      (z, y) => Math.cos(a * (y - center)) / (z - y),
      (z, y) => Math.sin(a * (y - center)) / (z - y),
    ],
  };
}

export function lineMathematicsOf(kernel: LineKernel): LineMathematics {
  if (kernel === "log") return logarithmKernel;
  if (kernel === "cauchy") return cauchyKernel;
  if (typeof kernel === "function") return { evaluate: kernel, parity: 0 };
  const keys = typeof kernel === "object" && kernel !== null ? Object.keys(kernel).join() : "";
  if (keys !== "sinc" && keys !== "multiquadric")
    throw invalidArgument(
      "kernel",
      kernel,
      '"log", "cauchy", { multiquadric: c }, { sinc: a } or a function of x and y',
    );
  const parameter = checkNumber(`kernel.${keys}`, Object.values(kernel)[0], 0, LARGEST_PARAMETER);
  return keys === "sinc" ? sincKernel(parameter) : multiquadricKernel(parameter);
}

/** Writes K(x, y) for each y, `stride` apart from `at` on. */
export function fillRow(
  kernel: PairFunction,
  x: number,
  ys: Float64Array,
  entries: Float64Array,
  at: number,
  stride: number,
): void {
  for (let j = 0; j < ys.length; j++) {
    const value = kernel(x, ys[j]);
    if (Number.isFinite(value)) entries[at + j * stride] = value;
    else if (x === ys[j]) entries[at + j * stride] = 0;
    else throw invalidArgument(`the kernel between ${x} and ${ys[j]}`, value, "a finite number");
  }
}

/** The sum pair by pair. */
export function directLineSum(
  kernel: LineKernel,
  sources: Float64Array,
  charges: Float64Array,
  targets: Float64Array,
): Float64Array {
  const { evaluate } = lineMathematicsOf(kernel);
  const row = new Float64Array(sources.length);
  return targets.map((x) => {
    fillRow(evaluate, x, sources, row, 0, 1);
    let total = 0;
    for (let j = 0; j < row.length; j++) total += row[j] * charges[j];
    return total;
  });
}

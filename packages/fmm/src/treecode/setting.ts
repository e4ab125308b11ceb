// What a treecode and its dual make of their options, strengths and fields.
import { FarfieldError } from "@farfield/core";
import {
  checkChoice,
  checkInteger,
  checkNumber,
  createContext,
  invalidArgument,
  toPoints,
} from "@farfield/core/internal";
import { mathematicsOf, type Operators, type Shape } from "@farfield/expansions/internal";
import { checkCoordinates } from "@farfield/tree/internal";
import { createFields, fillFields, type Fields } from "../sum/fields.js";
import { checkSumOptions, type CheckedMethod, type Method, type Strengths } from "../sum/options.js";
import { finishFields, readStrengths } from "../sum/problem.js";
import { scatterRows } from "../rows.js";
import { checkStrengths, layOut } from "../sum/strengths.js";
import type { Opening } from "./balls.js";

const LARGEST_ORDER = 60;

export interface TreecodeMethod extends Pick<Method, "kernel" | "dim" | "eps" | "derivatives"> {
  /** The degree of the expansions, from 0 to 60, in place of `eps`. A treecode of order 0 is that of Barnes and Hut. */
  readonly order?: number;
  /** A ball is far if its radius is under this fraction of its distance: from 0.01 to 0.9. The default is 0.5. */
  readonly theta?: number;
}

export const TREECODE_KEYS = ["kernel", "dim", "eps", "derivatives", "order", "theta"];

export interface Setting extends CheckedMethod, Opening {
  readonly order: number;
  readonly leafSize: number;
}

/** Each order gains a factor theta at worst, and each derivative of a local expansion uses one up. */
function orderFor({ eps, widths }: CheckedMethod, theta: number): number {
  const order = Math.ceil(Math.log(eps) / Math.log(theta)) + widths.fields.length;
  if (order <= LARGEST_ORDER) return order;
  const message = `eps is ${eps}, which needs order ${order} at theta ${theta}; expected a smaller theta`;
  throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
}

export function checkSetting(options: TreecodeMethod): Setting {
  const { kernel, dim, eps, derivatives } = options;
  const method = checkSumOptions({ kernel, dim, eps, derivatives });
  checkChoice("the kernel of a treecode", method.kernel.name, ["coulomb", "laplace"]);
  if (eps !== undefined && options.order !== undefined)
    throw invalidArgument("order", options.order, "none, since eps sets it");
  const theta = checkNumber("theta", options.theta ?? 0.5, 0.01, 0.9);
  const order = checkInteger("order", options.order ?? orderFor(method, theta), 0, LARGEST_ORDER);
  // An expansion costs about a third of a pair for each of its terms.
  const directLimit = Math.ceil((order + 1) ** (method.dim - 1) / 3);
  return { ...method, theta, order, directLimit, leafSize: Math.max(16, 2 * directLimit) };
}

export function checkPoints(name: string, given: unknown, dim: number): Float64Array {
  const points = toPoints(name, given, dim);
  checkCoordinates(name, points);
  return points;
}

/** The checked strengths of `count` sources, side by side. */
export function tableOf(
  setting: CheckedMethod,
  given: Strengths,
  count: number,
): { shape: Shape; table: Float64Array } {
  const { vectors, isList } = checkStrengths(given, { ...setting, sources: { count } });
  if (isList) throw invalidArgument("charges or dipoles", [], "one vector of numbers, not a list of them");
  const layout = layOut(vectors, setting);
  return { shape: layout.shape, table: readStrengths(layout, { first: 0, count }, createContext()) };
}

/** Only those between points and expansions are used, and they know no root and no shifts. */
export function operatorsOf({ kernel, order }: Setting, shape: Shape): Operators {
  return mathematicsOf(kernel).operators({ ...shape, order, size: 1, shifts: [] }, createContext());
}

/** The caller's arrays, from rows of fields in the Morton order `order`. */
export function fieldsOf(
  { kernel, widths, fieldWidth }: CheckedMethod,
  sorted: Float64Array,
  order: Int32Array,
): Fields {
  const rows = scatterRows(sorted, order, fieldWidth, new Float64Array(sorted.length));
  finishFields(rows, mathematicsOf(kernel).factor, { first: 0, count: order.length });
  const fields = createFields(widths, order.length);
  fillFields(widths, [fields], 0, rows);
  return fields;
}

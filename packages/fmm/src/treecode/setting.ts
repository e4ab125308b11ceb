// What a treecode and its dual make of their options.
import { FarfieldError } from "@farfield/core";
import { checkInteger, checkNumber, createContext, invalidArgument } from "@farfield/core/internal";
import { mathematicsOf, type Operators, type Shape } from "@farfield/expansions/internal";
import { checkSumOptions, type CheckedMethod, type Method } from "../sum/options.js";
import type { Opening } from "./balls.js";

const LARGEST_ORDER = 60;

export interface TreecodeMethod extends Pick<Method, "kernel" | "dim" | "eps" | "derivatives"> {
  /** The degree of the expansions, from 0 to 60, in place of `eps`. A treecode of order 0 is that of Barnes and Hut. */
  readonly order?: number;
  /**
   * A ball is far if its radius is under this fraction of its distance: from 0.01 to 0.9. The default is 0.5. The angle
   * of Barnes and Hut takes a box's side instead, but it is the radius that bounds the error.
   */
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
  // A user's kernel may bear any name, but only these two have a lattice.
  if (mathematicsOf(method.kernel).lattice === undefined)
    throw invalidArgument(
      "the kernel of a treecode",
      method.kernel.name,
      "the result of coulomb() or laplace()",
    );
  if (eps !== undefined && options.order !== undefined)
    throw invalidArgument("order", options.order, "none, since eps sets it");
  const theta = checkNumber("theta", options.theta ?? 0.5, 0.01, 0.9);
  const order = checkInteger("order", options.order ?? orderFor(method, theta), 0, LARGEST_ORDER);
  // An expansion costs about a third of a pair for each of its terms.
  const directLimit = Math.ceil((order + 1) ** (method.dim - 1) / 3);
  return { ...method, theta, order, directLimit, leafSize: Math.max(16, 2 * directLimit) };
}

/** Each derivative of an expansion uses up an order, and one with none left would drop the whole far field. */
export function checkOrder({ order }: Setting, derivatives: number, purpose: string): void {
  if (order < derivatives) throw invalidArgument("order", order, `at least ${derivatives}, ${purpose}`);
}

/** Only those between points and expansions are used, and they know no root and no shifts. */
export function operatorsOf({ kernel, order }: Setting, shape: Shape): Operators {
  return mathematicsOf(kernel).operators({ ...shape, order, size: 1, shifts: [] }, createContext());
}

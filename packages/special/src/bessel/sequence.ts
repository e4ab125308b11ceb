import {
  checkChoice,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  invalidArgument,
} from "@farfield/core/internal";
import type { Complex } from "../complex.js";
import { checkComplex, checkReal, LARGEST_LADDER } from "./arguments.js";
import {
  complexSequence,
  isModified,
  isOneAtOrigin,
  isRegular,
  type BesselKind,
  type Request,
} from "./complex-plane.js";
import { parity, type ModifiedOptions } from "./cylindrical.js";
import { ratioDefect, realHankel, realJ } from "./real.js";

export interface SequenceOptions extends ModifiedOptions {
  /** The order of the first entry, at least 0. Default: 0. */
  readonly firstOrder?: number;
  /** The spherical functions, whose orders are whole. Default: false. */
  readonly spherical?: boolean;
  /**
   * Entry k of J and I is divided by scale^k, and that of the other kinds is multiplied by it. With a scale near
   * a small |x|, the high orders of an expansion stay in range. Default: 1.
   */
  readonly scale?: number;
}

/** J by its recurrence downward: for the ratios where it decays, and for the values where it oscillates. */
function descendJ({ order, count }: Request, x: number): Float64Array {
  const values = new Float64Array(count);
  const turning = Math.max(0, Math.min(count - 1, Math.ceil(x - order)));
  const last = order + count - 1;
  let defect = last >= x ? ratioDefect(last, x) : 0;
  for (let k = count - 1; k > turning; k--) {
    const rise = defect + (2 * (order - x + k)) / x;
    values[k] = 1 / (1 + rise);
    defect = rise * values[k];
  }
  values[turning] = realJ(order + turning, x);
  for (let k = turning + 1; k < count; k++) values[k] *= values[k - 1];
  let rise = last >= x ? defect * values[turning] : values[turning] - realJ(last + 1, x);
  for (let k = turning; k > 0; k--) {
    rise += ((2 * (order - x + k)) / x) * values[k];
    values[k - 1] = values[k] + rise;
  }
  return values;
}

/** Y by its recurrence upward, for differences as in `real.ts`. */
function ascendY({ order, count }: Request, x: number): Float64Array {
  const values = new Float64Array(count);
  values[0] = realHankel(order, x).im;
  let rise = realHankel(order + 1, x).im - values[0];
  for (let k = 1; k < count; k++) {
    values[k] = values[k - 1] + rise;
    rise += ((2 * (order - x + k)) / x) * values[k];
  }
  return values[0] === -Infinity ? values.fill(-Infinity) : values;
}

/** J, Y, I or K, for x > 0. */
function positiveSequence(request: Request, x: number): Float64Array {
  const { kind, count, scale, spherical } = request;
  // The real recurrences are quicker, and keep every digit of a large x, but carry no exponent of their own.
  if (isModified(kind) || scale !== 1 || x < 1) {
    const values = complexSequence(request, { re: x, im: 0 });
    return Float64Array.from({ length: count }, (_, k) => values[2 * k]);
  }
  const values = kind === "J" ? descendJ(request, x) : ascendY(request, x);
  const factor = Math.sqrt(Math.PI / 2 / x);
  return spherical ? values.map((value) => value * factor) : values;
}

function atOrigin(request: Request): Float64Array {
  const { kind, count } = request;
  const values = new Float64Array(count);
  if (!isRegular(kind)) return values.fill(kind === "K" ? Infinity : -Infinity);
  return values.fill(isOneAtOrigin(request) ? 1 : 0, 0, 1);
}

function realSequence(request: Request, x: number): Float64Array {
  const { kind, order, count, spherical, scale } = request;
  if (kind === "H1" || kind === "H2") {
    const j = realSequence({ ...request, kind: "J", scale: 1 / scale }, x);
    const y = realSequence({ ...request, kind: "Y" }, x);
    const values = new Float64Array(2 * count);
    for (let k = 0; k < count; k++) {
      values[2 * k] = j[k];
      values[2 * k + 1] = kind === "H1" ? y[k] : -y[k];
    }
    return values;
  }
  checkReal(x, spherical ? kind !== "K" : isRegular(kind) && Number.isInteger(order));
  checkNumber("x", x, -1e300, 1e300);
  if (x === 0) return atOrigin(request);
  const values = positiveSequence(request, Math.abs(x));
  const first = kind === "Y" ? Math.ceil(order) : Math.floor(order);
  return x > 0 ? values : values.map((value, k) => parity(first + k, x) * value);
}

function toRequest(kind: BesselKind, count: number, options: SequenceOptions): Request {
  checkChoice("kind", kind, ["J", "Y", "H1", "H2", "I", "K"]);
  checkInteger("count", count, 0, LARGEST_LADDER);
  checkOptions("options", options, ["firstOrder", "spherical", "scale", "scaled"]);
  const { firstOrder = 0, scale = 1 } = options;
  const spherical = checkFlag("spherical", options.spherical);
  const scaled = checkFlag("scaled", options.scaled);
  if (scaled && !isModified(kind)) throw invalidArgument("kind", kind, '"I" or "K" with the option scaled');
  (spherical ? checkInteger : checkNumber)("firstOrder", firstOrder, 0, LARGEST_LADDER);
  checkNumber("scale", scale, 1e-300, 1e300);
  return { kind, order: spherical ? firstOrder + 0.5 : firstOrder, count, spherical, scaled, scale };
}

/**
 * One kind of function at `count` consecutive orders, by stable recurrences. The result interleaves real and
 * imaginary parts if x is complex or the kind is a Hankel function.
 */
export function besselSequence(
  kind: BesselKind,
  count: number,
  x: number | Complex,
  options: SequenceOptions = {},
): Float64Array {
  const request = toRequest(kind, count, options);
  if (count === 0) return new Float64Array(0);
  if (typeof x === "number") return realSequence(request, x);
  const z = checkComplex(x, isRegular(kind));
  if (z.re !== 0 || z.im !== 0) return complexSequence(request, z);
  return new Float64Array(2 * count).fill(atOrigin(request)[0], 0, 1);
}

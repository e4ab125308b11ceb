/** The three-point scheme for -(au')' + Vu on a staggered grid (Beylkin 1994, 2.3). It is of second order. */
import type { Numbers } from "@farfield/core";
import { invalidArgument, toFloat64, toValues } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { addScaled, dot, multiplyBy } from "@farfield/linalg/internal";
import { buildColumns } from "@farfield/wavelets/internal";
import { checkCoefficient, FINITE, type Range } from "../arguments.js";

/** A constant, a function of x, or one value for each point at which it is needed. */
export type Profile = number | ((x: number) => number) | Numbers;

/** The symmetric positive definite matrix T, on N interior points. */
export interface Scheme {
  readonly points: Float64Array;
  /** a/h² on the N + 1 links. The first and the last lead to the ends. */
  readonly links: Float64Array;
  /** V at the points. */
  readonly potential: Float64Array;
}

/** A new array of a profile's values at these points. */
export function sampleProfile(
  name: string,
  given: Profile,
  points: Float64Array,
  range: Range,
): Float64Array {
  if (typeof given !== "function" && typeof given !== "object") {
    return new Float64Array(points.length).fill(checkCoefficient(name, given, range));
  }
  const values = typeof given === "function" ? undefined : toFloat64(name, given);
  if (values !== undefined && values.length !== points.length) {
    throw invalidArgument(`the length of ${name}`, values.length, `${points.length}`);
  }
  return points.map((x, i) => {
    const value = typeof given === "function" ? given(x) : given[i];
    if (range.holds(value)) return value;
    throw invalidArgument(values ? `${name}[${i}]` : `${name}(${x})`, value, range.expected);
  });
}

/** The right side of T(u - lift) = f. */
export interface Lifted {
  readonly f: Float64Array;
  readonly lift?: Float64Array;
}

/**
 * Takes out the ends' values. Moved to the right side as they are, they make a jump over one link, whose energy grows
 * with N and would set the scale of a relative residual. So the steady state without V is subtracted, unless V gives that
 * more energy still.
 */
export function lifted(
  { points, links, potential }: Scheme,
  source: Profile,
  ends: Numbers = [0, 0],
): Lifted {
  const f = sampleProfile("source", source, points, FINITE);
  const [left, right] = toValues("ends", ends, 2);
  const flux = (right - left) / links.reduce((resistance, link) => resistance + 1 / link, 0);
  let passed = 0;
  const lift = points.map((_, i) => left + flux * (passed += 1 / links[i]));
  const absorbed = multiplyBy(lift.slice(), potential);
  const [first, last] = [links[0] * left, links[f.length] * right];
  if (flux * (right - left) + dot(absorbed, lift) < first * left + last * right) {
    addScaled(f, -1, absorbed);
    return { f, lift };
  }
  f[0] += first;
  f[f.length - 1] += last;
  return { f };
}

/** T + shift · I. */
export function shifted(scheme: Scheme, shift: number): Scheme {
  return { ...scheme, potential: scheme.potential.map((value) => value + shift) };
}

/** Tu, by differences of fluxes, which round less than a row's three terms would. */
export function applyScheme({ links, potential }: Scheme, u: Float64Array): Float64Array {
  const image = new Float64Array(u.length);
  let left = links[0] * u[0];
  for (let i = 0; i < u.length; i++) {
    const right = links[i + 1] * ((i + 1 < u.length ? u[i + 1] : 0) - u[i]);
    image[i] = left - right + potential[i] * u[i];
    left = right;
  }
  return image;
}

/** DTD, for a diagonal D. */
export function scaledMatrix({ links, potential }: Scheme, D: Float64Array): SparseMatrix {
  const size = D.length;
  return buildColumns(size, size, 0, (builder, j) => {
    if (j > 0) builder.add(j - 1, -links[j] * D[j - 1] * D[j]);
    builder.add(j, (links[j] + links[j + 1] + potential[j]) * D[j] ** 2);
    if (j + 1 < size) builder.add(j + 1, -links[j + 1] * D[j + 1] * D[j]);
  });
}

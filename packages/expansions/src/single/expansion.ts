// Single expansions of the potential Σ q/|x − y|, or −Σ q log |x − y| in the plane, for users who build a method of
// their own.
import { FarfieldError } from "@farfield/core";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  invalidArgument,
  toFloat64,
  toPoints,
  toValues,
  type Numbers,
} from "@farfield/core/internal";
import { basisIn, type Contact, type Translator } from "./bases.js";
import { LARGEST_DENSE_ORDER } from "./dense-translations.js";

/**
 * The potential Σ c_k H_k((x − center)/scale)/scale. For a local expansion H_k are the real solid harmonics
 * in Schmidt's normalisation, and for a multipole those over r^(2n+1). The term of degree n has
 * k = n² + n + m for cos mφ, and k = n² + n − m for sin mφ.
 *
 * In the plane, with w = (z − center)/scale, it is the real part of Σ c_k w^k for a local expansion, and of
 * −c_0 log(z − center) + Σ c_k/w^k for a multipole. Each c_k is a real part followed by an imaginary one.
 */
export interface Expansion {
  readonly kind: "multipole" | "local";
  readonly order: number;
  readonly center: readonly number[];
  readonly scale: number;
  readonly coefficients: Float64Array;
}

export interface ExpandOptions {
  /** A multipole holds beyond the farthest source, and a local expansion within the nearest. */
  readonly kind: Expansion["kind"];
  readonly sources: Numbers;
  readonly charges: Numbers;
  /** Three coordinates, or two in the plane. */
  readonly center: Numbers;
  /** The highest degree, up to 42. */
  readonly order: number;
}

export interface TranslateOptions {
  readonly center: Numbers;
  /** The default is the kind that it has. A local expansion cannot become a multipole. */
  readonly kind?: Expansion["kind"];
  /**
   * By rotations in O(p³), the default; by the plain O(p⁴) sums; or by FFT in O(p² log p), which refuses orders at which
   * it would keep fewer than nine digits. The plane has only the plain O(p²) sums, its default, and the FFT.
   */
  readonly method?: "rotation" | "dense" | "fft";
}

/** The scale of a multipole whose sources all lie at its centre, and which therefore holds at any distance. */
const POINT_SCALE = 2 ** -200;

function toFinitePoints(name: string, values: unknown, dim: number): Float64Array {
  const points = toPoints(name, values, dim);
  checkFinite(name, points);
  return points;
}

function toCenter(name: string, values: unknown): number[] {
  const dim = checkInteger(`the length of ${name}`, toFloat64(name, values).length, 2, 3);
  return [...toValues(name, values, dim)];
}

/** An expansion may have been written by hand or read from JSON, and so hold any kind of array. */
function toExpansion(expansion: Expansion): Expansion {
  checkOptions("expansion", expansion, ["kind", "order", "center", "scale", "coefficients"]);
  const kind = checkChoice("expansion.kind", expansion.kind, ["multipole", "local"] as const);
  const order = checkInteger("expansion.order", expansion.order, 0, LARGEST_DENSE_ORDER);
  const center = toCenter("expansion.center", expansion.center);
  const size = basisIn(center.length).size(order);
  const coefficients = toValues("expansion.coefficients", expansion.coefficients, size);
  return { kind, order, center, scale: checkPositive("expansion.scale", expansion.scale), coefficients };
}

function contactOf(expansion: Expansion, count: number, isOutside: boolean): Contact {
  const { order, center, scale, coefficients } = expansion;
  return {
    order,
    coefficients,
    isOutside,
    groups: Int32Array.of(0, count, 0),
    frames: Float64Array.of(...center, scale),
  };
}

/** The expansion of some charges about a centre, in O(p²) for each in space and O(p) in the plane. */
export function expand(options: ExpandOptions): Expansion {
  checkOptions("options", options, ["kind", "sources", "charges", "center", "order"]);
  const kind = checkChoice("kind", options.kind, ["multipole", "local"] as const);
  const order = checkInteger("order", options.order, 0, LARGEST_DENSE_ORDER);
  const center = toCenter("center", options.center);
  const dim = center.length;
  const basis = basisIn(dim);
  const positions = toFinitePoints("sources", options.sources, dim);
  const values = toValues("charges", options.charges, positions.length / dim);

  const distances = values.map((_, i) =>
    Math.hypot(...center.map((c, axis) => positions[dim * i + axis] - c)),
  );
  if (kind === "local" && distances.includes(0)) {
    throw invalidArgument(`the distance of source ${distances.indexOf(0)} from the center`, 0, "more than 0");
  }
  const pick = kind === "local" ? Math.min : Math.max;
  const scale = distances.reduce((a, b) => pick(a, b), distances[0]) || (kind === "local" ? 1 : POINT_SCALE);
  const expansion = { kind, order, center, scale, coefficients: new Float64Array(basis.size(order)) };
  basis.form(contactOf(expansion, values.length, kind === "local"), { positions, values });
  return expansion;
}

/** The potential and its gradient at each target. They mean nothing where the expansion does not converge. */
export function evaluate(
  expansion: Expansion,
  targets: Numbers,
): { potential: Float64Array; gradient: Float64Array } {
  expansion = toExpansion(expansion);
  const dim = expansion.center.length;
  const positions = toFinitePoints("targets", targets, dim);
  const [count, width] = [positions.length / dim, 1 + dim];
  const values = new Float64Array(width * count);
  basisIn(dim).evaluate(contactOf(expansion, count, expansion.kind === "multipole"), { positions, values });
  const overflow = values.findIndex((value) => !Number.isFinite(value));
  if (overflow >= 0)
    throw invalidArgument(
      `the value at target ${Math.floor(overflow / width)}`,
      values[overflow],
      "a target where the expansion converges",
    );
  return {
    potential: values.filter((_, k) => k % width === 0),
    gradient: values.filter((_, k) => k % width !== 0),
  };
}

function chooseTranslator({ center, order }: Expansion, method: unknown): Translator {
  const { translators, largestFftOrder } = basisIn(center.length);
  const names = Object.keys(translators);
  const name = checkChoice<string>("method", method ?? names[0], names);
  if (name === "fft" && order > largestFftOrder) {
    const found = `expansion.order is ${order}, at which the method "fft" loses accuracy`;
    throw new FarfieldError(
      "UNREACHABLE_TOLERANCE",
      `${found}; expected at most ${largestFftOrder}, or another method`,
    );
  }
  return translators[name];
}

/** The same potential about another centre (Cheng, Greengard and Rokhlin 1999, theorems 2.3 to 2.5). */
export function translate(expansion: Expansion, options: TranslateOptions): Expansion {
  expansion = toExpansion(expansion);
  checkOptions("options", options, ["center", "kind", "method"]);
  const kinds = expansion.kind === "local" ? (["local"] as const) : (["multipole", "local"] as const);
  const kind = checkChoice<Expansion["kind"]>("kind", options.kind ?? expansion.kind, kinds);
  const dim = expansion.center.length;
  const translator = chooseTranslator(expansion, options.method);
  const center = [...toValues("center", options.center, dim)];
  const shift = center.map((c, axis) => expansion.center[axis] - c);
  const distance = Math.hypot(...shift);
  if (kind !== expansion.kind && distance === 0) throw invalidArgument("the shift", 0, "a new center");

  // The translations keep the scale, so a multipole first takes on one that suits the result.
  const isMultipole = expansion.kind === "multipole";
  const scale = isMultipole ? Math.max(expansion.scale, distance) : expansion.scale;
  const { degreeOf } = basisIn(dim);
  const old = expansion.coefficients.map((c, k) => c * (expansion.scale / scale) ** degreeOf(k));

  const translation = !isMultipole
    ? "localToLocal"
    : kind === "local"
      ? "multipoleToLocal"
      : "multipoleToMultipole";
  const scaledShift = shift.map((component) => component / scale);
  const coefficients = translator(translation, old, scaledShift, scale);
  return { kind, order: expansion.order, center, scale, coefficients };
}

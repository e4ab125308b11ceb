// Single expansions of the potential Σ q/|x − y|, for users who build a method of their own.
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  createContext,
  invalidArgument,
  toFloat64,
  toPoints,
  type Numbers,
} from "@farfield/core/internal";
import { setProducts } from "./apply-chain.js";
import { LARGEST_DENSE_ORDER, translateDensely, type Translation } from "./dense-translations.js";
import type { PointGroups } from "./operators.js";
import { PointOperators } from "./point-operators.js";
import { alongShift, axialMultipoleShift, axialMultipoleToLocal } from "./rotation-translations.js";
import { forEachTerm, termCount } from "./solid-harmonics.js";

/**
 * The potential Σ c_k H_k((x − center)/scale)/scale. For a local expansion H_k are the real solid harmonics
 * in Schmidt's normalisation, and for a multipole those over r^(2n+1). The term of degree n has
 * k = n² + n + m for cos mφ, and k = n² + n − m for sin mφ.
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
  readonly center: Numbers;
  /** The highest degree, up to 42. */
  readonly order: number;
}

export interface TranslateOptions {
  readonly center: Numbers;
  /** The default is the kind that it has. A local expansion cannot become a multipole. */
  readonly kind?: Expansion["kind"];
  /** By rotations in O(p³), the default, or by the plain O(p⁴) sums. */
  readonly method?: "rotation" | "dense";
}

/** The scale of a multipole whose sources all lie at its centre, and which therefore holds at any distance. */
const POINT_SCALE = 2 ** -200;
const SHAPE = { vectors: 1, strengthWidth: 1, fieldWidth: 4 };

function finite(name: string, values: Float64Array, length = values.length): Float64Array {
  if (values.length !== length) throw invalidArgument(`the length of ${name}`, values.length, `${length}`);
  checkFinite(name, values);
  return values;
}

function checkExpansion(expansion: Expansion): void {
  checkOptions("expansion", expansion, ["kind", "order", "center", "scale", "coefficients"]);
  checkChoice("expansion.kind", expansion.kind, ["multipole", "local"]);
  checkInteger("expansion.order", expansion.order, 0, LARGEST_DENSE_ORDER);
  finite("expansion.center", toFloat64("expansion.center", expansion.center), 3);
  finite(
    "expansion.coefficients",
    toFloat64("expansion.coefficients", expansion.coefficients),
    termCount(expansion.order),
  );
  if (!(expansion.scale > 0 && expansion.scale < Infinity))
    throw invalidArgument("expansion.scale", expansion.scale, "more than 0");
}

function groupOf({ center, scale }: Expansion, count: number): PointGroups {
  return { groups: Int32Array.of(0, count, 0), frames: Float64Array.of(...center, scale) };
}

export function expand(options: ExpandOptions): Expansion {
  checkOptions("options", options, ["kind", "sources", "charges", "center", "order"]);
  const kind = checkChoice("kind", options.kind, ["multipole", "local"] as const);
  const order = checkInteger("order", options.order, 0, LARGEST_DENSE_ORDER);
  const center = [...finite("center", toFloat64("center", options.center), 3)];
  const positions = finite("sources", toPoints("sources", options.sources, 3));
  const values = finite("charges", toFloat64("charges", options.charges), positions.length / 3);

  const distances = values.map((_, i) => Math.hypot(...center.map((c, axis) => positions[3 * i + axis] - c)));
  if (kind === "local" && distances.includes(0)) {
    throw invalidArgument(`the distance of source ${distances.indexOf(0)} from the center`, 0, "more than 0");
  }
  const pick = kind === "local" ? Math.min : Math.max;
  const scale = distances.reduce((a, b) => pick(a, b), distances[0]) || (kind === "local" ? 1 : POINT_SCALE);
  const expansion = { kind, order, center, scale, coefficients: new Float64Array(termCount(order)) };
  const operators = new PointOperators(order, SHAPE, createContext());
  operators.form(
    groupOf(expansion, values.length),
    kind === "local",
    { positions, values },
    expansion.coefficients,
  );
  return expansion;
}

/** The potential and its gradient at each target. */
export function evaluate(
  expansion: Expansion,
  targets: Numbers,
): { potential: Float64Array; gradient: Float64Array } {
  checkExpansion(expansion);
  const positions = finite("targets", toPoints("targets", targets, 3));
  const count = positions.length / 3;
  const values = new Float64Array(4 * count);
  const operators = new PointOperators(expansion.order, SHAPE, createContext());
  operators.evaluate(groupOf(expansion, count), expansion.kind === "multipole", expansion.coefficients, {
    positions,
    values,
  });
  const overflow = values.findIndex((value) => !Number.isFinite(value));
  if (overflow >= 0)
    throw invalidArgument(
      `the value at target ${overflow >> 2}`,
      values[overflow],
      "a target where the expansion converges",
    );
  return { potential: values.filter((_, k) => k % 4 === 0), gradient: values.filter((_, k) => k % 4 !== 0) };
}

function translateByRotation(
  translation: Translation,
  input: Float64Array,
  shift: readonly number[],
): Float64Array {
  const order = Math.sqrt(input.length) - 1;
  const distance = Math.hypot(...shift);
  const axial = {
    multipoleToMultipole: () => axialMultipoleShift(order, distance),
    multipoleToLocal: () => axialMultipoleToLocal(order, distance),
    localToLocal: () => axialMultipoleShift(order, -distance).transposed(),
  }[translation]();
  const output = new Float64Array(input.length);
  const rows = Int32Array.of(0);
  setProducts(alongShift(order, shift, axial), { table: input, rows }, { table: output, rows });
  return output;
}

/** The same potential about another centre (Cheng, Greengard and Rokhlin 1999, theorems 2.3 to 2.5). */
export function translate(expansion: Expansion, options: TranslateOptions): Expansion {
  checkExpansion(expansion);
  checkOptions("options", options, ["center", "kind", "method"]);
  const kinds = expansion.kind === "local" ? (["local"] as const) : (["multipole", "local"] as const);
  const kind = checkChoice<Expansion["kind"]>("kind", options.kind ?? expansion.kind, kinds);
  const method = checkChoice("method", options.method ?? "rotation", ["rotation", "dense"]);
  const center = [...finite("center", toFloat64("center", options.center), 3)];
  const shift = center.map((c, axis) => expansion.center[axis] - c);
  const distance = Math.hypot(...shift);
  if (kind !== expansion.kind && distance === 0) throw invalidArgument("the shift", 0, "a new center");

  // The translations keep the scale, so a multipole first takes on one that suits the result.
  const isMultipole = expansion.kind === "multipole";
  const scale = isMultipole ? Math.max(expansion.scale, distance) : expansion.scale;
  const old = expansion.coefficients.slice();
  forEachTerm(expansion.order, (n, _, k) => (old[k] *= (expansion.scale / scale) ** n));

  const translation = !isMultipole
    ? "localToLocal"
    : kind === "local"
      ? "multipoleToLocal"
      : "multipoleToMultipole";
  const scaledShift = shift.map((component) => component / scale);
  const coefficients = (method === "dense" ? translateDensely : translateByRotation)(
    translation,
    old,
    scaledShift,
  );
  return { kind, order: expansion.order, center, scale, coefficients };
}

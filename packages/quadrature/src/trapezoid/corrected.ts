import { checkInteger, checkNumber, checkOptions, invalidArgument } from "@farfield/core/internal";
import { dd } from "@farfield/special/internal";
import { guarded, type Integrand } from "../integrand.js";
import { checkCount } from "../rule.js";
import { checkKind, checkUnused, HIGHEST_ORDER, kapurRokhlinWeights } from "./stencils.js";
import type { Correction, CorrectionKind, Singularity } from "./stencils.js";

export interface TrapezoidOptions {
  /** The grid's points in [a, b], ends included. */
  readonly n: number;
  /** Default: "smooth". For `product` and `chebyshev`, f is the smooth factor alone. */
  readonly kind?: CorrectionKind;
  /** Default: 10. */
  readonly order?: number;
  /** Default: "log". */
  readonly singularity?: Singularity;
  /** The grid point that is singular. The kind `end` takes a, the default, or b. */
  readonly at?: number;
  /** The order at the smooth ends of a singular integrand. Default: `order`. */
  readonly endOrder?: number;
}

/** The points origin + (j - centre) spacing, which are a at j = 0 and b at j = last. */
interface Grid {
  readonly last: number;
  readonly spacing: number;
  readonly origin: number;
  readonly centre: number;
}

type Samples = (j: number) => number;

function correct({ offsets, weights }: Correction, samples: Samples, at: number, direction = 1): number {
  return weights.reduce((sum, weight, i) => sum + weight * samples(at + direction * offsets[i]), 0);
}

function sumInside(samples: Samples, last: number, skipped?: number): number {
  let sum = dd.from(0);
  for (let j = 1; j < last; j++) if (j !== skipped) sum = dd.plus(sum, samples(j));
  return sum.hi;
}

function sumWithEnds(correction: Correction, samples: Samples, last: number): number {
  return sumInside(samples, last) + correct(correction, samples, 0) + correct(correction, samples, last, -1);
}

/** The grid is laid out from the singular point, so that the distances from that are as exact as can be. */
function gridThrough(kind: CorrectionKind, a: number, b: number, { n, at }: TrapezoidOptions): Grid {
  const last = n - 1;
  const spacing = (b - a) / last;
  if (kind === "smooth" || kind === "chebyshev") return { last, spacing, origin: a, centre: 0 };
  const origin = checkNumber("at", kind === "end" ? (at ?? a) : at, a, b);
  const centre = Math.round((origin - a) / spacing);
  if (kind === "end" && origin !== a && origin !== b) {
    throw invalidArgument("at", at, `${a} or ${b} for the kind "end"`);
  }
  if (kind !== "end" && (centre === 0 || centre === last)) {
    throw invalidArgument("at", at, `a grid point other than the ends for the kind "${kind}"`);
  }
  const nearest = a + centre * spacing;
  if (Math.abs(origin - nearest) > 8 * Number.EPSILON * Math.max(-a, b)) {
    throw invalidArgument("at", at, `a grid point, such as ${nearest}`);
  }
  return { last, spacing, origin, centre };
}

/** The sum for the kinds with one singular point. */
function sumAround(
  { last, spacing, centre }: Grid,
  samples: Samples,
  options: TrapezoidOptions & { kind: CorrectionKind; order: number },
): number {
  const { kind, order, singularity = "log", endOrder = order } = options;
  const central = kapurRokhlinWeights(kind, order, { singularity, spacing });
  const smooth = kapurRokhlinWeights("smooth", checkInteger("endOrder", endOrder, 2, HIGHEST_ORDER.smooth));
  const factor = (x: number): number => (singularity === "log" ? Math.log(x) : x ** singularity);
  const whole: Samples =
    kind === "product" ? (j) => samples(j) * factor(Math.abs(j - centre) * spacing) : samples;
  let sum = sumInside(whole, last, centre) + correct(central, samples, centre, centre === last ? -1 : 1);
  for (const end of [0, last].filter((j) => j !== centre)) {
    const reach = -smooth.offsets[0];
    if (Math.abs(end - centre) <= reach) {
      const expected = `more than ${reach} steps between the singularity and an end, or a lower endOrder`;
      throw invalidArgument("n", last + 1, expected);
    }
    sum += correct(smooth, whole, end, end === 0 ? 1 : -1);
  }
  return sum;
}

/**
 * The integral over [a, b] from equally spaced samples, with the corrections of Kapur and Rokhlin (1994). It also
 * samples f outside the interval, by up to `order` steps, and never samples a singular function at its singularity.
 */
export function correctedTrapezoid(f: Integrand, a: number, b: number, options: TrapezoidOptions): number {
  checkOptions("options", options, ["n", "kind", "order", "singularity", "at", "endOrder"]);
  const { n, kind = "smooth", order = 10, singularity, at, endOrder } = options;
  const checked = guarded("f", f, "a singularity needs its kind, and must be the point at");
  checkNumber("a", a, -1e300, 1e300);
  if (checkNumber("b", b, -1e300, 1e300) <= a)
    throw invalidArgument("b", b, `a number above a, which is ${a}`);
  checkCount(n, 2);
  const grid = gridThrough(checkKind(kind), a, b, options);
  const { last, spacing, origin, centre } = grid;
  const samples: Samples = (j) => checked(origin + (j - centre) * spacing);
  if (kind !== "smooth" && kind !== "chebyshev") {
    return spacing * sumAround(grid, samples, { ...options, kind, order });
  }
  checkUnused(kind, { singularity, at, endOrder });
  const correction = kapurRokhlinWeights(kind, order, { n });
  if (kind === "smooth") return spacing * sumWithEnds(correction, samples, last);
  return sumWithEnds(correction, (j) => samples(j) / Math.sqrt(Math.abs(j * (last - j))), last);
}

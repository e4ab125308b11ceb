/**
 * Quadrature for a function that has integrable singularities of unknown kind at known places: the tanh-sinh rule
 * (Takahasi and Mori 1974) between them. Close to a singularity s, rounding blurs t - s, and much of the integral of a
 * strong one lies closer still. There a power law that is fitted to the function stands in for it.
 */
import { FarfieldError } from "@farfield/core";

export interface SingularRule {
  /** The error allowed: relative to a segment's integral, but absolute for a power law. */
  readonly tolerance: number;
  /** The range of distances from a singularity at which the power law may take over. */
  readonly gaps: readonly [least: number, most: number];
  /** From the middle of [0, 1] towards 0: each node φ, log φ, and its weight over φ. */
  readonly nodes: readonly { fraction: number; logFraction: number; density: number }[];
}

/** f(s ± d) ≈ value · (d / gap)^exponent, for d up to `gap`. */
interface PowerLaw {
  readonly gap: number;
  readonly value: number;
  readonly exponent: number;
}

type Integrand = (t: number) => number;
/** Takes a node, and its weight times the integrand. */
type AddNode = (t: number, term: number) => void;

/** The nodes reach far enough for this singularity. */
const LEAST_EXPONENT = -0.99;
const REACH = 8;

/** A rule for the integrand times polynomials of degree below `count`. */
export function singularRule(count: number, tolerance: number, gaps: SingularRule["gaps"]): SingularRule {
  const step = 2.5 / (count - 1.5 * Math.log10(tolerance));
  const nodes = Array.from({ length: Math.ceil(REACH / step) }, (_, j) => {
    // Half steps give both halves of a segment the same nodes, with none in common.
    const s = (j + 0.5) * step;
    const u = Math.PI * Math.sinh(s);
    const fraction = 1 / (1 + Math.exp(u));
    const density = step * Math.PI * Math.cosh(s) * (1 - fraction);
    return { fraction, logFraction: Math.log1p(-fraction) - u, density };
  });
  return { tolerance, gaps, nodes };
}

/** The integral of a power law from the singularity out to a distance. */
function massOf({ gap, value, exponent }: PowerLaw, distance: number): number {
  return (value * gap * (distance / gap) ** (1 + exponent)) / (1 + exponent);
}

/** Moves in on one side of s, until the laws through two pairs of samples agree on the integral within the gap. */
function fitPowerLaw({ tolerance, gaps }: SingularRule, f: Integrand, s: number, side: number): PowerLaw {
  for (let distance = gaps[1]; ; distance = Math.max(distance / 16, gaps[0])) {
    const [near, middle, far] = [1, 4, 16].map((factor) => {
      const t = s + side * factor * distance;
      return { gap: Math.abs(t - s), value: f(t) };
    });
    const [law, rival] = [middle, far].map(({ gap, value }): PowerLaw => {
      const exponent = Math.log(value / near.value) / Math.log(gap / near.gap);
      return { gap: near.gap, value: near.value, exponent: Number.isFinite(exponent) ? exponent : 0 };
    });
    const isIntegrable = Math.min(law.exponent, rival.exponent) >= LEAST_EXPONENT;
    const doubt = Math.abs(massOf(law, law.gap) - massOf(rival, law.gap));
    if (isIntegrable && doubt <= tolerance) return law;
    if (distance > gaps[0]) continue;
    const found = `the kernel grows as the power ${law.exponent.toFixed(2)} of the distance from t = ${s}`;
    throw isIntegrable
      ? new FarfieldError(
          "UNREACHABLE_TOLERANCE",
          `${found}, too irregularly to integrate; expected a larger eps`,
        )
      : new FarfieldError(
          "INVALID_ARGUMENT",
          `${found}; expected an integrable power, above ${LEAST_EXPONENT}`,
        );
  }
}

/** The half that lies at `end` of a segment that reaches to `end + span`, with positive weights. */
function addHalf(
  { tolerance, nodes }: SingularRule,
  f: Integrand,
  { end, span, law }: { end: number; span: number; law?: PowerLaw },
  add: AddNode,
): void {
  const length = Math.abs(span);
  const lastLog = Math.log(tolerance) / Math.min(1, 1 + (law?.exponent ?? 0));
  for (const { fraction, logFraction, density } of nodes) {
    const t = end + span * fraction;
    const distance = length * fraction;
    if (!law) add(t, density * distance * f(t));
    else if (distance >= law.gap) {
      // To first order, this undoes the rounding of t.
      const correction = 1 + law.exponent * (distance / Math.abs(t - end) - 1);
      add(t, density * distance * correction * f(t));
    } else {
      const logRatio = logFraction + Math.log(length / law.gap);
      add(t, density * law.gap * law.value * Math.exp((1 + law.exponent) * logRatio));
    }
    if (logFraction < lastLog) break;
  }
}

/**
 * Gives `add` the terms of the integral of f along `stops`, from the first to the last. All the others are
 * singularities. The path may turn back, which lets it visit one that lies just outside the range.
 */
export function integrateThrough(
  rule: SingularRule,
  f: Integrand,
  stops: readonly number[],
  add: AddNode,
): void {
  const singular = stops.slice(1, -1);
  for (let i = 1; i < stops.length; i++) {
    const span = stops[i] - stops[i - 1];
    if (span === 0) continue;
    const addSigned: AddNode = span > 0 ? add : (t, term) => add(t, -term);
    const halves = [stops[i - 1], stops[i]].map((end, isLast) => {
      const inward = isLast ? -span : span;
      const law = singular.includes(end) ? fitPowerLaw(rule, f, end, Math.sign(inward)) : undefined;
      return { end, span: inward, law };
    });
    const covering = halves.find(({ law }) => law && law.gap >= Math.abs(span));
    if (covering?.law) addSigned(covering.end, massOf(covering.law, Math.abs(span)));
    else for (const half of halves) addHalf(rule, f, half, addSigned);
  }
}

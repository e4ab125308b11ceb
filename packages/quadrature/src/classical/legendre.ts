// Each node costs O(1), from one of two series for P_n(cos θ). Hale and Townsend (2013) use the interior one too.
import { dd, QUARTER_PI, type DoubleDouble } from "@farfield/special/internal";
import { checkCount, emptyRule, intervalOf, mirrorUpperHalf, moveTo } from "../rule.js";
import type { Rule, RuleOptions } from "../rule.js";

/**
 * The nodes at each end that come from the power series. At the next one n θ is 24, so the least term of Stieltjes's
 * series is near exp(-48), and up to it the power series cancels by only 8 of its 32 digits.
 */
const END_NODES = 7;

/** P_n(1 - 2s) = Σ (-n)_k (n + 1)_k s^k / k!², and s times its derivative in s. */
function powerSeries(n: number, s: DoubleDouble): { value: DoubleDouble; slope: DoubleDouble } {
  let term = dd.from(1);
  let value = term;
  let slope = dd.from(0);
  for (let k = 1; Math.abs(term.hi) > 1e-26; k++) {
    const ratio = dd.divide(dd.product(k - 1 - n, n + k), dd.from(k * k));
    term = dd.multiply(term, dd.multiply(ratio, s));
    value = dd.add(value, term);
    slope = dd.add(slope, dd.times(term, k));
  }
  return { value, slope };
}

/** The k-th node from the right end, by Newton's method in s = sin²(θ/2). */
function setEndNode({ nodes, weights }: Rule, k: number): void {
  const n = nodes.length;
  const angle = (Math.PI * (k - 0.25)) / (n + 0.5);
  let s = dd.from(Math.sin(angle / 2) ** 2);
  for (;;) {
    const { value, slope } = powerSeries(n, s);
    const step = value.hi / slope.hi;
    if (Math.abs(step) < 1e-20) {
      const rest = dd.plus(dd.negate(s), 1);
      nodes[n - k] = dd.subtract(rest, s).hi;
      weights[n - k] = dd.divide(dd.times(s, 2), dd.multiply(rest, dd.multiply(slope, slope))).hi;
      return;
    }
    s = dd.subtract(s, dd.times(s, step));
  }
}

/**
 * By Stieltjes's series, P_n(cos θ) is a positive multiple of cos((n + 1/2) θ - π/4 + arg S), where S = Σ h_m z^m,
 * z = (1 - i cot θ) / 2 and h_m / h_(m-1) = (m - 1/2)² / (m (n + m + 1/2)). This gives arg S and its derivative.
 */
function phaseShift(n: number, cot: number): { shift: number; rate: number } {
  let [termRe, termIm, sumRe, sumIm, slopeRe, slopeIm] = [1, 0, 1, 0, 0, 0];
  for (let m = 1; Math.abs(termRe) + Math.abs(termIm) > 1e-18; m++) {
    const ratio = ((m - 0.5) * (m - 0.5)) / (2 * m * (n + m + 0.5));
    const nextRe = ratio * (termRe + cot * termIm);
    termIm = ratio * (termIm - cot * termRe);
    termRe = nextRe;
    sumRe += termRe;
    sumIm += termIm;
    slopeRe += m * termRe;
    slopeIm += m * termIm;
  }
  // The derivative of log z in θ is i - cot θ.
  const along = slopeRe * sumRe + slopeIm * sumIm;
  const across = slopeIm * sumRe - slopeRe * sumIm;
  return { shift: Math.atan(sumIm / sumRe), rate: (along - cot * across) / (sumRe * sumRe + sumIm * sumIm) };
}

/**
 * The k-th node from the right end is where the phase is (k - 1/2) π, at θ = (4k - 1) unit + offset. By the Wronskian
 * of P_n and Q_n, its weight is π sin θ over the derivative of the phase.
 */
function setInnerNode({ nodes, weights }: Rule, k: number, unit: DoubleDouble): void {
  const n = nodes.length;
  const rho = n + 0.5;
  // The angles from both axes keep the sine and the cosine accurate where each is small.
  const polar = dd.times(unit, 4 * k - 1);
  const latitude = dd.times(unit, 2 * n + 2 - 4 * k);
  const sin = Math.sin(polar.hi);
  const cos = Math.sin(latitude.hi);
  let offset = cos / (8 * rho * rho * sin);
  for (;;) {
    const tan = Math.tan(offset);
    const { shift, rate } = phaseShift(n, (cos - sin * tan) / (sin + cos * tan));
    const step = (rho * offset + shift) / (rho + rate);
    offset -= step;
    if (Math.abs(step) > 1e-13 * sin) continue;
    const sinOffset = Math.sin(offset);
    const versine = (sinOffset * sinOffset) / (1 + Math.cos(offset));
    nodes[n - k] = cos + (sin * (latitude.lo - sinOffset) - cos * versine);
    weights[n - k] = (Math.PI * (sin + (cos * (polar.lo + sinOffset) - sin * versine))) / (rho + rate);
    return;
  }
}

/** The Gauss-Legendre rule, exact to degree 2n - 1. It takes O(n) time. */
export function gaussLegendre(n: number, options: RuleOptions = {}): Rule {
  const interval = intervalOf(options);
  const rule = emptyRule(checkCount(n, 1));
  const unit = dd.divide(QUARTER_PI, dd.from(n + 0.5));
  for (let k = 1; 2 * k <= n + 1; k++) {
    if (k <= END_NODES) setEndNode(rule, k);
    else setInnerNode(rule, k, unit);
  }
  return moveTo(interval, mirrorUpperHalf(rule));
}

/** P_0(x) … P_(count - 1)(x), by their recurrence. */
export function legendreValues(count: number, x: number): Float64Array {
  const values = new Float64Array(count);
  for (let k = 0, below = 0, value = 1; k < count; k++) {
    values[k] = value;
    [below, value] = [value, ((2 * k + 1) * x * value - k * below) / (k + 1)];
  }
  return values;
}

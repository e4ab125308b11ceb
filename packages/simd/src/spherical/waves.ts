import { tabulateHarmonics, type Harmonics } from "../laplace/harmonics.js";
import type { Wavenumber } from "./pairs.js";

/**
 * As {@link Harmonics}, but each harmonic is multiplied by the radial factor of its degree at k times the distance,
 * which makes it a solution of Helmholtz's equation. Coefficients and values are complex. The points of regular
 * waves lie within their box, and |k| times its side is at most 1000.
 */
export type SphericalWaves = Harmonics & Wavenumber;

/** Sets entry `to` to entry `near` less w/divisor times entry `far`, where w is x². */
function recur(
  table: Float64Array,
  to: number,
  near: number,
  far: number,
  x: Wavenumber,
  divisor: number,
): void {
  const [re, im] = [(x.re * x.re - x.im * x.im) / divisor, (2 * x.re * x.im) / divisor];
  const [farRe, farIm] = [table[2 * far], table[2 * far + 1]];
  table[2 * to] = table[2 * near] - (re * farRe - im * farIm);
  table[2 * to + 1] = table[2 * near + 1] - (re * farIm + im * farRe);
}

const SERIES_TERMS = 20;

/** (2n + 1)!! j_n(x)/xⁿ for n up to `degree`, down from a degree where its power series has no cancellation. */
export function regularFactors(degree: number, x: Wavenumber): Float64Array {
  const top = Math.max(degree, Math.floor((x.re * x.re + x.im * x.im) / 4));
  const table = new Float64Array(2 * (top + 3));
  const one = top + 2;
  table[2 * one] = 1;
  for (const n of [top, top + 1]) {
    table[2 * n] = 1;
    for (let j = SERIES_TERMS; j > 0; j--) recur(table, n, one, n, x, 2 * j * (2 * (n + j) + 1));
  }
  for (let n = top; n > 0; n--) recur(table, n - 1, n, n + 1, x, (2 * n + 1) * (2 * n + 3));
  return table.slice(0, 2 * (degree + 1));
}

/** i xⁿ⁺¹ h_n(x)/(2n − 1)!! for n up to `degree`. Like the regular factors, these are complex, and 1 at x = 0. */
export function outgoingFactors(degree: number, x: Wavenumber): Float64Array {
  const table = new Float64Array(2 * (degree + 2));
  const [re, im] = [Math.exp(-x.im) * Math.cos(x.re), Math.exp(-x.im) * Math.sin(x.re)];
  table.set([re, im, re * (1 + x.im) + im * x.re, im * (1 + x.im) - re * x.re]);
  for (let n = 1; n < degree; n++) recur(table, n + 1, n, n - 1, x, (2 * n - 1) * (2 * n + 1));
  return table.subarray(0, 2 * (degree + 1));
}

/** The complex waves at one point of a group. */
function tabulateWaves(args: SphericalWaves, group: number, point: number, waves: Float64Array): void {
  const { order, points, frames } = args;
  const r = Math.hypot(...[0, 1, 2].map((axis) => points[3 * point + axis] - frames[4 * group + axis]));
  const radial = (args.irregular ? outgoingFactors : regularFactors)(order, {
    re: args.re * r,
    im: args.im * r,
  });
  tabulateHarmonics(args, group, point, waves);
  for (let k = waves.length / 2 - 1; k >= 0; k--) {
    const [n, harmonic] = [Math.floor(Math.sqrt(k)), waves[k]];
    waves[2 * k] = harmonic * radial[2 * n];
    waves[2 * k + 1] = harmonic * radial[2 * n + 1];
  }
}

/** Adds each wave times one side to the other: values to coefficients, or coefficients to values. */
function addWaves(args: SphericalWaves, toCoefficients: boolean): void {
  const { groups, frames, powers, coefficients, values } = args;
  const [from, to] = toCoefficients ? [values, coefficients] : [coefficients, values];
  const waves = new Float64Array(2 * (args.order + 1) ** 2);
  for (let g = 0; 3 * g < groups.length; g++) {
    for (let point = groups[3 * g]; point < groups[3 * g + 1]; point++) {
      tabulateWaves(args, g, point, waves);
      for (let set = 0; set < powers.length; set++) {
        const unit = frames[4 * g + 3] ** -powers[set];
        const row = (groups[3 * g + 2] * powers.length + set) * waves.length;
        const value = 2 * (point * powers.length + set);
        for (let k = 0; k < waves.length; k += 2) {
          const read = toCoefficients ? value : row + k;
          const written = toCoefficients ? row + k : value;
          to[written] += unit * (waves[k] * from[read] - waves[k + 1] * from[read + 1]);
          to[written + 1] += unit * (waves[k] * from[read + 1] + waves[k + 1] * from[read]);
        }
      }
    }
  }
}

/** coefficient_k += Σ value·wave_k over the points of each group. */
export function sphericalMoments(args: SphericalWaves): void {
  addWaves(args, true);
}

/** value += Σ coefficient_k·wave_k at each point of each group. */
export function sphericalValues(args: SphericalWaves): void {
  addWaves(args, false);
}

import { LEAST_SQUARE, multiplyAt } from "./fields.js";

/**
 * f = (i/4) H₀(kr) and its slope r f′, as complex polynomials of one length in each table, lowest power first.
 * With s = r/`reach`:
 *
 *     s ≤ 1   f = A₀ − A₁ log s,      r f′ = A₂ − A₃ log s,     in s²
 *     s > 1   f = exp(ikr) D₀/√s,     r f′ = exp(ikr) D₁ √s,    in 2/s − 1
 */
export interface HankelSeries {
  /** The parts of k. The imaginary one is at least 0. */
  readonly re: number;
  readonly im: number;
  readonly reach: number;
  readonly ascending: Float64Array;
  readonly descending: Float64Array;
}

/** Adds `factor` times polynomial `part` of `parts` at x: to f if it is of the first half, and else to the slope. */
function addPart(
  table: Float64Array,
  parts: number,
  part: number,
  x: number,
  factor: number,
  sums: Float64Array,
): void {
  const length = table.length / parts;
  let re = 0;
  let im = 0;
  for (let k = (part + 1) * length - 2; k >= part * length; k -= 2) {
    re = re * x + table[k];
    im = im * x + table[k + 1];
  }
  const at = 2 * part < parts ? 0 : 2;
  sums[at] += factor * re;
  sums[at + 1] += factor * im;
}

/** Sets `found` to f and r f′ at this squared distance. Near 0 it gives them at the least distance that it can. */
export function hankelAt(series: HankelSeries, r2: number, found: Float64Array): void {
  const { re, im, reach, ascending, descending } = series;
  const t = Math.max(r2 / reach ** 2, LEAST_SQUARE);
  found.fill(0);
  if (t <= 1) {
    const logarithm = -0.5 * Math.log(t);
    for (let part = 0; part < 4; part++) addPart(ascending, 4, part, t, part % 2 ? logarithm : 1, found);
    return;
  }
  const s = Math.sqrt(t);
  const r = s * reach;
  const size = Math.exp(-im * r) / Math.sqrt(s);
  for (let part = 0; part < 2; part++) {
    addPart(descending, 2, part, 2 / s - 1, part ? size * s : size, found);
    multiplyAt(found, 2 * part, Math.cos(re * r), Math.sin(re * r));
  }
}

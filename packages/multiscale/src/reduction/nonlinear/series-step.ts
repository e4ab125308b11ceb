/**
 * The reduction step on series in the width δ, to any order (Beylkin, Brewster and Gilbert 1998, II.3 and VI.2).
 *
 * A cell holds one table for each term γ_i δ²ⁱ and θ_i δ²ⁱ. Let η count the powers of δ, and let T_2i and T_2i+1 be the
 * mean and the half-difference of term i in the two halves. The right half is then R(η) = Σ ηⁿ T_n(s + e), where e is odd
 * in η, and the left half is R(-η). With h = δ/4, their shared edge asks for odd(R_g) = η h even(R_f), which gives e power
 * by power. The parent has g = even(R_g) + η h odd(R_f), and f = even(R_f).
 */
import { invertSmall, multiplySmall } from "../../algebra/small.js";
import type { StateGrid } from "./grid.js";
import type { ReductionStep } from "./table-step.js";
import { differentiator, monomialsTo } from "./taylor.js";

/** The fewest samples on an axis from which the derivatives of this order can be had. */
export function samplesForOrder(order: number): number {
  return 2 * order + 1;
}

/** The step that keeps the terms up to δ^(2 order). It solves nothing but one small linear system at each point. */
export function seriesStep(grid: StateGrid, order: number, degree: number): ReductionStep {
  const { dimension: d, channels, size } = grid;
  const top = 2 * order;
  const monomials = monomialsTo(top, d);
  const differentiate = differentiator(grid, Math.min(Math.max(degree + 2, top + 5), grid.samples));
  const list = <Item>(length: number, item: (n: number) => Item): Item[] =>
    Array.from({ length }, (_, n) => item(n));
  /** ∂^α T_n / α!, as far as it matters. */
  const taylor = list(top + 1, (n) =>
    monomials.filter((alpha) => n + alpha.degree <= top).map(() => new Float64Array(size)),
  );
  /** The series of e^α, and the coefficients of R, at one point. */
  const powers = monomials.map((alpha) => new Float64Array(top + 1).fill(alpha.degree === 0 ? 1 : 0, 0, 1));
  const R = list(top + 1, () => new Float64Array(2 * d));
  const [slopes, inverse] = list(2, () => new Float64Array(d * d));
  const [mismatch, e] = list(2, () => new Float64Array(d));

  function expand(left: Float64Array, right: Float64Array): void {
    taylor.forEach((tables, n) => {
      const [from, sign, table] = [(n >> 1) * size, n % 2 === 0 ? 1 : -1, tables[0]];
      for (let i = 0; i < size; i++) table[i] = (right[from + i] + sign * left[from + i]) / 2;
      for (let a = 1; a < tables.length; a++) {
        const { base, axis, power } = monomials[a];
        differentiate(tables[a], tables[base], axis, power);
      }
    });
  }

  /** The coefficients of ηᵏ in every e^α and in R, as if e had none. */
  function collect(at: number, k: number): void {
    for (let a = 1; a < monomials.length; a++) {
      const { lower, axis } = monomials[a];
      let sum = 0;
      for (let j = 1; j < k; j += 2) sum += powers[1 + axis][j] * powers[lower][k - j];
      powers[a][k] = sum;
    }
    const sums = R[k];
    for (let c = 0; c < 2 * d; c++) sums[c] = 0;
    for (let n = 0; n <= k; n++) {
      const tables = taylor[n];
      for (let a = 0; a < tables.length; a++) {
        const factor = powers[a][k - n];
        if (factor !== 0) for (let c = 0; c < 2 * d; c++) sums[c] += factor * tables[a][at + c];
      }
    }
  }

  /** The coefficient of an odd ηᵏ in e, which enters R through the slopes of T₀ alone. */
  function matchEdge(at: number, k: number, h: number): void {
    for (let i = 0; i < d; i++) mismatch[i] = h * R[k - 1][d + i] - R[k][i];
    multiplySmall(e, inverse, mismatch, d, d, 1);
    for (let axis = 0; axis < d; axis++) {
      powers[1 + axis][k] = e[axis];
      for (let c = 0; c < 2 * d; c++) R[k][c] += e[axis] * taylor[0][1 + axis][at + c];
    }
  }

  function reducePoint(parent: Float64Array, at: number, h: number): void {
    for (let i = 0; i < d; i++)
      for (let axis = 0; axis < d; axis++) slopes[i * d + axis] = taylor[0][1 + axis][at + i];
    invertSmall(inverse, slopes, d);
    for (let k = 0; k <= top; k++) {
      if (k > 0) collect(at, k);
      else for (let c = 0; c < 2 * d; c++) R[0][c] = taylor[0][0][at + c];
      if (k % 2 === 1) {
        matchEdge(at, k, h);
        continue;
      }
      const to = (k / 2) * size + at;
      for (let i = 0; i < d; i++) {
        parent[to + i] = R[k][i] + (k > 0 ? h * R[k - 1][d + i] : 0);
        parent[to + d + i] = R[k][d + i];
      }
      // A series never looks beyond its own point, so the margin stays that of the point.
      parent[to + 2 * d] = taylor[k][0][at + 2 * d];
    }
  }

  return (parent, left, right, width) => {
    expand(left, right);
    for (let at = 0; at < size; at += channels) reducePoint(parent, at, width / 4);
  };
}

/** Sets a table to the sum of a cell's terms. */
export function sumTerms(table: Float64Array, cell: Float64Array): Float64Array {
  const size = table.length;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let at = i; at < cell.length; at += size) sum += cell[at];
    table[i] = sum;
  }
  return table;
}

/** After this many levels, the series of an autonomous equation are at their limits to rounding. */
const LIMIT_LEVELS = 26;

/**
 * The table of the autonomous equation whose reduction to this width is `table`, up to δ^(2 order). Term i of a reduction
 * is term i of the equation plus a function of its lower terms, so the terms follow one by one. The first is the
 * paper's formula in section IV.
 */
export function homogenizeTable(
  grid: StateGrid,
  table: Float64Array,
  width: number,
  { order, degree }: { order: number; degree: number },
): Float64Array {
  const { size } = grid;
  const terms = new Float64Array((order + 1) * size);
  terms.set(table);
  for (let i = 1; i <= order; i++) {
    const step = seriesStep(grid, i, degree);
    const cell = terms.slice(0, (i + 1) * size);
    // The step has read both halves before it writes.
    for (let level = LIMIT_LEVELS - 1; level >= 0; level--) step(cell, cell, cell, width / 2 ** level);
    for (let at = i * size; at < cell.length; at++) terms[at] = -cell[at];
  }
  return sumTerms(new Float64Array(size), terms);
}

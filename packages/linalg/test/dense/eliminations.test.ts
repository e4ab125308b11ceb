import { describe, expect, it } from "vitest";
import {
  block,
  dividePivots,
  divideTriangular,
  multiplyPivots,
  multiplyTriangular,
  norm,
  partialCholesky,
  partialLdl,
  partialLu,
  pivotSummary,
  setEntry,
  zeros,
} from "../../dist/internal.js";
import { startsPair } from "../../src/dense/block-diagonal.js";
import {
  at,
  below,
  distance,
  formed,
  forms,
  largest,
  masked,
  mirrored,
  permuted,
  random,
  randomEntry,
  scaled,
  tabulate,
  times,
} from "./support.js";

const isLower = (i, j) => i >= j;
const unit = (i, j) => [i === j ? 1 : 0, 0];
/** The first `count` columns of a unit lower triangle, beside the identity. */
const unitLower = (f, count) =>
  tabulate(f.rows, f.rows, f.complex, (i, j) => (i > j && j < count ? at(f, i, j) : unit(i, j)));
const shapes = [
  [0, 0],
  [1, 1],
  [2, 2],
  [5, 0],
  [9, 4],
  [30, 30],
  [70, 25],
  [110, 110],
  [130, 101],
];

/** Entries that make pivoting hard: sparse, with a zero or small diagonal, and large outside the candidates. */
function awkward(k) {
  const [density, diagonal, outside] = [[1, 0.3, 0.08][below(3)], [0, 1e-3, 1][below(3)], [1, 30][below(2)]];
  return (i, j) => {
    const size = i === j ? diagonal : random() < density ? (i >= k && j % 2 === 0 ? outside : 1) : 0;
    return randomEntry().map((x) => x * size);
  };
}

describe.each([false, true])("complex: %s", (complex) => {
  it.each([1, 24, 25, 75])("multiplies and divides by every kind of triangle of order %i", (n) => {
    const whole = tabulate(n, n, complex, (i, j) => randomEntry().map((x) => (i === j ? 2 + x : x / n)));
    for (const [triangle, side] of [
      ["lower", "left"],
      ["lower", "right"],
      ["upper", "left"],
      ["upper", "right"],
    ]) {
      for (const form of forms) {
        const options = { triangle, side, form, unit: random() < 0.5 };
        const isRead = (i, j) => (i === j ? !options.unit : i > j === (triangle === "lower"));
        const t = masked(whole, isRead, NaN);
        const exact = formed(
          tabulate(n, n, complex, (i, j) => (isRead(i, j) ? at(t, i, j) : unit(i, j))),
          form,
        );
        const x = formed(tabulate(n, 1 + below(8), complex), side === "left" ? "plain" : "transpose");
        const b = formed(x);
        multiplyTriangular(t, b, options);
        expect(distance(b, side === "left" ? times(exact, x) : times(x, exact))).toBeLessThan(1e-14);
        divideTriangular(t, b, options);
        expect(distance(b, x)).toBeLessThan(1e-14);
      }
    }
  });

  it.each(shapes)("Cholesky of order %i eliminates %i columns, and reads one triangle", (n, k) => {
    const a = mirrored(
      tabulate(n, n, complex, (i, j) => (i === j ? [n, 0] : randomEntry())),
      "adjoint",
    );
    const front = masked(a, isLower, NaN);
    expect(partialCholesky(front, k)).toBe(k);
    const l = tabulate(n, n, complex, (i, j) => (i >= j && j < k ? at(front, i, j) : unit(i, j)));
    const rest = mirrored(
      tabulate(n, n, complex, (i, j) => (j >= k ? at(front, i, j) : unit(i, j))),
      "adjoint",
    );
    expect(distance(times(l, rest, formed(l, "adjoint")), a)).toBeLessThanOrEqual(1e-14 * n);
  });

  it.each([0, 23, 24, 77])("Cholesky reports that pivot %i fails", (j) => {
    const a = tabulate(90, 90, complex, (p, q) => (p === q ? [90, 0] : randomEntry()));
    setEntry(a, j, j, 0, 0);
    expect(partialCholesky(a, 80)).toBe(j);
  });

  it("LU reproduces a front, bounds L and delays only what it must", () => {
    let delayed = 0;
    for (const [n, k] of [...shapes, ...shapes, ...Array(40).fill([12, 7])]) {
      const a = tabulate(n, n + below(3), complex, awkward(k));
      const [front, rowOrder, columnOrder] = [formed(a), new Int32Array(k), new Int32Array(k)];
      const count = partialLu(front, k, { rowOrder, columnOrder });
      const [l, u] = [unitLower(front, count), masked(front, (i, j) => i <= j || j >= count)];
      expect(distance(times(l, u), permuted(a, rowOrder, columnOrder))).toBeLessThanOrEqual(
        1e-13 * largest(u),
      );
      expect(largest(l)).toBeLessThan(15);
      for (let j = count; j < k; j++) {
        expect(largest(block(front, count, j, k - count, 1))).toBeLessThanOrEqual(
          0.15 * largest(block(front, k, j, n - k, 1)),
        );
      }
      delayed += k - count;
    }
    expect(delayed).toBeGreaterThan(20);
  });

  it("measures norms at both ends of the range", () => {
    for (const scale of [0, 1e-300, 1, 1e300]) {
      const a = tabulate(8, 2, complex, () => (complex ? [3 * scale, 4 * scale] : [5 * scale, 0]));
      expect(Math.abs(norm(a) - 20 * scale)).toBeLessThanOrEqual(1e-14 * scale);
    }
  });
});

describe.each([
  [false, false],
  [true, true],
  [true, false],
])("LDL, complex: %s, Hermitian: %s", (complex, hermitian) => {
  const mirror = hermitian ? "adjoint" : "transpose";

  function factor(a, k, limits = {}) {
    const [front, order, room] = [masked(a, isLower, NaN), new Int32Array(k), tabulate(k, 2, complex)];
    const count = partialLdl(front, k, { order, pivots: room, hermitian, ...limits });
    const pivots = block(room, 0, 0, count, 2);
    const entry = (i, j) =>
      j >= count ? at(front, i, j) : i === j || i === j + 1 ? at(pivots, j, i - j) : [0, 0];
    const d = mirrored(tabulate(a.rows, a.rows, complex, entry), mirror);
    return { count, order, pivots, d, l: unitLower(front, count) };
  }

  it("reproduces a front and bounds L, with pivots of order two and delays", () => {
    let [pairs, delayed] = [0, 0];
    for (const [n, k] of [...shapes, ...Array(60).fill([12, 7])]) {
      const a = mirrored(tabulate(n, n, complex, awkward(k)), mirror);
      const { count, order, pivots, d, l } = factor(a, k);
      expect(distance(times(l, d, formed(l, mirror)), permuted(a, order, order))).toBeLessThanOrEqual(
        1e-12 * largest(d),
      );
      expect(largest(l)).toBeLessThan(15);
      for (let j = 0; j < count; j++) pairs += startsPair(pivots, j);
      delayed += k - count;
    }
    expect(Math.min(pairs, delayed)).toBeGreaterThan(20);
  });

  it.each([1e-200, 1, 1e200])("eliminates all of a matrix with a zero diagonal, of size %d", (scale) => {
    for (const n of [2, 3, 8, 60]) {
      const a = scaled(
        masked(mirrored(tabulate(n, n, complex), mirror), (i, j) => i !== j),
        scale,
      );
      const { count, order, d, l } = factor(a, n, { threshold: 0.5 });
      expect(count).toBe(n);
      expect(distance(times(l, d, formed(l, mirror)), permuted(a, order, order))).toBeLessThan(1e-13 * scale);
    }
  });

  it("stops at the rank of a singular matrix", () => {
    const b = tabulate(30, 11, complex);
    expect(factor(mirrored(times(b, formed(b, mirror)), mirror), 30, { tiny: 1e-10 }).count).toBe(11);
    expect(factor(zeros(4, 4, complex), 4).count).toBe(0);
  });

  it("gives the inertia and determinant of a saddle point, and applies D", () => {
    // [0 Bᴴ; B 0] has as many eigenvalues of each sign, and for a triangular B its determinant is known.
    const b = tabulate(7, 7, complex, (i, j) => (i === j ? [1.2, 1.6] : i > j ? randomEntry() : [0, 0]));
    const a = mirrored(
      tabulate(14, 14, complex, (i, j) => (i >= 7 && j < 7 ? at(b, i - 7, j) : [0, 0])),
      mirror,
    );
    const { pivots, d } = factor(a, 14);
    const { logAbsDet, phase, positive, negative } = pivotSummary(pivots, hermitian);
    const angle = complex && !hermitian ? 14 * Math.atan2(1.6, 1.2) : 0;
    expect(logAbsDet).toBeCloseTo(14 * Math.log(complex ? 2 : 1.2), 11);
    expect(Math.hypot(phase[0] + Math.cos(angle), phase[1] + Math.sin(angle))).toBeLessThan(1e-12);
    if (hermitian || !complex) expect([positive, negative]).toEqual([7, 7]);

    const x = tabulate(14, 14, complex);
    const y = formed(x);
    multiplyPivots(pivots, y, { hermitian });
    expect(distance(y, times(d, x))).toBeLessThan(1e-14);
    dividePivots(pivots, y, { hermitian });
    expect(distance(y, x)).toBeLessThan(1e-14);
  });
});

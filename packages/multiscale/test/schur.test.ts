import { lu, multiply } from "@farfield/linalg";
import { reduceEquation, schurReduce } from "@farfield/multiscale";
import { alpertBasis, derivative } from "@farfield/wavelets";
import { describe, expect, it } from "vitest";
import { distance, expectError, orderOf } from "./support.js";

const list = (n, item) => Array.from({ length: n }, (_, i) => item(i));
const square = (n, entry) => list(n, (i) => list(n, (j) => entry(i, j)));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const plus = (a, b, sign = 1) => a.map((value, i) => value + sign * b[i]);

const n = 48;
const K = square(n, (i, j) => (i === j ? 4 : 0) + Math.sin(i * i + 3 * j) / (1 + Math.abs(i - j)));
const b = list(n, (i) => Math.cos(i ** 1.5));
const x = lu(K).solve(b);

describe("schurReduce", () => {
  it("gives the exact averages in the Haar basis", () => {
    const averages = list(n / 8, (k) => x.slice(8 * k, 8 * k + 8).reduce((sum, value) => sum + value / 8, 0));
    expect(distance(schurReduce(K, { levels: 3 }).solve(b), averages)).toBeLessThan(1e-14);
  });

  it.each([
    ["db3", { wavelet: "db3", levels: 3 }],
    ["three components", { wavelet: "sym4", levels: 2, components: 3 }],
    ["Alpert's basis", { basis: alpertBasis(list(n, Math.sqrt), { moments: 3 }), levels: 4 }],
  ])("reduces, reconstructs and carries a functional with %s", (_, options) => {
    const reduced = schurReduce(K, options);
    const coarse = reduced.solve(b);
    expect(distance(coarse, reduced.restrict(x))).toBeLessThan(1e-13);
    expect(distance(multiply(reduced.matrix, coarse), reduced.reduce(b))).toBeLessThan(1e-13);
    expect(distance(reduced.reconstruct(coarse, b), x)).toBeLessThan(1e-13);
    const { weights, constant } = reduced.functional({ weights: K[5], constant: 2 }, b);
    expect(dot(weights, coarse) + constant).toBeCloseTo(b[5] + 2, 12);
  });

  it("keeps the polynomials of Alpert's basis", () => {
    const basis = alpertBasis(list(n, Math.sqrt), { moments: 3 });
    const coarse = schurReduce(K, { basis, levels: 4 }).restrict(list(n, (i) => i));
    expect(16 * dot(coarse, coarse)).toBeCloseTo(((n - 1) * n * (2 * n - 1)) / 6, 8);
  });

  it("names a singular step, and a singular coarse matrix", () => {
    const averaging = square(8, (i, j) => (i >> 1 === j >> 1 ? 0.1 : 0));
    expectError(() => schurReduce(averaging), "SINGULAR_MATRIX", /step 1 is singular/);
    const laplacian = schurReduce(derivative({ wavelet: "db4", size: 16, order: 2 }), { levels: 4 });
    expectError(() => laplacian.solve(b.slice(0, 16)), "SINGULAR_MATRIX", /reduced matrix/);
  });

  it("refuses sizes that do not fit", () => {
    expectError(() => schurReduce(K, { levels: 5 }), "INVALID_ARGUMENT", /multiple of 32/);
    expectError(() => schurReduce(K).solve([1]), "INVALID_ARGUMENT", /length of b/);
    expectError(() => schurReduce([[1, 2]]), "INVALID_ARGUMENT", /square/);
  });
});

describe("reduceEquation", () => {
  it("keeps the form of the equation, for every constant in q", () => {
    const A = square(n, (i, j) => Math.cos(i + j * j) / n);
    const B = square(n, (i, j) => (i === j ? 9 + Math.sin(i) : 0));
    const reduced = reduceEquation({ K, A, B, wavelet: "coif1", levels: 2 });
    const forcing = { p: b, q: plus(multiply(K, plus(multiply(A, x), b)), multiply(B, x), -1) };
    const coarse = reduced.solve(forcing);
    expect(distance(reduced.reconstruct(coarse, forcing), x)).toBeLessThan(1e-13);

    const { p, q } = reduced.reduce(forcing);
    const flux = plus(multiply(reduced.A, coarse), p);
    expect(distance(flux, reduced.restrict(plus(multiply(A, x), b)))).toBeLessThan(1e-13);
    expect(distance(plus(multiply(reduced.B, coarse), q), multiply(reduced.K, flux))).toBeLessThan(1e-12);
    const shifted = reduced.reduce({ p: b, q: forcing.q.map((value) => value + 3) }).q;
    expect(distance(plus(shifted, q, -1), Array(12).fill(3))).toBeLessThan(1e-12);
  });

  it("solves a Volterra equation at second order", () => {
    // x = 1 + ∫ 2t x has the solution exp(t²), whose mean is below.
    const errorAt = (size) => {
      const integral = square(size, (i, j) => (i > j ? 1 : i === j ? 0.5 : 0) / size);
      const A = square(size, (i, j) => (i === j ? (2 * i + 1) / size : 0));
      const reduced = reduceEquation({ K: integral, A, wavelet: "db2", levels: Math.log2(size) });
      return Math.abs(reduced.solve({ q: Array(size).fill(-1) })[0] - 1.46265174590718);
    };
    expect(orderOf(errorAt, 32)).toBeCloseTo(2, 1);
  });
});

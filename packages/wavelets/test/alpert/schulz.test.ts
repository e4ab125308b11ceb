import { lu, multiply, sparseFromTriplets } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { alpertBasis, compressOperator, operatorPower, schulzInverse } from "../../src/index.js";
import { periodicBasis, standardForm } from "../../src/internal.js";
import {
  denseOf,
  errorOf,
  evenPoints,
  logKernel,
  matrixError,
  randomVector,
  relativeError,
  secondKind,
  vector,
} from "./support.js";

function compressed(n, entry, eps = 1e-13) {
  return compressOperator(entry, alpertBasis(evenPoints(n), { moments: 6 }), { eps });
}

/** W T Wᵀ in a periodic Daubechies basis, formed densely. */
function inDaubechiesBasis(n, entry) {
  const basis = periodicBasis({ wavelet: "db4", size: n });
  const columns = Array.from({ length: n }, (_, j) => basis.forward(vector(n, (i) => entry(i, j))));
  const rows = columns.map((_, i) => basis.forward(columns.map((column) => column[i])));
  const { values } = denseOf(n, (i, j) => rows[i][j]);
  const [rowIndices, columnIndices] = [values.map((_, p) => Math.floor(p / n)), values.map((_, p) => p % n)];
  return standardForm(basis, sparseFromTriplets({ rows: n, columns: n, rowIndices, columnIndices, values }));
}

/** One explicit step of periodic diffusion, with some drift. */
const heatStep = (n) => (i, j) => [0.5, 0.3][(j - i + n) % n] ?? ((i - j + n) % n === 1 ? 0.2 : 0);

const identity = (n) => denseOf(n, (i, j) => (i === j ? 1 : 0));

describe("schulzInverse", () => {
  it.each([1e-2, 1e-5, 1e-11])("agrees with dense elimination at eps = %d", (eps) => {
    const n = 150;
    const entry = secondKind(evenPoints(n), (x, t) => Math.cos(x * t * t) * logKernel(x, t));
    const inverse = schulzInverse(compressed(n, entry), { eps });
    const [dense, b] = [denseOf(n, entry), randomVector(n)];
    expect(relativeError(inverse.apply(b), lu(dense).solve(b))).toBeLessThan(eps);
    expect(matrixError(multiply(inverse.toDense(), dense), identity(n))).toBeLessThan(eps);
  });

  it("squares the residual at each step, and keeps the inverse sparse", () => {
    const operator = compressed(2000, secondKind(evenPoints(2000), logKernel), 1e-3);
    const residuals = [];
    const inverse = schulzInverse(operator, {
      eps: 1e-3,
      onIteration: (step) => residuals.push(step.residual),
    });
    expect(residuals).toHaveLength(6);
    expect(residuals[3] / residuals[2] ** 2).toBeCloseTo(1, 1);
    expect(inverse.entryCount).toBeLessThan(20 * 2000);
  });

  it("inverts an indefinite operator whose condition number is far above 1/eps", () => {
    const n = 60;
    const entry = (i, j) => (i === j ? 1 : 0) - (1 + 1e-5) / n;
    const inverse = schulzInverse(compressed(n, entry), { eps: 1e-2 });
    expect(matrixError(multiply(inverse.toDense(), denseOf(n, entry)), identity(n))).toBeLessThan(1e-2);
  });

  it.each([1e-2, 1e-8])("inverts a stiff difference operator in a Daubechies basis at eps = %d", (eps) => {
    const n = 64;
    const entry = (i, j) => 1e100 * (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0);
    const inverse = schulzInverse(inDaubechiesBasis(n, entry), { eps });
    const green = (i, j) => (1e-100 * (Math.min(i, j) + 1) * (n - Math.max(i, j))) / (n + 1);
    expect(matrixError(inverse.toDense(), denseOf(n, green))).toBeLessThan(eps);
  });

  const operator = compressed(30, secondKind(evenPoints(30), logKernel));
  const singular = compressed(30, (i, j) => (i === j ? 1 : 0) - 1 / 30);
  it.each([
    [() => schulzInverse(singular), /^NOT_CONVERGED.*singular/],
    [() => schulzInverse(compressed(30, (i, j) => Math.sin(i + j))), /^NOT_CONVERGED.*singular/],
    [() => schulzInverse(compressed(30, () => 0)), /^SINGULAR_MATRIX/],
    [() => schulzInverse(operator, { maxIterations: 4 }), /^NOT_CONVERGED.*after 4 iterations/],
    [() => schulzInverse([[1]]), /operator is an array; expected an operator/],
    [() => schulzInverse(operator, { tolerance: 1e-3 }), /a key of options is "tolerance"/],
    [() => schulzInverse(operator, { onIteration: 1 }), /onIteration is 1/],
  ])("fails clearly %#", (action, message) => expect(errorOf(action)).toMatch(message));
});

describe("operatorPower", () => {
  it.each([0, 1, 2, 7, 12])("agrees with %d dense products", (exponent) => {
    const n = 90;
    const entry = secondKind(evenPoints(n), (x, t) => (1 + x) * logKernel(x, t));
    const step = denseOf(n, entry);
    const exact = Array.from({ length: exponent }).reduce((power) => multiply(power, step), identity(n));
    const power = operatorPower(compressed(n, entry), exponent, { eps: 1e-6 });
    expect(matrixError(power.toDense(), exact)).toBeLessThan(1e-6);
  });

  it.each([
    ["Alpert's", compressed],
    ["a Daubechies", inDaubechiesBasis],
  ])("takes 1,001 steps of drift and diffusion in %s basis", (_, inBasis) => {
    const n = 128;
    const start = randomVector(n).map((value) => value + 0.1);
    let u = start;
    for (let step = 0; step < 1001; step++) {
      u = u.map((value, i, old) => 0.5 * value + 0.3 * old[(i + 1) % n] + 0.2 * old[(i + n - 1) % n]);
    }
    const power = operatorPower(inBasis(n, heatStep(n)), 1001, { eps: 1e-5 });
    expect(relativeError(power.apply(start), u)).toBeLessThan(1e-5);
    expect(power.entryCount).toBeLessThan(n ** 2 / 4);
  });

  const doubling = compressed(10, (i, j) => (i === j ? 2 : 0));
  it.each([
    [() => operatorPower(doubling, -1), /exponent is -1/],
    [() => operatorPower(doubling, 0.5), /exponent is 0.5/],
    [() => operatorPower(doubling, 5000), /^TOO_LARGE: the power overflows/],
    [() => operatorPower(doubling, 1e12), /^UNREACHABLE_TOLERANCE/],
  ])("fails clearly %#", (action, message) => expect(errorOf(action)).toMatch(message));
});

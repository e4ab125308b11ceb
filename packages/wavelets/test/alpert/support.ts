import { seededRandom } from "@farfield/core/internal";
import { estimateNorm } from "@farfield/linalg";

export const full = process.env.FARFIELD_TEST === "full";

export const vector = (n, f) => Float64Array.from({ length: n }, (_, i) => f(i));

export const evenPoints = (n) => vector(n, (i) => i / (n - 1));

export function randomVector(n, seed = 1) {
  const random = seededRandom(seed);
  return vector(n, () => random() - 0.5);
}

export function denseOf(n, entry) {
  const values = vector(n * n, (p) => entry(Math.floor(p / n), p % n));
  return { rows: n, columns: n, values };
}

export function relativeError(found, exact) {
  const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(squares(exact.map((value, i) => value - found[i])) / squares(exact));
}

/** ‖found - exact‖₂ / ‖exact‖₂. */
export function matrixError(found, exact) {
  const difference = { ...exact, values: exact.values.map((value, p) => value - found.values[p]) };
  return estimateNorm(difference) / estimateNorm(exact);
}

/** The entries of I - T, where T has equal weights and none on the diagonal. */
export function secondKind(x, kernel) {
  return (i, j) => (i === j ? 1 : -kernel(x[i], x[j]) / (x.length - 1));
}

export const logKernel = (x, t) => Math.log(Math.abs(x - t));

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return "no error";
}

/**
 * Matrices of a few rows, stored row by row, for loops that meet millions of them. A call into `linalg` would cost more
 * than their arithmetic. Nothing is checked, and no two arguments may overlap.
 */

/** c = a b, where a is rows × inner and b is inner × columns. */
export function multiplySmall(
  c: Float64Array,
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a[i * inner + k] * b[k * columns + j];
      c[i * columns + j] = sum;
    }
  }
}

function swapRows(a: Float64Array, n: number, first: number, second: number): void {
  for (let j = 0; j < n; j++) {
    const kept = a[first * n + j];
    a[first * n + j] = a[second * n + j];
    a[second * n + j] = kept;
  }
}

/** a⁻¹ by Gauss-Jordan elimination with partial pivoting, which destroys a. It is not finite if a is singular. */
export function invertSmall(inverse: Float64Array, a: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) inverse[i * n + j] = i === j ? 1 : 0;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
    if (best !== k) {
      swapRows(a, n, k, best);
      swapRows(inverse, n, k, best);
    }
    const reciprocal = 1 / a[k * n + k];
    for (let j = 0; j < n; j++) {
      a[k * n + j] *= reciprocal;
      inverse[k * n + j] *= reciprocal;
    }
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = a[i * n + k];
      for (let j = 0; j < n; j++) {
        a[i * n + j] -= factor * a[k * n + j];
        inverse[i * n + j] -= factor * inverse[k * n + j];
      }
    }
  }
}

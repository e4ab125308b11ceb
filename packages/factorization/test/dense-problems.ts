// Dense matrices with closed-form entries, and their products by direct sums.
import { seededRandom } from "@farfield/core/internal";

export function randomPoints(count, dim, seed = 1) {
  return Float64Array.from({ length: count * dim }, seededRandom(seed));
}

export function distance(x, y) {
  let squares = 0;
  for (let axis = 0; axis < x.length; axis++) squares += (x[axis] - y[axis]) ** 2;
  return Math.sqrt(squares);
}

/** ½I + D on the ellipse (2 cos t, sin t), by the trapezoidal rule. Its eigenvalues are 1 and (1 ± 3⁻ᵏ)/2. */
export function ellipseProblem(n) {
  const h = (2 * Math.PI) / n;
  const cos = Float64Array.from({ length: n }, (_, j) => Math.cos(h * j));
  const sin = Float64Array.from({ length: n }, (_, j) => Math.sin(h * j));
  const points = Float64Array.from({ length: 2 * n }, (_, k) => (k % 2 ? sin[k >> 1] : 2 * cos[k >> 1]));
  function layer(x, y, j) {
    const dx = 2 * cos[j] - x;
    const dy = sin[j] - y;
    return (dx * cos[j] + 2 * dy * sin[j]) / (dx * dx + dy * dy) / n;
  }
  function entries(rows, columns) {
    const values = new Float64Array(rows.length * columns.length);
    let at = 0;
    for (const i of rows) {
      for (const j of columns) {
        values[at++] = i === j ? 0.5 + 1 / (4 * sin[j] ** 2 + cos[j] ** 2) / n : layer(2 * cos[i], sin[i], j);
      }
    }
    return values;
  }
  function proxy(unknowns, { radius, points: proxies }) {
    const weight = 1.5 / n / radius;
    const values = new Float64Array((proxies.length + 1) * unknowns.length).fill(weight);
    for (let p = 0, at = 0; p < proxies.length; p += 2) {
      const [x, y] = [proxies[p], proxies[p + 1]];
      for (const j of unknowns) values[at++] = layer(x, y, j);
      for (const j of unknowns) {
        values[at++] = (weight / 2) * Math.log(((2 * cos[j] - x) ** 2 + (sin[j] - y) ** 2) / radius ** 2);
      }
    }
    return values;
  }
  return { problem: { points, dim: 2, entries, proxy }, layer };
}

/** The whole matrix of a kernel problem whose `diagonal` and `nugget` are numbers. */
export function kernelMatrix({ points, dim, kernel, complex = false, diagonal, nugget = 0 }) {
  const n = points.length / dim;
  const width = complex ? 2 : 1;
  const at = Array.from({ length: n }, (_, i) => points.slice(dim * i, dim * (i + 1)));
  const values = new Float64Array(width * n * n);
  const out = new Float64Array(2);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const place = width * (i * n + j);
      if (i === j && diagonal !== undefined) values[place] = diagonal;
      else if (!complex) values[place] = kernel(at[i], at[j]);
      else {
        kernel(at[i], at[j], out);
        values.set(out, place);
      }
      if (i === j) values[place] += nugget;
    }
  }
  return { rows: n, columns: n, complex, values };
}

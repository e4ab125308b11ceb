// Dense elimination and random matrices, with none of the product's arithmetic. Every number is a pair [re, im].
import { seededRandom } from "@farfield/core/internal";
import { sparseFromTriplets } from "@farfield/linalg";

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const minus = ([a, b], [c, d]) => [a - c, b - d];
const modulus = ([a, b]) => Math.hypot(a, b);
const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);

export function pairsOf(vector, complex) {
  const count = complex ? vector.length / 2 : vector.length;
  return Array.from({ length: count }, (_, i) =>
    complex ? [vector[2 * i], vector[2 * i + 1]] : [vector[i], 0],
  );
}

export function rowsOf({ rows, columnStarts, rowIndices, values, complex }, transpose = false) {
  const dense = Array.from({ length: rows }, () => Array.from({ length: rows }, () => [0, 0]));
  const entries = pairsOf(values, complex);
  for (let j = 0; j < rows; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      if (transpose) dense[j][rowIndices[p]] = entries[p];
      else dense[rowIndices[p]][j] = entries[p];
    }
  }
  return dense;
}

/** Gaussian elimination with partial pivoting. `spread` is the largest pivot over the smallest. */
export function denseSolve(matrix, b, transpose = false) {
  const right = pairsOf(b, matrix.complex);
  const a = rowsOf(matrix, transpose).map((row, i) => [...row, right[i]]);
  const n = a.length;
  let phase = [1, 0];
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k; i < n; i++) if (modulus(a[i][k]) > modulus(a[best][k])) best = i;
    [a[k], a[best]] = [a[best], a[k]];
    phase = times(phase, over(a[k][k], [(best === k ? 1 : -1) * modulus(a[k][k]), 0]));
    for (let i = k + 1; i < n; i++) {
      if (modulus(a[i][k]) === 0) continue;
      const multiplier = over(a[i][k], a[k][k]);
      for (let j = k; j <= n; j++) a[i][j] = minus(a[i][j], times(multiplier, a[k][j]));
    }
  }
  const x = [];
  for (let i = n - 1; i >= 0; i--) {
    let sum = a[i][n];
    for (let j = i + 1; j < n; j++) sum = minus(sum, times(a[i][j], x[j]));
    x[i] = over(sum, a[i][i]);
  }
  const pivots = a.map((row, k) => modulus(row[k]));
  return {
    x: x.flatMap((pair) => (matrix.complex ? pair : pair[0])),
    logDet: pivots.reduce((sum, pivot) => sum + Math.log(pivot), 0),
    phase,
    spread: Math.max(...pivots) / Math.min(...pivots),
  };
}

/** The negative eigenvalues of a Hermitian matrix: the negative pivots of G A Gᴴ, for a dense random G. */
export function negativeCount(matrix) {
  const random = seededRandom(1);
  const a = rowsOf(matrix);
  const n = a.length;
  for (let step = 0; step < 12 * n && n > 1; step++) {
    const [i, j] = [step % n, (step + 1 + Math.floor(random() * (n - 1))) % n];
    const [c, s] = ((angle) => [Math.cos(angle), Math.sin(angle)])(7 * random());
    const rotate = (x, y) => [x.map((v, k) => c * v + s * y[k]), y.map((v, k) => c * v - s * x[k])];
    for (let k = 0; k < n; k++) [a[i][k], a[j][k]] = rotate(a[i][k], a[j][k]);
    for (let k = 0; k < n; k++) [a[k][i], a[k][j]] = rotate(a[k][i], a[k][j]);
  }
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const multiplier = over(a[i][k], a[k][k]);
      for (let j = k + 1; j < n; j++) a[i][j] = minus(a[i][j], times(multiplier, a[k][j]));
    }
  }
  return a.filter((row, k) => row[k][0] < 0).length;
}

export function relativeError(found, exact) {
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return found.length === exact.length
    ? norm(exact.map((value, i) => found[i] - value)) / norm(exact)
    : Infinity;
}

export function randomVector(length, seed = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => random() - 0.5);
}

export const structures = ["dominant", "positive diagonal", "indefinite", "zero diagonal", "saddle point"];
export const algebras = [
  { complex: false, symmetry: "symmetric" },
  { complex: true, symmetry: "hermitian" },
  { complex: true, symmetry: "symmetric" },
  { complex: false, symmetry: "general" },
  { complex: true, symmetry: "general" },
];

/** A matrix of even size whose pattern allows an inverse. Entries join indices less than `reach` apart. */
export function randomMatrix({ size, degree, reach = size, structure, complex, symmetry, seed }) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const constraints = structure === "saddle point" ? Math.floor(size / 3) : 0;
  const isConstraint = (i) => i % 3 === 2 && i < 3 * constraints;
  const triplets = { rowIndices: [], columnIndices: [], values: [] };
  const sums = new Float64Array(size);
  function put(i, j, re, im) {
    triplets.rowIndices.push(i);
    triplets.columnIndices.push(j);
    triplets.values.push(...(complex ? [re, im] : [re]));
    sums[i] += Math.abs(re) + Math.abs(im);
  }
  function join(i, j, isMirrored) {
    if (i === j || (isConstraint(i) && isConstraint(j))) return;
    const [re, im] = [2 * random() - 1, 2 * random() - 1];
    put(i, j, re, im);
    if (symmetry !== "general") put(j, i, re, symmetry === "hermitian" ? -im : im);
    else if (isMirrored) put(j, i, 2 * random() - 1, 2 * random() - 1);
  }

  for (let i = 0; i < size; i++) {
    for (let k = 0; k < degree; k++) join(i, (i + below(reach)) % size, random() < 0.5);
    if (structure === "zero diagonal" && i < size / 2) join(i, i + size / 2, true);
    if (isConstraint(i)) join(i, i - 1, true);
  }
  for (let i = 0; i < size && structure !== "zero diagonal"; i++) {
    const entry = {
      dominant: sums[i] + 0.1,
      "positive diagonal": 1 + random(),
      indefinite: (random() - 0.5) * 10 ** (-3 * random()),
      "saddle point": sums[i] + 0.1,
    }[structure];
    if (!isConstraint(i)) put(i, i, entry, symmetry === "hermitian" ? 0 : 0.1 * entry * random());
  }
  return sparseFromTriplets({ rows: size, complex, ...triplets });
}

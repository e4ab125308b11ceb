// Small damped least-squares problems, for the generators of stored rules.

/** A dense matrix, column by column. */
export type Columns = Float64Array[];

export function dot(a: Float64Array, b: Float64Array, from = 0): number {
  let sum = 0;
  for (let i = from; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Overwrites a tall matrix with the R of its QR decomposition, by Householder reflections. */
export function triangularize(columns: Columns): void {
  columns.forEach((pivot, k) => {
    const length = Math.sqrt(dot(pivot, pivot, k));
    if (length === 0) return;
    const diagonal = pivot[k] > 0 ? -length : length;
    pivot[k] -= diagonal;
    for (const column of columns.slice(k + 1)) {
      const factor = dot(pivot, column, k) / (diagonal * pivot[k]);
      for (let i = k; i < column.length; i++) column[i] += factor * pivot[i];
    }
    pivot.fill(0, k)[k] = diagonal;
  });
}

/** Solves R x = b for an upper triangular R, ignoring the rows of b past R's last column. */
export function backSubstitute(r: Columns, b: Float64Array): Float64Array {
  const x = b.slice(0, r.length);
  for (let k = r.length - 1; k >= 0; k--) {
    x[k] /= r[k][k];
    for (let i = 0; i < k; i++) x[i] -= r[k][i] * x[k];
  }
  return x;
}

/** The x that minimises |A x - b|² + damping² |x|². */
export function solveDamped(a: Columns, b: Float64Array, damping: number): Float64Array {
  const stacked = [...a, b].map((column, k) => {
    const padded = new Float64Array(b.length + a.length);
    padded.set(column);
    if (k < a.length) padded[b.length + k] = damping;
    return padded;
  });
  triangularize(stacked);
  return backSubstitute(stacked.slice(0, -1), stacked[a.length]);
}

// Factorizations that are small, yet have subtrees, tiles on every worker, and delayed pivots.
import { createHash } from "node:crypto";
import { factorize, gridOperator } from "@farfield/factorization";
import { analyzeInStrips } from "@farfield/factorization/internal";

const grid = (b) => gridOperator({ shape: [11, 11, 11], spacing: 1, potential: b }).matrix;

function complexAndUnsymmetric(matrix) {
  const values = Float64Array.from([...matrix.values].flatMap((value, p) => [value, Math.sin(p * p)]));
  return { ...matrix, complex: true, values };
}

const matrices = {
  cholesky: () => grid(0),
  ldl: () => grid(-5.99),
  lu: () => complexAndUnsymmetric(grid(-5)),
};
export const kinds = Object.keys(matrices);

export function digestOf(chunks) {
  const hash = createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** With the factor of one thread. */
export function factorProblem(kind) {
  const matrix = matrices[kind]();
  const options = { analysis: analyzeInStrips(matrix, { partitions: 8 }, 32) };
  const b = Float64Array.from({ length: (matrix.complex ? 2 : 1) * matrix.rows }, (_, i) => Math.cos(i));
  return { matrix, options, b, local: factorize(matrix, options) };
}

export async function savedDigestOf(remote) {
  const chunks = [];
  await remote.save((chunk) => chunks.push(chunk));
  return digestOf(chunks);
}

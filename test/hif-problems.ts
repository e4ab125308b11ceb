// Compressed factorizations that are small, yet have two levels, and groups that span the parts.
import { factorize, gridExample } from "@farfield/factorization";

function complexAndUnsymmetric({ matrix, coordinates }) {
  const values = Float64Array.from([...matrix.values].flatMap((value, p) => [value, Math.sin(p * p)]));
  return { matrix: { ...matrix, complex: true, values }, coordinates };
}

const problems = {
  "definite, with edges": () => ({ ...gridExample("poisson3d", 19), eps: 0.3, edges: true }),
  "indefinite, with no coordinates": () => ({ matrix: gridExample("helmholtz2d", 80).matrix, eps: 0.03 }),
  "complex and unsymmetric": () => ({ ...complexAndUnsymmetric(gridExample("poisson2d", 63)), eps: 1e-2 }),
};
export const hifNames = Object.keys(problems);

/** With the factor of one thread. */
export function hifProblem(name) {
  const { matrix, coordinates, eps, edges } = problems[name]();
  const options = { method: "hif", eps, edges, coordinates, partitions: 8 };
  const b = Float64Array.from({ length: (matrix.complex ? 2 : 1) * matrix.rows }, (_, i) => Math.cos(i));
  return { matrix, options, b, local: factorize(matrix, options) };
}

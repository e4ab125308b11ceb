/** Row j holds the coefficients, from x⁰ up, of the polynomial that is 1 at node j and 0 at the other nodes. */
export function lagrangePolynomials(nodes: readonly number[]): number[][] {
  return nodes.map((node, j) => {
    let numerator = [1];
    let denominator = 1;
    for (const other of nodes.toSpliced(j, 1)) {
      const before = numerator;
      numerator = [0, ...before].map((shifted, k) => shifted - other * (before[k] ?? 0));
      denominator *= node - other;
    }
    return numerator.map((coefficient) => coefficient / denominator);
  });
}

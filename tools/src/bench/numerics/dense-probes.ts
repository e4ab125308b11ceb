/** Times the dense operations, inside a child process. */
import { seededRandom } from "@farfield/core/internal";
import {
  copyInto,
  copyOf,
  divideTriangular,
  householderQr,
  partialCholesky,
  partialLdl,
  partialLu,
  pivotedQr,
  product,
  setEntry,
  singularDecomposition,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";
import { timed } from "../harness/statistics.js";

export interface ProductRequest {
  readonly kind: "real" | "complex" | "lower";
  readonly m: number;
  readonly n: number;
  readonly k: number;
  readonly calls: number;
}

function randomMatrix(rows: number, columns: number, complex: boolean): Dense {
  const random = seededRandom(rows + columns);
  const a = zeros(rows, columns, complex);
  for (let i = 0; i < a.data.length; i++) a.data[i] = random() - 0.5;
  return a;
}

function bestOfThree(work: () => unknown, prepare?: () => void): number {
  let best = Infinity;
  for (let round = 0; round < 3; round++) {
    prepare?.();
    best = Math.min(best, timed(work).seconds);
  }
  return best;
}

export function timeProduct({ kind, m, n, k, calls }: ProductRequest): { seconds: number } {
  const complex = kind === "complex";
  const a = randomMatrix(m, k, complex);
  const b = kind === "lower" ? a : randomMatrix(n, k, complex);
  const c = randomMatrix(m, n, complex);
  const options = { alpha: -1, beta: 1, right: "adjoint", lower: kind === "lower" } as const;
  const seconds = bestOfThree(() => {
    for (let call = 0; call < calls; call++) product(c, a, b, options);
  });
  return { seconds: seconds / calls };
}

/** Seconds for each decomposition of a random matrix, in place. */
export function timeDecompositions({
  order: n,
  complex,
}: {
  order: number;
  complex: boolean;
}): Record<string, number> {
  const general = randomMatrix(n, n, complex);
  const definite = copyOf(general);
  for (let i = 0; i < n; i++) setEntry(definite, i, i, n, 0);
  const a = copyOf(general);
  const time = (input: Dense, work: () => unknown): number => bestOfThree(work, () => copyInto(a, input));
  const [order, columnOrder] = [new Int32Array(n), new Int32Array(n)];
  const pivots = zeros(n, 2, complex);
  return {
    triangular: time(general, () => divideTriangular(definite, a, { triangle: "lower" })),
    cholesky: time(definite, () => partialCholesky(a)),
    ldl: time(general, () => partialLdl(a, n, { order, pivots, hermitian: true, threshold: 0.4 })),
    lu: time(general, () => partialLu(a, n, { rowOrder: order, columnOrder })),
    qr: time(general, () => householderQr(a)),
    pivotedQr: time(general, () => pivotedQr(a)),
    singularValues: time(general, () => singularDecomposition(a, { left: false, right: false })),
  };
}

/** The compressed factorization's measurements, which run inside a child process. */
import { seededRandom } from "@farfield/core/internal";
import { factorize, gridExample } from "@farfield/factorization";
import { sparseFromTriplets, type SparseMatrix } from "@farfield/linalg";
import { copyInto, interpolateColumns, product, zeros, type Dense } from "@farfield/linalg/internal";
import { alternate, timed } from "../harness/statistics.js";
import { iterateWith } from "./preconditioned.js";

export interface HifRequest {
  readonly dim: 2 | 3;
  readonly side: number;
  readonly eps: number;
  readonly edges?: boolean;
  /** Permute the unknowns at random, and give no coordinates. */
  readonly bare?: boolean;
  /** Also estimate the apply error, which is not timed. */
  readonly estimate?: boolean;
}

export interface HifRun {
  /** Dissecting and factoring. */
  readonly seconds: number;
  readonly iterationSeconds: number;
  readonly iterations: number;
  readonly backwardError: number;
  readonly factorBytes: number;
  readonly topSkeleton: number;
  readonly applyError?: number;
}

function shuffled({ rows, columnStarts, rowIndices, values }: SparseMatrix): SparseMatrix {
  const keys = Float64Array.from({ length: rows }, seededRandom(2));
  const names = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const columnIndices = new Int32Array(values.length);
  names.forEach((name, j) => columnIndices.fill(name, columnStarts[j], columnStarts[j + 1]));
  return sparseFromTriplets({ rows, rowIndices: rowIndices.map((i) => names[i]), columnIndices, values });
}

export function runHif({ dim, side, eps, edges, bare, estimate }: HifRequest): HifRun {
  const grid = gridExample(`poisson${dim}d`, side);
  const { matrix, coordinates } = bare ? { matrix: shuffled(grid.matrix), coordinates: undefined } : grid;
  const { seconds, result: factor } = timed(() =>
    factorize(matrix, { method: "hif", eps, edges, coordinates }),
  );
  const iterated = timed(() => iterateWith(factor));
  return {
    seconds,
    iterationSeconds: iterated.seconds,
    ...iterated.result,
    factorBytes: factor.factorBytes,
    topSkeleton: factor.details.topSkeleton as number,
    applyError: estimate ? factor.estimateErrors().apply : undefined,
  };
}

/** A random matrix whose singular values fall by a digit every `step`. */
function decaying(rows: number, columns: number, step: number): Dense {
  const random = seededRandom(1);
  const [left, right, a] = [
    zeros(rows, columns, false),
    zeros(columns, columns, false),
    zeros(rows, columns, false),
  ];
  left.data.set(left.data.map((_, p) => (random() - 0.5) * 10 ** -(Math.floor(p / rows) / step)));
  right.data.set(right.data.map(() => random() - 0.5));
  product(a, left, right);
  return a;
}

export interface IdRequest {
  readonly rows: number;
  readonly columns: number;
  readonly eps: number;
  readonly repeats: number;
}

export interface IdRun {
  readonly rank: number;
  readonly seconds: number;
  readonly productSeconds: number;
}

/** An interpolative decomposition that keeps about half of the columns, beside a product of 2mn² flops. */
export async function timeId(request: IdRequest): Promise<IdRun> {
  const { rows, columns, eps, repeats } = request;
  const a = decaying(rows, columns, columns / 2 / -Math.log10(eps));
  const [work, square] = [zeros(rows, columns, false), decaying(columns, columns, Infinity)];
  let rank = 0;
  const decompose = (): { seconds: number } => {
    copyInto(work, a);
    return timed(() => (rank = interpolateColumns(work, { eps }).coefficients.rows));
  };
  const [id, multiplied] = await alternate([decompose, () => timed(() => product(work, a, square))], repeats);
  return { rank, seconds: id.seconds, productSeconds: multiplied.seconds };
}

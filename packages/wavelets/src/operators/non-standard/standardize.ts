/** From the non-standard form to the standard one: the averages in each B and Γ are expanded in the coarser wavelets. */
import type { SparseMatrix } from "@farfield/linalg";
import { transposed } from "@farfield/linalg/internal";
import { toSparse, transposeBlock, type Telescope } from "./block.js";
import { filterMatrices } from "./filter-matrices.js";
import { levelStart, type PeriodicBasis } from "../periodic-basis.js";
import { buildColumns, ColumnBuilder, thresholdedProduct } from "../standard/sparse.js";

type Step = ReturnType<typeof filterMatrices>;

/** Several dropped averages may add up in one coarser entry, so they are held to a smaller threshold. */
const AVERAGES_SHARE = 1 / 16;

/** The wavelet transform of each column, by these steps. */
function transformColumns(matrix: SparseMatrix, steps: readonly Step[], threshold: number): SparseMatrix {
  const bands: SparseMatrix[] = [];
  let averages = matrix;
  for (const { H, G } of steps) {
    if (averages.values.length === 0) break;
    bands.push(thresholdedProduct(G, averages, threshold));
    averages = thresholdedProduct(H, averages, AVERAGES_SHARE * threshold);
  }
  bands.push(averages);
  return buildColumns(matrix.rows, matrix.columns, threshold, (builder, j) => {
    bands.forEach((band, k) => builder.addColumn(band, j, 1, levelStart(matrix.rows, k + 1)));
  });
}

/** W T Wᵀ. It has O(N log N) entries, of which O(N) exceed a fixed threshold. */
export function standardize(
  basis: PeriodicBasis,
  { scales, coarsest }: Telescope,
  threshold: number,
): SparseMatrix {
  const { size, wavelet } = basis;
  const steps = scales.slice(1).map((_, k) => filterMatrices(wavelet, size >> (k + 1)));
  const builder = new ColumnBuilder(size, size, threshold);
  /** For each finer level, its rows from the diagonal block's end on. */
  const finerRows: SparseMatrix[] = [];

  function addLevel(diagonal: SparseMatrix, below?: SparseMatrix): void {
    const start = levelStart(size, finerRows.length + 1);
    for (let j = 0; j < diagonal.columns; j++) {
      finerRows.forEach((rows, k) => {
        builder.addColumn(rows, start + j - levelStart(size, k + 2), 1, levelStart(size, k + 1));
      });
      builder.addColumn(diagonal, j, 1, start);
      if (below !== undefined) builder.addColumn(below, j, 1, start + diagonal.rows);
      builder.endColumn();
    }
  }

  scales.forEach(({ alpha, beta, gamma }, k) => {
    const coarser = steps.slice(k);
    addLevel(toSparse(alpha), transformColumns(toSparse(gamma), coarser, threshold));
    finerRows.push(transposed(transformColumns(toSparse(transposeBlock(beta)), coarser, threshold)));
  });
  addLevel(toSparse(coarsest));
  return builder.finish();
}

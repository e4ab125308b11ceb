import { wrap } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import type { Wavelet } from "../../filters/wavelet.js";
import { buildColumns } from "../standard/sparse.js";

/** One level of the periodic transform of `length` samples: H gives the averages, and G the details. */
export function filterMatrices(
  { recLo, recHi }: Wavelet,
  length: number,
): { H: SparseMatrix; G: SparseMatrix } {
  const [H, G] = [recLo, recHi].map((taps) =>
    buildColumns(length / 2, length, 0, (builder, j) => {
      for (let i = j % 2; i < taps.length; i += 2) builder.add(wrap((j - i) / 2, length / 2), taps[i]);
    }),
  );
  return { H, G };
}

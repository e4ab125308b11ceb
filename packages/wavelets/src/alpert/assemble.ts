/**
 * From the coefficients of blocks to the sparse matrix U T Uᵀ: the recursion of Alpert et al. (1990), eq. 30. Within a
 * block, wavelets against wavelets are entries already. Wavelets against scaling functions form a strip for each
 * cell, which the coarser levels transform further in one direction.
 */
import { IntList } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import {
  block,
  copyOf,
  fromCheckedTriplets,
  norm,
  product,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";
import type { Cells } from "./cells.js";
import { transformBlocks, type PartitionRequest } from "./partition.js";

/** For some cells of one level, the matrix of another cell's wavelets against their scaling functions. */
type Strip = Map<number, Dense>;

/** Collects the entries above a threshold. */
class Entries {
  readonly #rows = new IntList();
  readonly #columns = new IntList();
  readonly #values: number[] = [];
  readonly #threshold: number;

  constructor(threshold: number) {
    this.#threshold = threshold;
  }

  /** Puts a block with its corner at (row, column), or the mirror image of that in the diagonal. */
  add({ data, offset, rows, columns, stride }: Dense, row: number, column: number, mirrored = false): void {
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < rows; i++) {
        const value = data[offset + i + j * stride];
        if (Math.abs(value) <= this.#threshold) continue;
        this.#rows.push(mirrored ? column + j : row + i);
        this.#columns.push(mirrored ? row + i : column + j);
        this.#values.push(value);
      }
    }
  }

  toMatrix(size: number): SparseMatrix {
    const [rowIndices, columnIndices] = [this.#rows.toArray(), this.#columns.toArray()];
    const values = Float64Array.from(this.#values);
    const triplets = { rows: size, columns: size, complex: false, rowIndices, columnIndices, values };
    return fromCheckedTriplets(triplets, "general");
  }
}

/** Transforms a strip up to the root, and emits each finished part with the place of its first column. */
function raise(
  cells: Cells,
  strip: Strip,
  negligible: number,
  emit: (part: Dense, start: number) => void,
): void {
  const { k, points, rotations, waveletStarts } = cells;
  while (strip.size > 0 && !strip.has(1)) {
    const parents: Strip = new Map();
    for (const [cell, part] of strip) {
      const sum = parents.get(cell >> 1) ?? zeros(part.rows, 2 * k, false);
      product(sum, part, block(rotations[cell >> 1], (cell & 1) * k, 0, k, 2 * k), { beta: 1 });
      parents.set(cell >> 1, sum);
    }
    strip = new Map();
    for (const [cell, sum] of parents) {
      emit(block(sum, 0, k, sum.rows, k), waveletStarts[cell]);
      const scaling = block(sum, 0, 0, sum.rows, k);
      if (norm(scaling) > negligible) strip.set(cell, scaling);
    }
  }
  const top = strip.get(1);
  if (top) emit(top, points.length - k);
}

/** U T Uᵀ without its entries of at most `threshold`, in O(nk² log n) for a few singularities in each row. */
export function assemble(
  request: Omit<PartitionRequest, "tolerance" | "onBlock">,
  threshold: number,
): SparseMatrix {
  const { cells } = request;
  const { k, points, waveletStarts } = cells;
  const entries = new Entries(threshold);
  const [rowStrips, columnStrips] = [new Map<number, Strip>(), new Map<number, Strip>()];
  // The transforms are orthogonal, so a part of this norm cannot make an entry, even with its sibling.
  const negligible = threshold / 2;

  function keep(strips: Map<number, Strip>, owner: number, cell: number, part: Dense): void {
    strips.set(owner, (strips.get(owner) ?? new Map<number, Dense>()).set(cell, part));
  }
  function onBlock(rowCell: number, columnCell: number, coefficients: Dense): void {
    const [rows, columns] = [coefficients.rows - k, coefficients.columns - k];
    entries.add(block(coefficients, k, k, rows, columns), waveletStarts[rowCell], waveletStarts[columnCell]);
    const [below, beside] = [block(coefficients, k, 0, rows, k), block(coefficients, 0, k, k, columns)];
    if (norm(below) > negligible) keep(rowStrips, rowCell, columnCell, copyOf(below));
    if (norm(beside) > negligible) keep(columnStrips, columnCell, rowCell, copyOf(beside, "transpose"));
    if (rowCell === 1) entries.add(block(coefficients, 0, 0, k, k), points.length - k, points.length - k);
  }
  // A final block keeps the wavelet coefficients of its own level, so its error is that of the smaller ones below.
  transformBlocks({ ...request, tolerance: 6 * threshold, onBlock });

  for (const strips of [rowStrips, columnStrips]) {
    for (const [owner, strip] of strips) {
      raise(cells, strip, negligible, (part, start) =>
        entries.add(part, waveletStarts[owner], start, strips === columnStrips),
      );
    }
  }
  return entries.toMatrix(points.length);
}

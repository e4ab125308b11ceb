/**
 * The adaptive partition of a matrix into smooth blocks, and its transform level by level (Alpert et al. 1990,
 * sections 4.2.2 and 6.1). A block is a cell of rows and a cell of columns, of the same level.
 */
import { FarfieldError } from "@farfield/core";
import { block, copyInto, norm, product, view, type Dense } from "@farfield/linalg/internal";
import type { Cells } from "./cells.js";
import type { Extract } from "./extracts.js";

export interface PartitionRequest {
  readonly cells: Cells;
  readonly extracts: readonly Extract[];
  readonly entry: (i: number, j: number) => number;
  /** Whether a block is known not to be smooth, so that it is divided unseen. */
  readonly isSingular: (rowCell: number, columnCell: number) => boolean;
  /** A block whose wavelet coefficients have at most this norm is a polynomial. */
  readonly tolerance: number;
  /** Takes the coefficients of each block in its cells' scaling functions and wavelets. It must not keep them. */
  readonly onBlock: (rowCell: number, columnCell: number, coefficients: Dense) => void;
}

/** A curve of singularities costs some tens of blocks a leaf, and a matrix of noise as many as there are leaves. */
const MAX_BLOCKS_PER_LEAF = 256;

function leafOf({ points, leaves, leafStarts }: Cells, x: number): number {
  let low = 0;
  for (let step = leaves >> 1; step >= 1; step >>= 1) if (points[leafStarts[low + step]] <= x) low += step;
  return low;
}

/**
 * The blocks on and beside the diagonal, with the two corners that a periodic kernel joins to it, and those on and
 * beside the places that `singularities` gives for the row at each point.
 */
export function singularBlocks(
  cells: Cells,
  singularities?: (x: number) => Float64Array,
): PartitionRequest["isSingular"] {
  const { points, leaves, leafStarts } = cells;
  const marked = new Set<number>();
  const keyOf = (rowCell: number, columnCell: number): number => 2 * leaves * rowCell + columnCell;
  function mark(rowCell: number, columnCell: number): void {
    if (rowCell === 0 || marked.has(keyOf(rowCell, columnCell))) return;
    marked.add(keyOf(rowCell, columnCell));
    mark(rowCell >> 1, columnCell >> 1);
  }
  for (let leaf = 0; singularities && leaf < leaves; leaf++) {
    for (const x of points.subarray(leafStarts[leaf], leafStarts[leaf + 1])) {
      for (const t of singularities(x)) {
        const middle = leafOf(cells, t);
        const last = Math.min(middle + 1, leaves - 1);
        for (let near = Math.max(middle - 1, 0); near <= last; near++) mark(leaves + leaf, leaves + near);
      }
    }
  }
  return (rowCell, columnCell) => {
    const distance = Math.abs(rowCell - columnCell);
    const cellsInLevel = 2 ** (31 - Math.clz32(rowCell));
    return distance <= 1 || distance === cellsInLevel - 1 || marked.has(keyOf(rowCell, columnCell));
  };
}

function sample(
  values: Dense,
  entry: PartitionRequest["entry"],
  rows: Int32Array,
  columns: Int32Array,
): void {
  const { data, stride } = values;
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < columns.length; j++) data[i + j * stride] = entry(rows[i], columns[j]);
  }
}

/** The norm of all but the leading k × k part. */
function waveletNorm(coefficients: Dense, k: number): number {
  return Math.hypot(norm(block(coefficients, k, 0, k, k)), norm(block(coefficients, 0, k, 2 * k, k)));
}

/**
 * Transforms every block of the partition, and every block above them. A block is sampled as four quarters, each of
 * k × k entries. If they join into one polynomial it is final, and otherwise each quarter is treated in the same way.
 */
export function transformBlocks(request: PartitionRequest): void {
  const { cells, extracts, entry, isSingular, tolerance, onBlock } = request;
  const { k, leaves, rotations } = cells;
  const newRoom = (): Float64Array => new Float64Array(4 * k * k);
  const [inputRooms, halfRoom, outputRoom] = [[] as Float64Array[], newRoom(), newRoom()];
  let blocksLeft = MAX_BLOCKS_PER_LEAF * leaves;

  function visit(rowCell: number, columnCell: number, depth: number): Dense {
    if (blocksLeft-- === 0) throw notSmooth(cells);
    const [rows, columns] = [extracts[rowCell], extracts[columnCell]];
    const [input, half, output] = [(inputRooms[depth] ??= newRoom()), halfRoom, outputRoom].map((room) =>
      view(room, 0, rows.indices.length, columns.indices.length, false),
    );
    const isLeaf = rowCell >= leaves;
    let isFinal = false;
    if (isLeaf || !isSingular(rowCell, columnCell)) {
      sample(input, entry, rows.indices, columns.indices);
      product(half, rows.analysis, input);
      product(output, half, columns.analysis, { right: "transpose" });
      isFinal = isLeaf || waveletNorm(output, k) <= tolerance;
    }
    if (!isFinal) {
      for (let quarter = 0; quarter < 4; quarter++) {
        const [i, j] = [quarter >> 1, quarter & 1];
        copyInto(block(input, i * k, j * k, k, k), visit(2 * rowCell + i, 2 * columnCell + j, depth + 1));
      }
      product(half, rotations[rowCell], input, { left: "transpose" });
      product(output, half, rotations[columnCell]);
    }
    onBlock(rowCell, columnCell, output);
    return block(output, 0, 0, k, k);
  }
  visit(1, 1, 0);
}

function notSmooth({ k, leaves }: Cells): FarfieldError {
  return new FarfieldError(
    "TOO_LARGE",
    `the matrix splits into over ${MAX_BLOCKS_PER_LEAF * leaves} blocks with ${k} moments; expected entries that ` +
      "are smooth but for a few singularities in each row, or else more moments or a larger eps",
  );
}

// What the operators of all kernels do with the lists that they are given.
import type { Pairs } from "@farfield/simd";
import type { PairList, PointGroups, Points, Shape, TransferList } from "./operators.js";

/** The arguments that every loop over pairs takes. Its kernel adds its own. */
export function pairArguments(shape: Shape, pairs: PairList, sources: Points, targets: Points): Pairs {
  return {
    vectors: shape.vectors,
    strengthWidth: shape.strengthWidth,
    fieldWidth: shape.fieldWidth,
    blocks: pairs.blocks,
    starts: pairs.starts,
    ranges: pairs.ranges,
    mutual: pairs.mutual,
    sources: sources.positions,
    strengths: sources.values,
    targets: targets.positions,
    fields: targets.values,
  };
}

/** The rows of some boxes, in a table where each box has one for each vector. */
export function rowsOfVectors(boxes: Int32Array, vectors: number): Int32Array {
  if (vectors === 1) return boxes;
  const rows = new Int32Array(boxes.length * vectors);
  for (let b = 0; b < boxes.length; b++)
    for (let v = 0; v < vectors; v++) rows[b * vectors + v] = boxes[b] * vectors + v;
  return rows;
}

/** The pairs of a {@link TransferList} at one offset. */
export interface Run {
  readonly offset: number;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** The runs that have any pairs, in the order of their offsets. */
export function runsOf({ starts, sources, targets }: TransferList): Run[] {
  const runs = [];
  for (let offset = 0; offset + 1 < starts.length; offset++) {
    const [begin, end] = [starts[offset], starts[offset + 1]];
    if (begin === end) continue;
    runs.push({ offset, sources: sources.subarray(begin, end), targets: targets.subarray(begin, end) });
  }
  return runs;
}

/** The rows that occur at one end of some runs, ascending, and the place of each among them. */
export function numberRows(
  runs: readonly Omit<Run, "offset">[],
  end: "sources" | "targets",
): { rows: Int32Array; numbers: Int32Array } {
  const lists = runs.map((run) => run[end]);
  let last = -1;
  for (const list of lists) for (let k = 0; k < list.length; k++) last = Math.max(last, list[k]);
  const numbers = new Int32Array(last + 1);
  for (const list of lists) for (let k = 0; k < list.length; k++) numbers[list[k]] = 1;
  const rows = [];
  for (let row = 0; row <= last; row++) if (numbers[row] > 0) numbers[row] = rows.push(row) - 1;
  return { rows: new Int32Array(rows), numbers };
}

/** Some groups, renumbered so that group g has row g of a table of their own. */
export interface Batch extends PointGroups {
  /** The row that each had. */
  readonly boxes: Int32Array;
}

export function* batchesOf(all: PointGroups, dim: number, atOnce: number): Generator<Batch> {
  for (let first = 0; 3 * first < all.groups.length; first += atOnce) {
    const groups = all.groups.slice(3 * first, 3 * (first + atOnce));
    const boxes = new Int32Array(groups.length / 3);
    for (let g = 0; g < boxes.length; g++) {
      boxes[g] = groups[3 * g + 2];
      groups[3 * g + 2] = g;
    }
    yield { groups, boxes, frames: all.frames.subarray((dim + 1) * first, (dim + 1) * (first + atOnce)) };
  }
}

/** The level of group g's box, in a tree whose root has this size. */
export function levelOfGroup({ frames }: PointGroups, g: number, dim: number, size: number): number {
  return Math.round(Math.log2(size / frames[(dim + 1) * g + dim]));
}

export interface LevelGroups extends PointGroups {
  readonly level: number;
}

/** The groups of each level that has any, in their order. */
export function groupsByLevel(all: PointGroups, dim: number, size: number): LevelGroups[] {
  const members: number[][] = [];
  for (let g = 0; 3 * g < all.groups.length; g++) (members[levelOfGroup(all, g, dim, size)] ??= []).push(g);
  return members.flatMap((own, level) => {
    const [groups, frames] = [new Int32Array(3 * own.length), new Float64Array((dim + 1) * own.length)];
    own.forEach((g, place) => {
      for (let k = 0; k < 3; k++) groups[3 * place + k] = all.groups[3 * g + k];
      for (let k = 0; k <= dim; k++) frames[(dim + 1) * place + k] = all.frames[(dim + 1) * g + k];
    });
    return { level, groups, frames };
  });
}

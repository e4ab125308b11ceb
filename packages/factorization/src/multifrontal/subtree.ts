// The multifrontal method (Duff and Reid 1983; Liu 1992) on a connected set of fronts, within one task.
import type { TaskContext } from "@farfield/core/internal";
import { adviseHugePages, view, type Dense } from "@farfield/linalg/internal";
import { sidesOf, type Algebra, type Block, type Blocks } from "../factor/blocks.js";
import type { SymbolicFactor } from "../symbolic/analysis.js";
import { Eliminator, NONE } from "./eliminator.js";
import type { Entries } from "./entries.js";
import { widthOfStrips, type Patch, type Setting, type Update } from "./strips.js";

/** Fronts in postorder, with one root. */
export interface Shape {
  /** Where each front's unknowns start, if all are listed. */
  readonly idStarts: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Its children within the subtree. */
  readonly childCounts: Int32Array;
}

export interface Subtree extends Shape {
  /** For each front, its pivots and then its border. */
  readonly ids: Int32Array;
}

/** The union of the borders of some fronts, ascending. */
export function jointBorder({ borders, borderStarts }: SymbolicFactor, fronts: Iterable<number>): Int32Array {
  const ids = new Set<number>();
  for (const f of fronts) for (let i = borderStarts[f]; i < borderStarts[f + 1]; i++) ids.add(borders[i]);
  return Int32Array.from(ids).sort();
}

/** Of ascending fronts. If they have several roots, a last front with no pivots adds up their Schur complements. */
export function shapeOf(symbolic: SymbolicFactor, fronts: Int32Array): Shape & { joint: Int32Array } {
  const { pivotStarts, borderStarts, parents } = symbolic;
  const idStarts = new Int32Array(fronts.length + 2);
  const pivotCounts = new Int32Array(fronts.length + 1);
  const childCounts = new Int32Array(fronts.length + 1);
  const roots: number[] = [];
  for (let k = 0; k < fronts.length; k++) {
    const f = fronts[k];
    for (; roots.length > 0 && parents[roots[roots.length - 1]] === f; roots.pop()) childCounts[k]++;
    roots.push(f);
    pivotCounts[k] = pivotStarts[f + 1] - pivotStarts[f];
    idStarts[k + 1] = idStarts[k] + pivotCounts[k] + borderStarts[f + 1] - borderStarts[f];
  }
  const joint = jointBorder(symbolic, roots.length > 1 ? roots : []);
  childCounts[fronts.length] = roots.length;
  idStarts[fronts.length + 1] = idStarts[fronts.length] + joint.length;
  const count = fronts.length + (roots.length > 1 ? 1 : 0);
  return {
    idStarts: idStarts.subarray(0, count + 1),
    pivotCounts: pivotCounts.subarray(0, count),
    childCounts: childCounts.subarray(0, count),
    joint,
  };
}

/** Copies ascending fronts out of an analysis. */
export function subtreeOf(symbolic: SymbolicFactor, fronts: Int32Array): Subtree {
  const { pivotStarts, borderStarts, borders } = symbolic;
  const { joint, ...shape } = shapeOf(symbolic, fronts);
  const ids = new Int32Array(shape.idStarts[fronts.length] + joint.length);
  for (let k = 0, at = 0; k < fronts.length; k++) {
    const f = fronts[k];
    for (let id = pivotStarts[f]; id < pivotStarts[f + 1]; id++) ids[at++] = id;
    for (let i = borderStarts[f]; i < borderStarts[f + 1]; i++) ids[at++] = borders[i];
  }
  ids.set(joint, shape.idStarts[fronts.length]);
  return { ...shape, ids };
}

/** The pivots of ascending fronts. */
export function pivotsOf({ pivotStarts }: SymbolicFactor, fronts: Int32Array): Int32Array {
  const pivots = new Int32Array(fronts.reduce((sum, f) => sum + pivotStarts[f + 1] - pivotStarts[f], 0));
  for (let k = 0, at = 0; k < fronts.length; k++) {
    for (let id = pivotStarts[fronts[k]]; id < pivotStarts[fronts[k] + 1]; id++) pivots[at++] = id;
  }
  return pivots;
}

/** The entries in one layer of the strips over `count` columns, of which the first has `height` rows. */
export function areaOfStrips(count: number, height: number, widest: number): number {
  const width = widthOfStrips(count, widest);
  let area = 0;
  for (let begin = 0; begin < count; begin += width)
    area += Math.min(width, count - begin) * (height - begin);
  return area;
}

export function doublesPerEntry(algebra: Algebra): number {
  return sidesOf(algebra) * (algebra.complex ? 2 : 1);
}

/**
 * Schur complements wait on two stacks, by the parity of their depth. So a front's is built on one while its
 * children's are on the other, and none is ever moved.
 */
interface StackPlan {
  readonly stacks: Uint8Array;
  /** Where each front's Schur complement starts on its stack. Like the rest, it counts the entries of a layer. */
  readonly starts: Float64Array;
  readonly peaks: readonly number[];
  readonly factorArea: number;
}

export function planStacks({ idStarts, pivotCounts, childCounts }: Shape, widest: number): StackPlan {
  const count = pivotCounts.length;
  const stacks = new Uint8Array(count);
  const awaited = [0];
  for (let f = count - 1; f >= 0; f--) {
    stacks[f] = awaited.pop() as number;
    for (let c = 0; c < childCounts[f]; c++) awaited.push(1 - stacks[f]);
  }
  const starts = new Float64Array(count);
  const waiting: number[] = [];
  const tops = [0, 0];
  const peaks = [0, 0];
  let factorArea = 0;
  for (let f = 0; f < count; f++) {
    const size = idStarts[f + 1] - idStarts[f];
    const border = size - pivotCounts[f];
    const stack = stacks[f];
    factorArea += areaOfStrips(pivotCounts[f], size, widest);
    starts[f] = tops[stack];
    if (f < count - 1) tops[stack] += areaOfStrips(border, border, widest);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    for (let c = 0; c < childCounts[f]; c++) tops[1 - stack] = starts[waiting.pop() as number];
    waiting.push(f);
  }
  return { stacks, starts, peaks, factorArea };
}

/** The layers of a strip, one after the other from `offset` on. */
export function layersAt(
  data: Float64Array,
  offset: number,
  rows: number,
  columns: number,
  algebra: Algebra,
): Dense[] {
  const { complex } = algebra;
  const lower = view(data, offset, rows, columns, complex);
  if (sidesOf(algebra) === 1) return [lower];
  return [lower, view(data, offset + (complex ? 2 : 1) * rows * columns, rows, columns, complex)];
}

export interface SubtreeInput {
  readonly setting: Setting;
  readonly subtree: Subtree;
  /** Of all its pivots. */
  readonly entries: Entries;
  /** From children that are not in the subtree, each with the front that it goes to. Those are ascending. */
  readonly imports: readonly Update[];
  readonly importers: Int32Array;
}

/** Returns the blocks, and the root's Schur complement in strips. */
export function eliminateSubtree(
  input: SubtreeInput,
  context: TaskContext,
): { blocks: Blocks; schur: Update } {
  const { setting, subtree, entries, imports, importers } = input;
  const { algebra, stripWidth } = setting;
  const { idStarts, pivotCounts, childCounts } = subtree;
  const perEntry = doublesPerEntry(algebra);
  const { stacks, starts, peaks, factorArea } = planStacks(subtree, stripWidth);
  const memory = adviseHugePages(context.scratch("Schur complements", perEntry * (peaks[0] + peaks[1])));
  const diagonals = setting.pivoting.kind === "ldl" ? 2 * entries.names.length : 0;
  const eliminator = new Eliminator(setting, perEntry * (factorArea + diagonals), context);
  const { assembler } = eliminator;
  const root = pivotCounts.length - 1;

  function eliminateFront(f: number, updates: readonly Update[], firstColumn: number): Update {
    const ids = subtree.ids.subarray(idStarts[f], idStarts[f + 1]);
    const pivots = pivotCounts[f];
    const blocks: Block[] = [];
    assembler.enter(ids, 0, ids.length);

    let delayed: Update["delayed"] = NONE;
    if (updates.some((update) => update.delayed.length > 0)) delayed = updates.flatMap((u) => u.delayed);
    const pivotSources = { updates, blocks, entries, firstColumn };
    for (let begin = 0, width = widthOfStrips(pivots, stripWidth); begin < pivots; begin += width) {
      const step = eliminator.eliminate(
        { ids, begin, end: Math.min(begin + width, pivots) },
        pivotSources,
        delayed,
      );
      if (step.block.lower.columns > 0) blocks.push(step.block);
      delayed = step.delayed;
    }

    const patches: Patch[] = [];
    const borderSources = { updates, blocks, entries: null, firstColumn };
    const width = widthOfStrips(ids.length - pivots, stripWidth);
    let offset = perEntry * (starts[f] + stacks[f] * peaks[0]);
    for (let begin = pivots; begin < ids.length; begin += width) {
      const rows = ids.length - begin;
      const columns = Math.min(width, rows);
      const length = perEntry * rows * columns;
      const data = f === root ? adviseHugePages(context.allocate(Float64Array, length)) : memory;
      const layers = layersAt(data, f === root ? 0 : offset, rows, columns, algebra);
      assembler.assemble(layers, begin, borderSources, f === root);
      patches.push({ ids, start: begin, layers });
      offset += length;
    }
    return { patches, delayed };
  }

  const waiting: Update[] = [];
  for (let f = 0, firstColumn = 0, next = 0; f <= root; firstColumn += pivotCounts[f++]) {
    const updates = waiting.splice(waiting.length - childCounts[f]);
    while (next < imports.length && importers[next] === f) updates.push(imports[next++]);
    waiting.push(eliminateFront(f, updates, firstColumn));
  }
  return { blocks: eliminator.writer.finish(), schur: waiting[0] };
}

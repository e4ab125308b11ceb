// The multifrontal method (Duff and Reid 1983; Liu 1992) on a connected set of fronts, within one task.
import { createContext, type TaskContext } from "@farfield/core/internal";
import { adviseHugePages, type Dense } from "@farfield/linalg/internal";
import type { Block, Blocks } from "../factor/blocks.js";
import { Eliminator } from "./eliminator.js";
import type { Entries } from "./entries.js";
import { planStacks, type StackPlan, type Subtree } from "./shape.js";
import {
  doublesPerEntry,
  layersAt,
  newLayers,
  NONE,
  widthOfStrips,
  type Delayed,
  type Patch,
  type Setting,
  type Update,
} from "./strips.js";

export interface SubtreeInput {
  readonly setting: Setting;
  readonly subtree: Subtree;
  /** Of all its pivots. */
  readonly entries: Entries;
  /** From children that are not in the subtree, each with the front that it goes to. Those are ascending. */
  readonly imports: readonly Update[];
  readonly importers: Int32Array;
}

function borderStrips(
  ids: Int32Array,
  pivots: number,
  widest: number,
  room: (rows: number, columns: number) => Dense[],
): Patch[] {
  const width = widthOfStrips(ids.length - pivots, widest);
  const strips: Patch[] = [];
  for (let start = pivots; start < ids.length; start += width) {
    strips.push({ ids, start, layers: room(ids.length - start, Math.min(width, ids.length - start)) });
  }
  return strips;
}

const NO_INDICES = new Int32Array(0);
const NO_FRONTS: SubtreeInput = {
  setting: {
    size: 0,
    algebra: { complex: false, symmetry: "symmetric" },
    pivoting: { kind: "cholesky", fallsBack: false, threshold: 0.5 },
    stripWidth: 1,
  },
  subtree: { idStarts: NO_INDICES, pivotCounts: NO_INDICES, childCounts: NO_INDICES, ids: NO_INDICES },
  entries: { layers: NONE, names: NO_INDICES },
  imports: NONE,
  importers: NO_INDICES,
};

/** Goes up a subtree front by front. */
class Ascent {
  /** V8 forgets the shape of a class once no instance is left, and would compile its code again for every task. */
  static readonly specimen = new Ascent(NO_FRONTS, createContext());

  readonly eliminator: Eliminator;
  /** The Schur complements whose parents are yet to come. */
  readonly waiting: Update[] = [];
  readonly #input: SubtreeInput;
  readonly #plan: StackPlan;
  readonly #stacks: Float64Array;
  readonly #rootStrips: Patch[];
  #firstColumn = 0;
  #nextImport = 0;

  constructor(input: SubtreeInput, context: TaskContext) {
    const { setting, subtree, entries } = input;
    const perEntry = doublesPerEntry(setting.algebra);
    const diagonals = setting.pivoting.kind === "ldl" ? 2 * entries.names.length : 0;
    this.#input = input;
    this.#plan = planStacks(subtree, setting.stripWidth);
    const { peaks, factorArea } = this.#plan;
    this.#stacks = adviseHugePages(context.scratch("Schur complements", perEntry * (peaks[0] + peaks[1])));
    this.eliminator = new Eliminator(setting, perEntry * (factorArea + diagonals), context);
    const rootIds = subtree.ids.subarray(subtree.idStarts.at(-2));
    this.#rootStrips = borderStrips(
      rootIds,
      subtree.pivotCounts.at(-1) ?? 0,
      setting.stripWidth,
      (rows, columns) => newLayers(rows, columns, setting.algebra, context.allocate),
    );
  }

  /** Replaces the updates of the children of front f by its own. */
  eliminateFront(f: number): void {
    const { setting, subtree, entries, imports, importers } = this.#input;
    const { eliminator, waiting } = this;
    const updates = waiting.splice(waiting.length - subtree.childCounts[f]);
    while (this.#nextImport < imports.length && importers[this.#nextImport] === f) {
      updates.push(imports[this.#nextImport++]);
    }
    const ids = subtree.ids.subarray(subtree.idStarts[f], subtree.idStarts[f + 1]);
    const pivots = subtree.pivotCounts[f];
    const blocks: Block[] = [];
    const sources = { updates, blocks, entries, firstColumn: this.#firstColumn };
    eliminator.assembler.enter(ids);

    let delayed: readonly Delayed[] = NONE;
    for (const update of updates) if (update.delayed.length > 0) delayed = [...delayed, ...update.delayed];
    for (let begin = 0, width = widthOfStrips(pivots, setting.stripWidth); begin < pivots; begin += width) {
      const step = eliminator.eliminate(
        { ids, begin, end: Math.min(begin + width, pivots) },
        sources,
        delayed,
      );
      if (step.block.lower.columns > 0) blocks.push(step.block);
      delayed = step.delayed;
    }

    // It is read for every front, since V8 discards compiled code at the first use of a branch that loads a field.
    const rootStrips = this.#rootStrips;
    const patches = f === subtree.pivotCounts.length - 1 ? rootStrips : this.#stackedStrips(f, ids, pivots);
    for (const { start, layers } of patches) eliminator.assembler.assemble(layers, start, sources);
    waiting.push({ patches, delayed });
    this.#firstColumn += pivots;
  }

  /** The strips of a front's Schur complement on its stack, with arbitrary contents. */
  #stackedStrips(f: number, ids: Int32Array, pivots: number): Patch[] {
    const { algebra, stripWidth } = this.#input.setting;
    const { stacks, starts, peaks } = this.#plan;
    const perEntry = doublesPerEntry(algebra);
    // Truncating makes it a small integer to V8. As a double it would be boxed in every view.
    let end = Math.trunc(perEntry * (starts[f] + stacks[f] * peaks[0]));
    return borderStrips(ids, pivots, stripWidth, (rows, columns) => {
      const offset = end;
      end += perEntry * rows * columns;
      return layersAt(this.#stacks, offset, rows, columns, algebra);
    });
  }
}

/** Returns the blocks, and the root's Schur complement in strips. */
export function eliminateSubtree(
  input: SubtreeInput,
  context: TaskContext,
): { blocks: Blocks; schur: Update } {
  const ascent = new Ascent(input, context);
  // Around a loop written here, V8 would compile the whole elimination a second time.
  input.subtree.pivotCounts.forEach((_, f) => ascent.eliminateFront(f));
  return { blocks: ascent.eliminator.writer.finish(), schur: ascent.waiting[0] };
}

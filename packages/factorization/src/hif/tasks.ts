// The two tasks of a level. Each covers a part: the cells of one subtree.
import type { Task, TaskContext } from "@farfield/core/internal";
import { adviseHugePages } from "@farfield/linalg/internal";
import { openWorkshop, type Rules, type Workshop } from "../compression/workshop.js";
import type { Blocks } from "../factor/blocks.js";
import { summarize, type Summary } from "../factor/summary.js";
import { cutPanel, panelLength, type Group, type Panel } from "./coupling.js";
import { ElementPacker, type Element } from "./elements.js";
import { mergeForest, type Forest } from "./merge.js";
import { project, type Reduction } from "./project.js";
import type { Compression } from "./skeleton.js";
import { skeletonize } from "./skeletonize.js";

/** What is left of a group. */
export interface Outcome {
  readonly redundant: Int32Array;
  readonly skeleton: Int32Array;
  /** The skeleton's new weights, if weights are kept. */
  readonly weights: Float64Array | null;
  /** The cell that took an edge's correction, and so now holds all its skeleton, or -1. */
  readonly host: number;
}

function outcomeOf(reduction: Reduction | undefined): Outcome {
  const { unknowns = new Int32Array(0), rank = 0, weights = null, correction } = reduction ?? {};
  const count = unknowns.length - rank;
  return {
    redundant: unknowns.slice(0, count),
    skeleton: unknowns.slice(count),
    weights,
    host: correction?.cell ?? -1,
  };
}

/** What the job learns from a task. */
export interface Report {
  readonly summary: Summary;
  /** An unknown at which Cholesky failed, or -1. */
  readonly notPositive: number;
  /** For each of the task's groups. */
  readonly outcomes: readonly Outcome[];
}

export interface Made {
  readonly blocks: Blocks;
  readonly report: Report;
}

const MADE = { blocks: { resident: true, kept: true }, report: {} } as const;

function finish(shop: Workshop, context: TaskContext, outcomes: readonly Outcome[] = []): Made {
  const blocks = shop.writer.finish();
  const summary = summarize(blocks, shop.rules, shop.rules.size, context);
  return { blocks, report: { summary, notPositive: shop.notPositive, outcomes } };
}

function byCell<Item>(
  items: readonly Item[],
  cellsOf: (item: Item) => readonly number[],
): Map<number, Item[]> {
  const lists = new Map<number, Item[]>();
  for (const item of items) {
    for (const cell of cellsOf(item)) {
      if (!lists.has(cell)) lists.set(cell, []);
      lists.get(cell)?.push(item);
    }
  }
  return lists;
}

/** A cell's columns for a group that another part skeletonizes. */
export interface PanelRequest {
  readonly cell: number;
  readonly group: Int32Array;
}

interface MergeInput {
  readonly rules: Rules;
  readonly forest: Forest;
  readonly elements: readonly (readonly Element[])[];
  readonly reductions: readonly (readonly Reduction[])[];
  /** For each part that wants panels. */
  readonly requests: readonly (readonly PanelRequest[])[];
}

interface MergeOutput extends Made {
  readonly elements: readonly Element[];
  readonly panels: readonly (readonly Panel[])[];
}

/** Takes in the last skeletonizations, merges the cells into those of the next level, and eliminates their insides. */
export const mergeCells: Task<MergeInput, MergeOutput> = {
  name: "hif.merge",
  outputs: { ...MADE, elements: { resident: true }, panels: { list: true } },
  run(input, context) {
    const { rules, forest, requests } = input;
    const shop = openWorkshop(rules, context);
    const reductions = input.reductions.flat();
    const corrections = reductions.flatMap(({ correction }) => correction ?? []);
    const elementsOf = byCell([...input.elements.flat(), ...corrections], ({ cell }) => [cell]);
    const reductionsOf = byCell(reductions, ({ cells }) => cells);

    const cellCount = forest.depths.filter((depth) => depth === 0).length;
    const packer = new ElementPacker(cellCount, shop.general, context.allocate);
    const merged = new Map<number, Element>();
    mergeForest(
      forest,
      shop,
      (cell, slot) =>
        (elementsOf.get(cell) ?? []).map((element, k) =>
          k === 0
            ? project(element, reductionsOf.get(cell) ?? [], slot, shop)
            : project(element, [], `${slot}.${k}`, shop),
        ),
      (cell, update) => merged.set(cell, packer.pack(cell, update)),
    );

    const elementOf = ({ cell }: PanelRequest): Element => merged.get(cell) as Element;
    const panels = requests.map((list) => {
      const length = list.reduce(
        (sum, request) => sum + panelLength(elementOf(request), request.group, shop),
        0,
      );
      let free = adviseHugePages(context.allocate(Float64Array, length));
      return list.map((request) => {
        const panel = cutPanel(elementOf(request), request.group, free, shop);
        free = free.subarray(panel.values.length);
        return panel;
      });
    });
    return { ...finish(shop, context), elements: [...merged.values()], panels };
  },
};

interface SkeletonizeInput extends Compression {
  readonly rules: Rules;
  /** Whether the elements go on to a task of another part. */
  readonly leave: boolean;
  readonly groups: readonly Group[];
  readonly elements: readonly Element[];
  /** From each of the other parts, in the order of the groups that need them. */
  readonly panels: readonly (readonly Panel[])[];
  /** For each part that holds some of the groups, their indices. */
  readonly audiences: readonly (readonly number[])[];
}

interface SkeletonizeOutput extends Made {
  /** The elements are in one of these two. */
  readonly staying: readonly Element[];
  readonly leaving: readonly Element[];
  readonly reductions: readonly (readonly Reduction[])[];
}

/**
 * Skeletonizes the part's groups, all against the same matrix. The elements pass through untouched: they must
 * outlive this task, and only a value that nothing has read yet is sure to be there for a later stage of the job.
 */
export const skeletonizeGroups: Task<SkeletonizeInput, SkeletonizeOutput> = {
  name: "hif.skeletonize",
  outputs: { ...MADE, staying: { resident: true }, leaving: {}, reductions: { list: true } },
  run(input, context) {
    const { rules, groups, elements, audiences, leave } = input;
    const shop = openWorkshop(rules, context);
    const own = new Map(elements.map((element) => [element.cell, element]));
    const received = byCell(input.panels.flat(), ({ cell }) => [cell]);
    const panelOf = (group: Group, cell: number, k: number): Panel => {
      const element = own.get(cell);
      if (element === undefined) return received.get(cell)?.shift() as Panel;
      const room = context.scratch(`hif.side${k}`, panelLength(element, group.unknowns, shop));
      return cutPanel(element, group.unknowns, room, shop);
    };
    const reductions = groups.map((group) => {
      const panels = group.cells.map((cell, k) => panelOf(group, cell, k));
      return skeletonize(group, panels, input, shop);
    });
    return {
      ...finish(shop, context, reductions.map(outcomeOf)),
      staying: leave ? [] : elements,
      leaving: leave ? elements : [],
      reductions: audiences.map((indices) => indices.flatMap((index) => reductions[index] ?? [])),
    };
  },
};

export const hifTasks: readonly Task[] = [mergeCells, skeletonizeGroups];

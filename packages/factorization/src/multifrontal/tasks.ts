import type { Task, TaskContext } from "@farfield/core/internal";
import { placeOf, view } from "@farfield/linalg/internal";
import { blockAt, blockCount, type Blocks } from "../factor/blocks.js";
import { summarize, type Summary } from "../factor/summary.js";
import { Eliminator } from "./eliminator.js";
import type { Entries } from "./entries.js";
import { Assembler, newLayers, NONE, type Patch, type Setting, type Sources, type Update } from "./strips.js";
import { eliminateSubtree, type SubtreeInput } from "./subtree.js";

/** A resident value that means nothing. The tasks that read it share a worker, and pass no data through the store. */
export const settle: Task<object, { home: number }> = {
  name: "multifrontal.settle",
  outputs: { home: { resident: true, kept: true } },
  run: () => ({ home: 0 }),
};

interface Placed {
  readonly home: number | null;
  /** Whether the updates are read in another home. */
  readonly send: boolean;
}

/** The updates are in one list or the other. */
export interface Updates {
  readonly here: readonly Update[];
  readonly away: readonly Update[];
}

export interface Stored {
  readonly blocks: Blocks;
  readonly summary: Summary;
}

const UPDATES = { here: { resident: true, list: true }, away: { list: true } };
const STORED = { blocks: { resident: true, kept: true }, summary: {} };

function addressed(updates: readonly Update[], send: boolean): Updates {
  return send ? { here: NONE, away: updates } : { here: updates, away: NONE };
}

/** Columns `begin` up to `end` of a patch, as a view that reaches no further than they do. */
function columnsOf({ ids, start, layers }: Patch, begin: number, end: number): Patch {
  const narrowed = layers.map((a) => {
    const data = a.data.subarray(placeOf(a, begin, begin), placeOf(a, a.rows, end - 1));
    return view(data, 0, a.rows - begin, end - begin, a.complex, a.stride);
  });
  return { ids: ids.slice(start + begin, start + layers[0].rows), start: 0, layers: narrowed };
}

/** Cuts consecutive strips into one update for each of the `widths`. None of those spans two strips. */
function cutUp(strips: readonly Patch[], widths: readonly number[]): Update[] {
  let strip = 0;
  let begin = 0;
  return widths.map((width) => {
    if (begin === strips[strip].layers[0].columns) [strip, begin] = [strip + 1, 0];
    begin += width;
    return { patches: [columnsOf(strips[strip], begin - width, begin)], delayed: NONE };
  });
}

interface EliminateInput extends Placed, SubtreeInput {
  /** Of the updates that the Schur complement is cut into. The delayed columns follow as one more. */
  readonly widths: readonly number[];
}

export const eliminate: Task<EliminateInput, Stored & Updates> = {
  name: "multifrontal.eliminate",
  outputs: { ...STORED, ...UPDATES },
  run(input, context) {
    const { algebra, size } = input.setting;
    const { blocks, schur } = eliminateSubtree(input, context);
    const updates = [...cutUp(schur.patches, input.widths), { patches: NONE, delayed: schur.delayed }];
    return { blocks, summary: summarize(blocks, algebra, size, context), ...addressed(updates, input.send) };
  },
};

/** One strip of a front that is too large for one task. */
export interface TileInput extends Placed {
  readonly setting: Setting;
  /** The unknowns of its rows. */
  readonly ids: Int32Array;
  readonly width: number;
  readonly updates: readonly Update[];
  /** Earlier strips of the front that are yet to be subtracted. */
  readonly panels: readonly Blocks[];
}

function sourcesOf({ setting, updates, panels }: TileInput): Sources {
  const blocks = panels.filter(blockCount).map((panel) => blockAt(panel, 0, setting.algebra));
  return { updates, blocks };
}

function assembleTile(input: TileInput, context: TaskContext): Patch {
  const { setting, ids, width } = input;
  const layers = newLayers(ids.length, width, setting.algebra, context.allocate);
  const assembler = new Assembler(setting, context);
  assembler.enter(ids);
  assembler.assemble(layers, 0, sourcesOf(input), true);
  return { ids, start: 0, layers };
}

export const updateTile: Task<TileInput & { readonly widths: readonly number[] }, Updates> = {
  name: "multifrontal.update",
  outputs: UPDATES,
  run: (input, context) => addressed(cutUp([assembleTile(input, context)], input.widths), input.send),
};

interface FactorTileInput extends TileInput {
  readonly entries: Entries;
  /** Whether tiles in other homes read the panel. */
  readonly publish: boolean;
}

export interface FactoredTile extends Stored, Updates {
  readonly panel: Blocks | null;
}

/** Its one update is the delayed columns. */
export const factorTile: Task<FactorTileInput, FactoredTile> = {
  name: "multifrontal.factor",
  outputs: { ...STORED, ...UPDATES, panel: {} },
  run(input, context) {
    const { setting, ids, width, entries, updates } = input;
    const eliminator = new Eliminator(setting, 0, context);
    eliminator.assembler.enter(ids);
    const incoming = updates.flatMap((update) => update.delayed);
    const { delayed } = eliminator.eliminate(
      { ids, begin: 0, end: width },
      { ...sourcesOf(input), entries, firstColumn: 0 },
      incoming,
    );
    const blocks = eliminator.writer.finish();
    return {
      blocks,
      summary: summarize(blocks, setting.algebra, setting.size, context),
      panel: input.publish ? blocks : null,
      ...addressed([{ patches: NONE, delayed }], input.send),
    };
  },
};

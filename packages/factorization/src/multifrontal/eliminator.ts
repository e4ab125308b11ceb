import type { TaskContext } from "@farfield/core/internal";
import { block as cut, clear, copyOf, type Dense } from "@farfield/linalg/internal";
import { sidesOf } from "../factor/algebra.js";
import { BlockWriter, type Block, type Panels } from "../factor/blocks.js";
import { notPositiveDefinite } from "../factor/singularity.js";
import { scratchIndices } from "../indices.js";
import type { FactorKind } from "../options.js";
import { factorStrip, type Choice } from "./pivoting.js";
import { Assembler, NONE, type Delayed, type PivotSources, type Setting } from "./strips.js";

/** Columns `begin` up to `end` of the front whose unknowns are `ids`. */
export interface Strip {
  readonly ids: Int32Array;
  readonly begin: number;
  readonly end: number;
}

export interface Eliminated {
  /** Its values stay, but its indices only until the next strip. It may have no columns. */
  readonly block: Block;
  readonly delayed: readonly Delayed[];
}

function layersOf({ lower, upper }: Panels): Dense[] {
  return upper === lower ? [lower] : [lower, upper];
}

/** Turns strips into blocks. A strip's columns and those that were delayed before it compete for pivots. */
export class Eliminator {
  readonly assembler: Assembler;
  readonly writer: BlockWriter;
  readonly #choice: Choice;
  readonly #rows: Int32Array;
  readonly #columns: Int32Array;

  /** The blocks are expected to take `expected` doubles. */
  constructor(setting: Setting, expected: number, context: TaskContext) {
    const { size, algebra, pivoting } = setting;
    const indices = (name: string): Int32Array => scratchIndices(context, `strip's ${name}`, size);
    this.assembler = new Assembler(setting, context);
    this.writer = new BlockWriter(algebra, context.allocate, expected);
    this.#choice = {
      algebra,
      pivoting,
      rowOrder: indices("row order"),
      columnOrder: indices("column order"),
    };
    this.#rows = indices("rows");
    this.#columns = sidesOf(algebra) === 2 ? indices("columns") : this.#rows;
  }

  /** The assembler must have entered the strip's front. */
  eliminate(strip: Strip, sources: PivotSources, delayed: readonly Delayed[]): Eliminated {
    const { kind } = this.#choice.pivoting;
    const type = kind === "cholesky" && delayed.length > 0 ? "ldl" : kind;
    return (
      this.#attempt(type, strip, sources, delayed) ??
      (this.#attempt("ldl", strip, sources, delayed) as Eliminated)
    );
  }

  /** Only Cholesky can fail, which leaves nothing behind: the strip is assembled again from its sources. */
  #attempt(
    type: FactorKind,
    strip: Strip,
    sources: PivotSources,
    delayed: readonly Delayed[],
  ): Eliminated | undefined {
    const { ids, begin, end } = strip;
    let extra = 0;
    for (const { rows } of delayed) extra += rows.length;
    const width = extra + end - begin;
    const panels = this.writer.reserve(type, width, extra + ids.length - begin);
    const layers = layersOf(panels);
    const own = extra === 0 ? layers : layers.map((a) => cut(a, extra, extra, a.rows - extra, width - extra));
    this.assembler.assemble(own, begin, sources, true);
    this.assembler.addEntries(own, begin, sources);
    let at = 0;
    for (const columns of delayed) {
      this.assembler.addDelayed(layers, columns, { at, count: extra, begin });
      at += columns.rows.length;
    }

    const count = factorStrip[type](panels, this.#choice);
    if (type === "cholesky" && count < width) {
      if (!this.#choice.pivoting.fallsBack) {
        throw notPositiveDefinite(sources.entries.names[sources.firstColumn + begin + count]);
      }
      clear(panels.lower);
      return undefined;
    }

    const block = this.#label(type, panels, strip, delayed);
    const left = count < width ? [delayedOf(block, count)] : NONE;
    return { block: this.writer.commit(block, count), delayed: left };
  }

  /** Names the unknowns of the rows and columns as pivoting has left them. */
  #label(type: FactorKind, panels: Panels, { ids, begin }: Strip, delayed: readonly Delayed[]): Block {
    const { lower, upper, pivots } = panels;
    const own = ids.subarray(begin);
    if (type === "cholesky") return { type, rows: own, columns: own, lower, upper, pivots };
    const { rowOrder, columnOrder } = this.#choice;
    const arrange = (names: Int32Array, side: "rows" | "columns", order: Int32Array): Int32Array => {
      let at = 0;
      for (const columns of delayed) {
        names.set(columns[side], at);
        at += columns[side].length;
      }
      names.set(own, at);
      for (let i = 0; i < lower.columns; i++) order[i] = names[order[i]];
      for (let i = 0; i < lower.columns; i++) names[i] = order[i];
      return names.subarray(0, lower.rows);
    };
    const rows = arrange(this.#rows, "rows", rowOrder);
    const columns = type === "lu" ? arrange(this.#columns, "columns", columnOrder) : rows;
    return { type, rows, columns, lower, upper, pivots };
  }
}

/** A copy of the columns after the first `count`, which the pivots have brought up to date. */
function delayedOf(block: Block, count: number): Delayed {
  const { rows: height, columns: width } = block.lower;
  return {
    rows: block.rows.slice(count, width),
    columns: block.columns.slice(count, width),
    ids: block.rows.slice(width),
    layers: layersOf(block).map((layer) => copyOf(cut(layer, count, count, height - count, width - count))),
  };
}

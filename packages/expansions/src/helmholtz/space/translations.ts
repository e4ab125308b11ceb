// M2M, M2L and L2L: each turns the engine's lists into the arguments of one of the two forms of translation.
import { countsToStarts, fillWithIndices, type TaskContext } from "@farfield/core/internal";
import { complex } from "@farfield/special/internal";
import { termCount } from "../../laplace/solid-harmonics.js";
import { numberRows, runsOf, type Run } from "../../lists.js";
import type { Lineage, TransferList } from "../../operators.js";
import { shiftAlong } from "./axial.js";
import { diagonalCost, rotationCost, transformCost } from "./costs.js";
import { multiplySignatures, type Products } from "./diagonal.js";
import { factorCode, squaredLength, type WaveLevel } from "./level.js";

/** Building the transfer functions costs about as much as this many transforms, which a short list does not repay. */
const TRANSFORMS_IN_SET_UP = 40;

/** Products of signatures, with the rows of the table that they number. */
interface NumberedProducts extends Products {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

const pairsIn = (runs: readonly Run[]): number => runs.reduce((sum, { sources }) => sum + sources.length, 0);

/** Sorts the pairs by target. `codes` has the factor of each offset. */
function productsOf(runs: readonly Run[], codes: Int32Array): NumberedProducts {
  const [from, to] = [numberRows(runs, "sources"), numberRows(runs, "targets")];
  const starts = new Int32Array(to.rows.length + 1);
  for (const { targets } of runs) for (let k = 0; k < targets.length; k++) starts[to.numbers[targets[k]]]++;
  const next = countsToStarts(starts).slice();
  const terms = new Int32Array(2 * pairsIn(runs));
  for (const { offset, sources, targets } of runs) {
    for (let k = 0; k < targets.length; k++) {
      const term = next[to.numbers[targets[k]]]++;
      terms[2 * term] = from.numbers[sources[k]];
      terms[2 * term + 1] = codes[offset];
    }
  }
  return { starts, terms, sources: from.rows, targets: to.rows };
}

export interface TranslatorOptions {
  readonly vectors: number;
  /** Row r starts at the complex number `starts[r] * vectors`, and holds one vector's expansion after another. */
  readonly starts: Int32Array;
  /** What the offsets of a list stand for. */
  readonly shifts: readonly (readonly number[])[];
}

export class Translator {
  readonly #options: TranslatorOptions;
  readonly #context: TaskContext;

  constructor(options: TranslatorOptions, context: TaskContext) {
    this.#options = options;
    this.#context = context;
  }

  /** Adds the children's multipoles to their parents', or the parents' locals to their children's. */
  betweenLevels(
    way: "up" | "down",
    lineage: Lineage,
    parent: WaveLevel,
    child: WaveLevel,
    table: Float64Array,
  ): void {
    const { octant, children, parents } = lineage;
    const ends = [
      { rows: children, level: child },
      { rows: parents, level: parent },
    ];
    const [from, to] = way === "up" ? ends : ends.toReversed();
    if (!parent.interpolates) {
      const direction = Float64Array.of(0, 1, 2).map((axis) => ((octant >> axis) & 1 ? 1 : -1));
      const moves = this.#moves([{ offset: 0, sources: from.rows, targets: to.rows }], from.level, to.level);
      return shiftAlong(parent.shiftOfChildren(way), direction, moves, table, table);
    }
    // The factor is that of the last octant on the way up, and that of the opposite direction on the way down.
    const mirror = way === "up" ? 7 - octant : octant;
    const products = {
      starts: fillWithIndices(new Int32Array(children.length + 1)),
      terms: Int32Array.from({ length: 2 * children.length }, (_, k) => (k % 2 === 0 ? k / 2 : mirror)),
    };
    // A local's potential is over its box's side.
    const fromScales = way === "up" ? child.scales.ofMultipole : parent.scales.ofLocal;
    const toScales =
      way === "up" ? parent.scales.toMultipole : child.scales.toLocal.map((s) => complex.times(s, 0.5));
    for (let v = 0; v < this.#options.vectors; v++) {
      multiplySignatures(
        parent.octants(),
        products,
        {
          table,
          places: this.#places(from.rows, from.level, v),
          degree: from.level.degree,
          scales: fromScales,
        },
        { table, places: this.#places(to.rows, to.level, v), degree: to.level.degree, scales: toScales },
        this.#context,
      );
    }
  }

  /** Adds the multipoles of a list V to its targets' locals. */
  across(list: TransferList, level: WaveLevel, multipoles: Float64Array, locals: Float64Array): void {
    const { shifts } = this.#options;
    const all = runsOf(list);
    const runs = level.shells.map(({ squaredDistance }) =>
      all.filter(({ offset }) => squaredLength(shifts[offset]) === squaredDistance),
    );
    const done = this.#acrossDiagonally(runs, level, multipoles, locals) ? level.split.count : 0;
    const directions = new Float64Array(shifts.flat());
    level.shells.forEach((shell, k) => {
      if (k < done || runs[k].length === 0) return;
      shiftAlong(
        level.shiftAcross(shell),
        directions,
        this.#moves(runs[k], level, level),
        multipoles,
        locals,
      );
    });
  }

  /** Does the level's diagonal shells and returns true, unless the list has so few pairs that rotations are cheaper. */
  #acrossDiagonally(
    runs: Run[][],
    level: WaveLevel,
    multipoles: Float64Array,
    locals: Float64Array,
  ): boolean {
    const { vectors, shifts } = this.#options;
    const { count, degree, bandwidth } = level.split;
    if (count === 0) return false;
    const diagonal = runs.slice(0, count);
    const products = productsOf(diagonal.flat(), Int32Array.from(shifts, factorCode));
    const saved = diagonal.reduce(
      (sum, own, k) => sum + pairsIn(own) * (rotationCost(level.shells[k].degree) - diagonalCost(bandwidth)),
      0,
    );
    const transforms = products.sources.length + products.targets.length + TRANSFORMS_IN_SET_UP;
    if (saved < transforms * transformCost(degree, bandwidth)) return false;

    const { ofMultipole, toLocal } = level.scales;
    for (let v = 0; v < vectors; v++) {
      multiplySignatures(
        level.transfers(this.#context),
        products,
        { table: multipoles, places: this.#places(products.sources, level, v), degree, scales: ofMultipole },
        { table: locals, places: this.#places(products.targets, level, v), degree, scales: toLocal },
        this.#context,
      );
    }
    return true;
  }

  #places(rows: Int32Array, { degree }: WaveLevel, vector: number): Int32Array {
    const { vectors, starts } = this.#options;
    return rows.map((row) => starts[row] * vectors + vector * termCount(degree));
  }

  /** For each pair and vector: the places of its two expansions, and its offset. */
  #moves(runs: readonly Run[], from: WaveLevel, to: WaveLevel): Int32Array {
    const { vectors, starts } = this.#options;
    const [fromTerms, toTerms] = [termCount(from.degree), termCount(to.degree)];
    const moves = new Int32Array(3 * vectors * pairsIn(runs));
    let at = 0;
    for (const { offset, sources, targets } of runs) {
      for (let k = 0; k < sources.length; k++) {
        for (let v = 0; v < vectors; v++) {
          moves[at++] = starts[sources[k]] * vectors + v * fromTerms;
          moves[at++] = starts[targets[k]] * vectors + v * toTerms;
          moves[at++] = offset;
        }
      }
    }
    return moves;
  }
}

import { fillWithIndices, memoize, type TaskContext } from "@farfield/core/internal";
import { loops, WAVE_CHUNK, type Chain, type Reals } from "@farfield/simd";
import { addProducts, setProducts } from "../chains/products.js";
import type { OperatorOptions, WaveList } from "../operators.js";
import { chunkCount, shiftTable, waveConversions } from "./plane-waves.js";
import { termCount } from "./solid-harmonics.js";
import { hasSingleWaves, ruleFor } from "./tuning.js";

const STRIP = 2 * WAVE_CHUNK;
/** Careful translations take the rule of an order this much higher, which is about ten times as accurate. */
const CAREFUL_GAIN = 4;

interface WaveTables {
  readonly toWaves: readonly Chain[];
  readonly toLocal: readonly Chain[];
  readonly chunks: number;
  readonly isSingle: boolean;
  /** For each list of shifts that has been asked for. */
  readonly phases: WeakMap<object, Reals>;
}

const tablesOf = memoize(3, (order: number, ruleOrder: number): WaveTables => {
  const { toWaves, toLocal } = waveConversions(order, ruleFor(ruleOrder));
  const isSingle = hasSingleWaves(ruleOrder);
  const chunks = chunkCount(ruleFor(ruleOrder));
  const rounded = (chain: Chain): Chain =>
    isSingle ? { ...chain, entries: new Float32Array(chain.entries) } : chain;
  return {
    toWaves: toWaves.map(rounded),
    toLocal: toLocal.map(rounded),
    chunks,
    isSingle,
    phases: new WeakMap(),
  };
});

/** The total of the first `count` terms of these rows, in absolute value. */
function sumOfTerms(multipoles: Float64Array, rows: Int32Array, rowSize: number, count: number): number {
  let total = 0;
  for (let r = 0; r < rows.length; r++)
    for (let k = 0; k < count; k++) total += Math.abs(multipoles[rows[r] * rowSize + k]);
  return total;
}

/** Floats hold the waves in a unit near the size of their multipoles, which low moments give unless they vanish. */
function unitOf(multipoles: Float64Array, rows: Int32Array, rowSize: number): number {
  const total = sumOfTerms(multipoles, rows, rowSize, 4) || sumOfTerms(multipoles, rows, rowSize, rowSize);
  return total > 1e-300 && total < Infinity ? total : 1;
}

/** Multipole to local for a merged list: convert to waves, shift and sum them, and convert back. */
export function translateByWaves(
  { order, vectors, shifts, carefulLevel = -1 }: OperatorOptions,
  context: TaskContext,
  list: WaveList,
  multipoles: Float64Array,
  locals: Float64Array,
): void {
  const { direction, sources, starts, terms, targets, results } = list;
  const ruleOrder = list.level <= carefulLevel ? order + CAREFUL_GAIN : order;
  const { toWaves, toLocal, chunks, isSingle, phases } = tablesOf(order, ruleOrder);
  const Waves = isSingle ? Float32Array : Float64Array;
  const phaseTable = phases.get(shifts) ?? new Waves(shiftTable(ruleFor(ruleOrder), shifts));
  phases.set(shifts, phaseTable);

  const waveRows = fillWithIndices(new Int32Array(Math.max(sources.length, targets.length)));
  const length = waveRows.length * chunks * STRIP;
  const waves = new Waves(context.scratch("expansions.waves", length).buffer as ArrayBuffer, 0, length);
  const sent = { table: waves, rows: waveRows.subarray(0, sources.length), strip: STRIP };
  const received = { table: waves, rows: waveRows.subarray(0, targets.length), strip: STRIP };

  for (let v = 0; v < vectors; v++) {
    const rowsOf = (boxes: Int32Array): Int32Array =>
      vectors === 1 ? boxes : boxes.map((box) => box * vectors + v);
    const from = { table: multipoles, rows: rowsOf(sources) };
    const unit = isSingle ? unitOf(multipoles, from.rows, termCount(order)) : 1;
    setProducts(toWaves[direction], from, sent, 1 / unit);
    loops().shiftWaves({
      chunks,
      shifts: phaseTable,
      waves,
      inputCount: sources.length,
      starts,
      terms,
      results,
    });
    addProducts(toLocal[direction], received, { table: locals, rows: rowsOf(targets) }, unit);
  }
}

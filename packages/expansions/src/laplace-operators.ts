import { fillWithIndices, memoize, type TaskContext } from "@farfield/core/internal";
import { loops, rsqrtPolynomial, WAVE_CHUNK, type Chain } from "@farfield/simd";
import { pairTolerance, ruleFor } from "./laplace-tuning.js";
import type { OperatorOptions, Operators, PairList, Points, Shape, WaveList } from "./operators.js";
import { chunkCount, shiftTable, waveConversions } from "./plane-waves.js";
import { PointOperators, rowsOfVectors } from "./point-operators.js";
import { octantTranslations } from "./rotation-translations.js";
import { termCount } from "./solid-harmonics.js";

const translationsOf = memoize(3, octantTranslations);
const conversionsOf = memoize(3, (order: number) => waveConversions(order, ruleFor(order)));
const polynomialOf = memoize(3, rsqrtPolynomial);

/** Direct sums of 1/r, each term to a relative `tolerance`. */
export function laplacePairs(
  tolerance: number,
  shape: Shape,
  pairs: PairList,
  sources: Points,
  targets: Points,
): void {
  loops().pairSums({
    ...shape,
    ...pairs,
    sources: sources.positions,
    strengths: sources.values,
    targets: targets.positions,
    fields: targets.values,
    rsqrt: polynomialOf(tolerance),
  });
}

/** The operators for 1/r in three dimensions: rotations between levels, and plane waves within one. */
export function laplaceOperators(
  { order, shifts, ...shape }: OperatorOptions,
  context: TaskContext,
): Operators {
  const { vectors } = shape;
  const points = new PointOperators(order, shape, context);
  const rule = ruleFor(order);
  const chunks = chunkCount(rule);
  let phases: Float64Array | undefined;

  function translate(chain: Chain, from: Int32Array, to: Int32Array, table: Float64Array): void {
    const rows = { inputRows: rowsOfVectors(from, vectors), outputRows: rowsOfVectors(to, vectors) };
    loops().applyChain({ ...chain, ...rows, input: table, output: table, accumulate: true });
  }

  function m2l(list: WaveList, multipoles: Float64Array, locals: Float64Array): void {
    const { direction, sources, targets } = list;
    const { toWaves, toLocal } = conversionsOf(order);
    phases ??= shiftTable(rule, shifts);
    const waveRows = fillWithIndices(new Int32Array(Math.max(sources.length, targets.length)));
    const waves = context.scratch("expansions.waves", waveRows.length * 2 * WAVE_CHUNK * chunks);

    for (let v = 0; v < vectors; v++) {
      const rowsOf = (boxes: Int32Array): Int32Array =>
        vectors === 1 ? boxes : boxes.map((box) => box * vectors + v);
      const sent = { inputRows: rowsOf(sources), outputRows: waveRows.subarray(0, sources.length) };
      const received = { inputRows: waveRows.subarray(0, targets.length), outputRows: rowsOf(targets) };
      loops().applyChain({
        ...toWaves[direction],
        ...sent,
        input: multipoles,
        output: waves,
        accumulate: false,
      });
      loops().shiftWaves({ ...list, chunks, shifts: phases, waves, inputCount: sources.length });
      loops().applyChain({
        ...toLocal[direction],
        ...received,
        input: waves,
        output: locals,
        accumulate: true,
      });
    }
  }

  return {
    rowSize: vectors * termCount(order),
    p2p: (pairs, sources, targets) => laplacePairs(pairTolerance(order), shape, pairs, sources, targets),
    p2m: (groups, sources, multipoles) => points.form(groups, false, sources, multipoles),
    p2l: (groups, sources, locals) => points.form(groups, true, sources, locals),
    m2m: ({ octant, children, parents }, table) =>
      translate(translationsOf(order).toParent[octant], children, parents, table),
    m2l,
    l2l: ({ octant, children, parents }, table) =>
      translate(translationsOf(order).toChild[octant], parents, children, table),
    m2p: (groups, multipoles, targets) => points.evaluate(groups, true, multipoles, targets),
    l2p: (groups, locals, targets) => points.evaluate(groups, false, locals, targets),
  };
}

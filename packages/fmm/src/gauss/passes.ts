// The two tasks that apply a plan in each partition.
import type { Excerpt, Task } from "@farfield/core/internal";
import {
  gaussPairs,
  GaussSeries,
  type BoxedPoints,
  type GaussKernel,
  type Shape,
} from "@farfield/expansions/internal";
import type { Tree } from "@farfield/tree/internal";
import { slicesFrom, strengthsFrom } from "../apply/transport.js";
import { rowsOfAsked, type Request } from "../plan/halo.js";
import type { Ranges, Subtree } from "../plan/subtree.js";
import { joinExcerpts } from "../rows.js";
import type { Grid } from "./grid.js";
import type { GaussInteractions } from "./link.js";
import { Sweep, sweepOrder } from "./sweep.js";

/** The error of a direct term, as a fraction of `eps`. Terms may cancel. */
const PAIR_TOLERANCE = 1e-3;

function pointsIn({ dim, centers }: Tree, { begin, end }: Ranges, box: number): BoxedPoints {
  return { begin: begin[box], end: end[box], center: centers.subarray(box * dim, (box + 1) * dim) };
}

interface PassInput {
  readonly grid: Grid;
  readonly shape: Shape;
  readonly subtree: Subtree;
}

/** The answer to a {@link Request}. */
interface Answer {
  readonly charges: Excerpt;
  readonly moments: Excerpt;
}

interface FormInput extends PassInput {
  readonly requests: readonly Request[];
  /** The charges from each chunk. */
  readonly slices: readonly Float64Array[];
}

/** Forms the moments of each box that some partition asked for. */
export const form: Task<FormInput, { answers: Answer[] }> = {
  name: "gauss.form",
  outputs: { answers: { list: true } },
  run({ grid, shape, subtree: { tree, sources }, requests, slices }, context) {
    const values = strengthsFrom(slices, sources, shape, context);
    const { isAsked, rowsBefore } = rowsOfAsked(
      tree.level.length,
      requests.map(({ boxes }) => boxes),
    );
    const series = new GaussSeries(grid, shape);
    const width = series.rowSize;
    const moments = context.allocate(Float64Array, rowsBefore[isAsked.length] * width);
    isAsked.forEach((flag, box) => {
      if (!flag) return;
      const row = moments.subarray(rowsBefore[box] * width);
      series.form(pointsIn(tree, sources, box), { positions: sources.positions, values }, row);
    });
    const answers = requests.map((request) => ({
      charges: { excerptOf: values, ranges: request.sources, width: shape.vectors },
      moments: { excerptOf: moments, ranges: request.boxes.map((box) => rowsBefore[box]), width },
    }));
    return { answers };
  },
};

interface EvaluateInput extends PassInput {
  readonly kernel: GaussKernel;
  readonly eps: number;
  readonly interactions: GaussInteractions;
  readonly haloPositions: Float64Array;
  readonly answers: readonly Answer[];
}

/** Sums the direct pairs, and sweeps the moments into the local series of the crowded boxes. */
export const evaluate: Task<EvaluateInput, { slices: Float64Array[] }> = {
  name: "gauss.evaluate",
  outputs: { slices: { list: true } },
  run({ kernel, eps, grid, shape, subtree, interactions, haloPositions, answers }, context) {
    const { pairs, locals, centers } = interactions;
    const [charges, moments] = [answers.map(({ charges }) => charges), answers.map(({ moments }) => moments)];
    const own = subtree.targets ?? subtree.sources;
    const targets = {
      positions: own.positions,
      values: context.scratch("fmm.fields", own.order.length * shape.vectors * shape.fieldWidth).fill(0),
    };
    const sources = { positions: haloPositions, values: joinExcerpts(context, "fmm.strengths", charges) };
    gaussPairs(kernel, PAIR_TOLERANCE * eps, shape, pairs, [sources, targets]);

    const series = new GaussSeries(grid, shape);
    const sweep = new Sweep(grid, series);
    const table = joinExcerpts(context, "fmm.multipoles", moments);
    for (let at = 0, row = 0; at < centers.length; at += grid.dim, row += series.rowSize)
      sweep.add(centers.subarray(at, at + grid.dim), table.subarray(row, row + series.rowSize));
    const boxes = Array.from(locals, (box) => pointsIn(subtree.tree, own, box));
    for (const box of boxes.sort((a, b) => sweepOrder(a.center, b.center))) {
      const local = sweep.localAt(box.center);
      if (local) series.evaluate(box, local, targets);
    }
    return { slices: slicesFrom(targets.values, own, shape, context) };
  },
};

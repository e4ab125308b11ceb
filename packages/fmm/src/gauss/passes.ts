// The two tasks that apply a plan in each partition.
import { joinInto, totalLength, type Excerpt, type Task } from "@farfield/core/internal";
import {
  gaussPairs,
  GaussSeries,
  type BoxedPoints,
  type GaussKernel,
  type Shape,
} from "@farfield/expansions/internal";
import type { Tree } from "@farfield/tree/internal";
import type { Request } from "../plan/halo.js";
import type { Ranges, Subtree } from "../plan/subtree.js";
import { appendExcerpts, cutRows, gatherRows, rowsIn, scatterRows } from "../rows.js";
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
  run({ grid, shape, subtree: { tree, sources }, requests, slices }, { allocate, scratch }) {
    const arrived = joinInto(scratch("fmm.strengths", totalLength(slices)), slices);
    const values = gatherRows(arrived, sources.order, shape.vectors, allocate(Float64Array, arrived.length));

    const isAsked = new Uint8Array(tree.level.length);
    for (const { boxes } of requests)
      for (let r = 0; r < boxes.length; r += 2) isAsked.fill(1, boxes[r], boxes[r + 1]);
    const rowsBefore = new Int32Array(isAsked.length + 1);
    isAsked.forEach((flag, box) => (rowsBefore[box + 1] = rowsBefore[box] + flag));

    const series = new GaussSeries(grid, shape);
    const width = series.rowSize;
    const moments = allocate(Float64Array, rowsBefore[isAsked.length] * width);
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

export const evaluate: Task<EvaluateInput, { slices: Float64Array[] }> = {
  name: "gauss.evaluate",
  outputs: { slices: { list: true } },
  run({ kernel, eps, grid, shape, subtree, interactions, haloPositions, answers }, { allocate, scratch }) {
    const { pairs, locals, centers } = interactions;
    function tableOf(name: string, parts: readonly Excerpt[]): Float64Array {
      return appendExcerpts(parts, scratch(name, rowsIn(parts) * parts[0].width), 0);
    }
    const [charges, moments] = [answers.map(({ charges }) => charges), answers.map(({ moments }) => moments)];
    const own = subtree.targets ?? subtree.sources;
    const width = shape.vectors * shape.fieldWidth;
    const targets = {
      positions: own.positions,
      values: scratch("fmm.fields", own.order.length * width).fill(0),
    };
    const sources = { positions: haloPositions, values: tableOf("fmm.strengths", charges) };
    gaussPairs(kernel, PAIR_TOLERANCE * eps, shape, pairs, [sources, targets]);

    const series = new GaussSeries(grid, shape);
    const sweep = new Sweep(grid, series);
    const table = tableOf("fmm.multipoles", moments);
    for (let at = 0, row = 0; at < centers.length; at += grid.dim, row += series.rowSize)
      sweep.add(centers.subarray(at, at + grid.dim), table.subarray(row, row + series.rowSize));
    const boxes = Array.from(locals, (box) => pointsIn(subtree.tree, own, box));
    for (const box of boxes.sort((a, b) => sweepOrder(a.center, b.center))) {
      const local = sweep.localAt(box.center);
      if (local) series.evaluate(box, local, targets);
    }

    const asArrived = scatterRows(
      targets.values,
      own.order,
      width,
      allocate(Float64Array, targets.values.length),
    );
    return { slices: cutRows(asArrived, own.counts, width) };
  },
};

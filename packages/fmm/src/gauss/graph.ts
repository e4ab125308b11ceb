// The fast Gauss transform (Greengard and Strain 1991) as a graph of tasks. Points are partitioned, and travel, as in the
// multipole method. Where the Gaussian is narrow beside their spacing, leaves within its cutoff meet directly. Where it
// is wider, crowded boxes exchange series; and where it is wider than all the points, one box holds them, and the
// partitions add up their moments. The slowest case has a few dozen points in a box, where series and pairs cost alike.
import { call, gather, type Steps, type Task } from "@farfield/core/internal";
import type { GaussKernel } from "@farfield/expansions/internal";
import { boxSize } from "@farfield/tree/internal";
import { collectFields, dealStrengths } from "../apply/transport.js";
import type { CostModel } from "../plan/cost-model.js";
import { imageSlots } from "../plan/images.js";
import { buildPartitions, exchangeHalos, surveySteps } from "../plan/partitions.js";
import { partitionSpace, type TopTree } from "../plan/top-tree.js";
import type { Evaluate, Problem } from "../sum/problem.js";
import { chooseGrid } from "./grid.js";
import { link } from "./link.js";
import { evaluate, form } from "./passes.js";

/** Among boxes of about this many points, in any dimension, series begin to pay. */
const LEAF_SIZE = 32;

export const gaussTasks: readonly Task[] = [link, form, evaluate];

/** For each partition, those that come within the cutoff along every axis, itself included. */
function partitionsWithin({ tree, owners, partitions }: TopTree, cutoff: number): number[][] {
  const all = Array.from({ length: partitions }, (_, p) => p);
  const [low, high] = [Infinity, -Infinity].map((x) => all.map(() => new Float64Array(tree.dim).fill(x)));
  owners.forEach((p, cell) => {
    for (let axis = 0; axis < tree.dim && p >= 0; axis++) {
      const [center, half] = [tree.centers[cell * tree.dim + axis], boxSize(tree, cell) / 2];
      low[p][axis] = Math.min(low[p][axis], center - half);
      high[p][axis] = Math.max(high[p][axis], center + half);
    }
  });
  const reaches = (p: number, q: number): boolean => low[p].every((x, axis) => x - high[q][axis] < cutoff);
  return all.map((p) => all.filter((q) => reaches(p, q) && reaches(q, p)));
}

/** `planShare` is the plan's fraction of the job's work. */
export function* planGauss(
  problem: Problem,
  kernel: GaussKernel,
  model: CostModel,
  planShare: number,
): Steps<Evaluate> {
  const { eps } = problem;
  const surveyed = yield* surveySteps(problem, model.partitions, planShare);
  const { bounds, sample, count } = surveyed;
  const grid = chooseGrid(kernel, eps, bounds, count);
  // Cells may be finer than the grid, so that partitions share the boxes of a wide Gaussian.
  const partitioning = partitionSpace(
    { root: grid.root, slots: imageSlots(grid.dim, false) },
    sample,
    count,
    model,
  );
  const { top, shares } = partitioning;
  problem.onPartition?.({ ...top, sample, isUnitCell: false });
  const leafSize = problem.targets ? 2 * LEAF_SIZE : LEAF_SIZE;
  const rules = { leafSize, smallestSide: grid.side, splitsHeaps: true };
  const { sourceChunks, targetChunks, subtrees, outlines } = buildPartitions(
    surveyed,
    partitioning,
    rules,
    planShare,
  );

  const neighbours = partitionsWithin(top, grid.cutoff);
  const linked = neighbours.map((others, p) => {
    const input = { grid, subtree: subtrees[p], outlines: others.map((other) => outlines[other]) };
    return call(link, input, 0.4 * planShare * shares[p]);
  });
  const exchanges = exchangeHalos(top, subtrees, neighbours, (p, k) => linked[p].item("requests", k));
  yield* gather(exchanges.map(({ isReady }) => isReady));

  return function* (evaluation) {
    const { shape, share } = evaluation;
    const dealtTo = dealStrengths(sourceChunks, evaluation);
    const formed = exchanges.map(({ requests }, p) => {
      const slices = dealtTo(p);
      return call(form, { grid, shape, subtree: subtrees[p], requests, slices }, 0.25 * share * shares[p]);
    });
    const evaluated = exchanges.map(({ haloPositions, suppliers }, p) => {
      const answers = suppliers.map(({ partition, request }) => formed[partition].item("answers", request));
      const own = { subtree: subtrees[p], interactions: linked[p].output("interactions"), haloPositions };
      return call(evaluate, { kernel, eps, grid, shape, ...own, answers }, 0.75 * share * shares[p]);
    });
    yield* collectFields(kernel, targetChunks, { ...evaluation, share: 0 }, (c) =>
      evaluated.map((partition) => partition.item("slices", c)),
    );
    return { method: "fmm", order: grid.order - 1, leafSize, partitions: shares.length };
  };
}

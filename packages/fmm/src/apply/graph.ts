// One application of a plan as a graph of tasks.
import { call, gather, sampleIndices, seededRandom, stream, type Steps } from "@farfield/core/internal";
import type { Plan } from "../plan/graph.js";
import { DIM, supplyStrengths, type Evaluation, type Problem } from "../problem.js";
import { gatherRows } from "../rows.js";
import { chooseOrder } from "./order.js";
import { downward, merge, upward } from "./pass-tasks.js";
import { collect, deal, load } from "./transport.js";

const WITNESSES = 48;
const PROBES = 12;

function pickPoints(points: Float64Array, count: number): Float64Array {
  const picked = Int32Array.from(sampleIndices(points.length / DIM, count, seededRandom(count)));
  return gatherRows(points, picked, DIM, new Float64Array(picked.length * DIM));
}

/** Returns the order that it used. */
export function* applySteps(problem: Problem, plan: Plan, evaluation: Evaluation): Steps<number> {
  const { kernel } = problem;
  const { top, sourceChunks, targetChunks, partitions } = plan;
  const { shape, share, write } = evaluation;

  // Among the sources, each target's nearest ones keep its field from cancelling, so it needs no probes.
  const probes = pickPoints(plan.targetSample, problem.targets ? PROBES : 0);
  const witnessCount = Math.ceil(WITNESSES / partitions.length);
  const dealt = sourceChunks.map(({ route, ...chunk }) =>
    call(deal, { ...supplyStrengths(evaluation, chunk), route }),
  );
  const loaded = partitions.map(({ subtree, share: part }, p) => {
    const slices = dealt.map((chunk) => chunk.item("slices", p));
    return call(load, { kernel, shape, witnessCount, probes, subtree, slices }, 0.02 * share * part);
  });
  const testimonies = yield* gather(loaded.map((partition) => partition.output("testimony")));

  const order = chooseOrder(problem, {
    root: top.root,
    shape,
    testimonies,
    targets: plan.targetSample,
    probes,
  });

  const passInputs = partitions.map(({ subtree, interactions }, p) => ({
    ...{ kernel, order, shape, subtree, interactions },
    strengths: loaded[p].output("strengths"),
  }));
  const up = partitions.map(({ requests, share: part }, p) =>
    call(upward, { ...passInputs[p], requests }, 0.08 * share * part),
  );
  const merged = call(merge, {
    boxCount: top.owners.length,
    shares: up.map((partition) => partition.output("topShare")),
    requests: partitions.map(({ topRequest }) => topRequest),
  });
  const down = partitions.map(({ haloPositions, suppliers, share: part }, p) => {
    const boundaries = suppliers.map(({ partition, request }) => up[partition].item("boundaries", request));
    const farField = {
      multipoles: up[p].output("multipoles"),
      boundaries,
      topMultipoles: merged.item("answers", p),
    };
    return call(downward, { ...passInputs[p], ...farField, haloPositions }, 0.88 * share * part);
  });

  const rows = targetChunks.map(({ route, ...chunk }, c) => {
    const slices = down.map((partition) => partition.item("slices", c));
    return call(
      collect,
      { kernel, shape, chunk, route, slices },
      (0.02 * share) / targetChunks.length,
    ).output("rows");
  });
  yield* stream(rows, (values, c) => write(targetChunks[c].first, values));
  return order;
}

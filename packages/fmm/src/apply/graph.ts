// One application of a plan as a graph of tasks.
import { call, gather, supply, type Call, type Ref, type Steps } from "@farfield/core/internal";
import { mathematicsOf, type Kernel, type Shape } from "@farfield/expansions/internal";
import type { Plan } from "../plan/graph.js";
import { FIRST_FAR_LEVEL } from "../plan/levels.js";
import type { Evaluation, Problem } from "../sum/problem.js";
import { addUp } from "../rows.js";
import { rowStarts, spansOf } from "./layout.js";
import { mergeTop } from "./merge.js";
import { chooseOrder } from "./order.js";
import { downward, lattice, tabulate, upward, type DownwardOutput } from "./pass-tasks.js";
import { nextOrder, pickProbes } from "./probes.js";
import { collectFields, dealStrengths, load } from "./transport.js";

/** The sources, of all partitions together, by which the order is chosen. */
const WITNESSES = 48;

interface Loaded {
  readonly kernel: Kernel;
  readonly eps: number;
  readonly shape: Shape;
  readonly share: number;
  readonly probes: Float64Array;
  readonly depth: number;
  /** For each partition. */
  readonly strengths: readonly Ref<Float64Array>[];
}

/** The set-up of each level that has a far field, for a kernel that needs any. */
function levelTables(
  { kernel, shape, depth }: Loaded,
  size: number,
  order: number,
  spans: readonly number[],
): (Ref<unknown> | null)[] {
  if (mathematicsOf(kernel).tabulate === undefined) return [];
  const request = { kernel, order, fieldWidth: shape.fieldWidth, size, depth };
  return spans.map((span, level) =>
    level < FIRST_FAR_LEVEL || span === 0 ? null : call(tabulate, { ...request, level }).output("table"),
  );
}

/** Up each partition, through the merge of the top tree, and down each partition. */
function passes(plan: Plan, loaded: Loaded, order: number): Call<DownwardOutput>[] {
  const { top, demand, coarsest, partitions } = plan;
  const { kernel, eps, shape, share, probes, depth, strengths } = loaded;
  const spans = spansOf(mathematicsOf(kernel), order, { size: top.root.size, coarsest, depth });
  const tables = levelTables(loaded, top.root.size, order, spans);
  const inputs = partitions.map(({ subtree, interactions }, p) => ({
    kernel,
    order,
    shape,
    spans,
    tables,
    subtree,
    interactions,
    strengths: strengths[p],
  }));
  const topRows = supply(() => demand.rows);
  const up = partitions.map(({ requests, share: part }, p) =>
    call(upward, { ...inputs[p], requests, topRows }, 0.08 * share * part),
  );
  const topShares = up.map((partition) => partition.output("topShare"));
  const answers = mergeTop(topShares, rowStarts(demand.levels, spans), demand.requests);
  const isPeriodic = top.slots.length > 1;
  const latticeSums = isPeriodic
    ? call(lattice, { kernel, order, tolerance: eps / 100 }).output("sums")
    : null;
  return partitions.map(({ haloPositions, suppliers, share: part }, p) => {
    const boundaries = suppliers.map(({ partition, request }) => up[partition].item("boundaries", request));
    const farField = {
      multipoles: up[p].output("multipoles"),
      boundaries,
      topMultipoles: answers[p],
      latticeSums,
    };
    return call(downward, { ...inputs[p], ...farField, haloPositions, probes }, 0.88 * share * part);
  });
}

/** Loads the strengths, picks the order, and repeats the passes until the probes are met. Returns the last order. */
export function* applySteps(problem: Problem, plan: Plan, evaluation: Evaluation): Steps<number> {
  const { kernel } = problem;
  const { top, sourceChunks, targetChunks, targetSample, partitions } = plan;
  const { shape, share } = evaluation;

  const probes = pickProbes(problem, targetSample);
  const witnessCount = Math.ceil(WITNESSES / partitions.length);
  const dealtTo = dealStrengths(sourceChunks, evaluation);
  const loads = partitions.map(({ subtree, share: part }, p) => {
    const slices = dealtTo(p);
    return call(load, { kernel, shape, witnessCount, probes, subtree, slices }, 0.02 * share * part);
  });
  const testimonies = yield* gather(loads.map((partition) => partition.output("testimony")));
  const exact = addUp(testimonies.map(({ fields }) => fields));
  const evidence = { root: top.root, shape, testimonies, targets: targetSample, probes, exact };
  const firstOrder = chooseOrder(problem, evidence);

  const loaded = {
    kernel,
    eps: problem.eps,
    shape,
    share,
    probes,
    depth: Math.max(...testimonies.map(({ depth }) => depth)),
    strengths: loads.map((partition) => partition.output("strengths")),
  };
  let order = firstOrder;
  let down = passes(plan, loaded, order);
  while (probes.length > 0) {
    const found = addUp(yield* gather(down.map((partition) => partition.output("atProbes"))));
    const next = nextOrder(problem, evidence, { firstOrder, order, found });
    if (next === order) break;
    order = next;
    down = passes(plan, loaded, order);
  }

  yield* collectFields(kernel, targetChunks, { ...evaluation, share: 0.02 * share }, (c) =>
    down.map((partition) => partition.item("slices", c)),
  );
  return order;
}

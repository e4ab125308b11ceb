import { checkChoice, checkEps, checkFlag, type Steps } from "@farfield/core/internal";
import type { Elimination, Method, Problem } from "../factor/method.js";
import { notPositiveDefinite } from "../factor/singularity.js";
import { inversePermutation, pick } from "../indices.js";
import type { FactorizeOptions } from "../options.js";
import { dissectionTree } from "../ordering/dissection-tree.js";
import { graphOfPattern } from "../ordering/graph.js";
import { chooseKind } from "../scaling/kind.js";
import { matchedRowIndices, matchRows, movesRows } from "../scaling/row-matching.js";
import { ActiveUnknowns } from "./active.js";
import { dealEntries } from "./holders.js";
import { eliminateLevels } from "./job.js";
import { chooseLevels, type Step } from "./levels.js";
import { partDepthOf } from "./parts.js";
import type { Accuracy } from "./skeleton.js";

const DEFAULT_EPS = 1e-3;
const FINEST_EPS = 1e-15;
const COARSEST_EPS = 0.99;
/** Leaves are dense fronts. Smaller ones store fewer zeros, and take longer to find and to eliminate. */
const LEAF_SIZE = 32;

interface Settings extends Accuracy {
  readonly edges: boolean;
}

function checkSettings({ eps = DEFAULT_EPS, compression = "id", edges }: FactorizeOptions): Settings {
  checkEps(eps, FINEST_EPS, COARSEST_EPS);
  checkChoice("compression", compression, ["id", "svd"]);
  return { eps, compression, edges: checkFlag("edges", edges) };
}

function* factorSteps(problem: Problem, { edges, ...accuracy }: Settings): Steps<Elimination> {
  const { matrix, algebra, coordinates } = problem;
  const size = matrix.rows;
  const found = algebra.symmetry === "general" ? matchRows(matrix) : undefined;
  // A matching's scales can grow exponentially along a flow, which would make the tolerance meaningless.
  const matching = movesRows(found) ? found : undefined;
  const { kind, scales } = chooseKind(problem, matching);

  const places = matchedRowIndices(matrix, matching);
  const graph = graphOfPattern(size, matrix.columnStarts, places);
  const tree = dissectionTree(graph, { leafSize: LEAF_SIZE, coordinates });
  const levels = chooseLevels(tree, accuracy.eps, edges);
  const dissection = { graph, tree, position: inversePermutation(tree.order) };
  const active = new ActiveUnknowns(dissection, levels.steps[0].depth);

  const entries = dealEntries({ matrix, places, scales, general: kind === "lu" }, dissection, active);
  const rules = { ...algebra, size, pivoting: kind, fallsBack: problem.kind === "auto" };
  const partDepth = partDepthOf(size, problem.partitions);
  const result = yield* eliminateLevels({ tree, entries, rules, accuracy, levels, partDepth }, active);
  if (result.notPositive >= 0 && !rules.fallsBack) throw notPositiveDefinite(tree.order[result.notPositive]);

  const { stages, topSkeleton, skeletonized, lostDefiniteness } = result;
  const countOf = (group: Step["kind"]): number => levels.steps.filter((step) => step.kind === group).length;
  const columns = { order: tree.order, scales: scales.columns };
  const rowOrder = matching ? pick(matching.rowOf, tree.order) : tree.order;
  return {
    stages,
    details: {
      eps: accuracy.eps,
      levels: countOf("faces"),
      edgeLevels: countOf("edges"),
      topSkeleton,
      skeletonized,
      lostDefiniteness,
    },
    rows: kind === "lu" ? { order: rowOrder, scales: scales.rows } : columns,
    columns,
  };
}

/**
 * The hierarchical interpolative factorization for differential equations (Ho and Ying 2016).
 *
 * A nested dissection into even halves gives the cells. The active matrix is a sum of dense elements, one for each
 * cell. A level merges cells and eliminates what then lies inside one, as the multifrontal method does (merge.ts). Then
 * it skeletonizes each group of unknowns (active.ts): an interpolative decomposition of the group's coupling to its
 * neighbours splits it into a skeleton and redundant unknowns, which are eliminated (skeletonize.ts). Elements stay
 * with their worker until subtrees join, and only the columns of groups that span two subtrees travel.
 */
export const hif: Method = {
  keys: ["eps", "edges", "compression"],
  exact: false,
  prepare(problem, options) {
    const settings = checkSettings(options);
    return () => factorSteps(problem, settings);
  },
};

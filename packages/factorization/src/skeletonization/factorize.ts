import { FarfieldError } from "@farfield/core";
import {
  checkEps,
  checkInteger,
  checkOptions,
  createContext,
  invalidArgument,
  runInline,
} from "@farfield/core/internal";
import { zeros } from "@farfield/linalg/internal";
import { buildTree } from "@farfield/tree";
import { eliminateRedundant } from "../compression/redundant.js";
import { openWorkshop, type Rules, type Workshop } from "../compression/workshop.js";
import { isSelfAdjoint, type Algebra } from "../factor/algebra.js";
import type { SkeletonFactor } from "../factor/factor.js";
import { uniformSide, type Factored } from "../factor/method.js";
import { checkCondition, pairPivots, singular } from "../factor/singularity.js";
import { summarize } from "../factor/summary.js";
import { skeletonFactor } from "../factor/verbs.js";
import type { FactorKind } from "../options.js";
import { checkKind } from "../problem.js";
import { inverseRoot } from "../scaling/scales.js";
import { Skeletonizer, type Group } from "./levels.js";
import { CallbackMatrix, type DenseProblem } from "./matrix.js";
import { largestNearDiagonal, sampleErrors } from "./sample.js";

export interface SkeletonOptions {
  /** The tolerance of each compression, from 1e-14 to 0.5. The default is 1e-9. */
  readonly eps?: number;
  /** The default, "auto", takes the cheapest that suits the symmetry and the values. */
  readonly kind?: FactorKind | "auto";
  /** A box with more points than this is split. The default suits the dimension. */
  readonly leafSize?: number;
}

const DEFAULT_EPS = 1e-9;
const FINEST_EPS = 1e-14;
/** In 1, 2 and 3 dimensions. A leaf gains nothing unless it has more points than its skeleton. */
const LEAF_SIZES = [64, 64, 256];
/** Sound proxies leave an error of a few times `eps`. One this many times larger shows that they miss something. */
const ERROR_SLACK = 100;
/** What rounding alone may leave, with multipliers of up to 100. */
const ROUNDING_ERROR = 1e-11;

function rulesOf(algebra: Algebra, size: number, kind: FactorKind | "auto"): Rules {
  const { symmetry } = algebra;
  const fallsBack = kind === "auto";
  const mayBeDefinite = isSelfAdjoint(algebra);
  if (symmetry === "general") {
    if (fallsBack || kind === "lu") return { ...algebra, size, pivoting: "lu", fallsBack };
    throw invalidArgument("kind", kind, '"lu" or "auto", unless the matrix declares a symmetry');
  }
  if (kind === "lu") throw invalidArgument("kind", kind, 'another, unless the symmetry is "general"');
  if (kind === "cholesky" && !mayBeDefinite) {
    throw invalidArgument("kind", kind, '"ldl" or "auto", for a complex matrix that is not Hermitian');
  }
  return { ...algebra, size, pivoting: mayBeDefinite && kind !== "ldl" ? "cholesky" : "ldl", fallsBack };
}

/** Nothing is outside the root, so all of it is redundant. */
function eliminateRoot({ unknowns, inner }: Group, eps: number, shop: Workshop): void {
  if (unknowns.length === 0) return;
  const all = { order: unknowns.map((_, k) => k), coefficients: zeros(0, unknowns.length, shop.complex) };
  const { update } = eliminateRedundant(unknowns, inner, all, shop);
  if (update.delayed === 0) return;
  throw singular(` at eps ${eps}: unknown ${update.unknowns[0]} (from 0) depends on the others`);
}

function checkDefinite({ rules, notPositive }: Workshop, eps: number): void {
  if (notPositive < 0 || rules.fallsBack) return;
  const found = `the pivot of unknown ${notPositive} (from 0) is not positive`;
  const advice = "lower eps, add to the diagonal, or leave out `kind`";
  throw new FarfieldError(
    "NOT_POSITIVE_DEFINITE",
    `the matrix is not positive definite at eps ${eps}: ${found}; ${advice}`,
  );
}

function checkError(error: number, eps: number): void {
  if (error <= Math.max(ERROR_SLACK * eps, ROUNDING_ERROR)) return;
  const found = `the factor differs from sampled rows of the matrix by ${error.toExponential(1)}, where eps is ${eps}`;
  const causes =
    "the proxies must stand for every distant entry, and a declared symmetry must hold throughout";
  throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; ${causes}`);
}

/**
 * Factors a dense matrix whose blocks between distant points have low rank, without forming it, by recursive
 * skeletonization. For a kernel that does not oscillate, N points on a curve cost O(N); in the plane or on a surface
 * they cost O(N^1.5), and in space O(N²) (Ho and Ying 2016).
 */
export function factorizeDense(matrix: DenseProblem, options: SkeletonOptions = {}): SkeletonFactor {
  const callbacks = new CallbackMatrix(matrix);
  const { algebra } = callbacks;
  const { points, dim, size } = callbacks.geometry;
  checkOptions("options", options, ["eps", "kind", "leafSize"]);
  const eps = checkEps(options.eps ?? DEFAULT_EPS, FINEST_EPS);
  const kind = checkKind(options.kind);
  const leafSize = checkInteger("leafSize", options.leafSize ?? LEAF_SIZES[dim - 1], 1);
  const context = createContext();
  const shop = openWorkshop(rulesOf(algebra, size, kind), context);

  const tree = buildTree(points, { dim, leafSize });
  const scale = inverseRoot(largestNearDiagonal(callbacks, tree.order) || 1);
  const root = new Skeletonizer(callbacks, tree, { eps, divisor: scale ** -2 }, shop).run();
  checkDefinite(shop, eps);
  eliminateRoot(root, eps, shop);
  checkDefinite(shop, eps);

  const blocks = shop.writer.finish();
  const side = uniformSide(size, scale);
  const factored: Factored = pairPivots({
    method: "skeletonization",
    exact: false,
    size,
    algebra,
    maxRefinements: 0,
    stages: [[{ blocks, summary: summarize(blocks, algebra, size, context) }]],
    details: { eps, levels: tree.level.at(-1) ?? 0, topSkeleton: root.unknowns.length },
    rows: side,
    columns: side,
  });
  runInline({ name: "checkCondition", steps: () => checkCondition(factored) });
  const errors = sampleErrors(callbacks, factored, tree.order);
  checkError(errors.apply, eps);
  const details = { ...factored.details, applyError: errors.apply, solveError: errors.solve };
  return skeletonFactor({ ...factored, details });
}

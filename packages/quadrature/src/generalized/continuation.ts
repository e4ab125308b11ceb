// Newton's method for a Gaussian rule (Ma, Rokhlin and Wandzura 1993), with continuation in the moments.
//
// The moments of positive measures form a convex cone, and for a Chebyshev system every point inside it has one
// Gaussian rule. So a path of rules leads from the moments of any guess straight to the true ones. Newton's step is
// the tangent of that path, and each step goes as far along it as keeps the nodes in order and the weights positive.
import type { Interval, Rule } from "../rule.js";

/** The solution of Σ weights[i] φ(x_i) + slopes[i] φ'(x_i) = ∫ φ for every φ. At a Gaussian rule the slopes are 0. */
export interface HermiteWeights {
  readonly weights: Float64Array;
  readonly slopes: Float64Array;
}

export type HermiteSolver = (rule: Rule) => HermiteWeights;

/** In one step a node may cross this share of its room, and a weight may lose twice this share. */
const STRIDE = 0.35;
/** After a whole step that moves no node by more than this share of its room, the error is about its square. */
const SETTLED = 1e-10;
const LEAST_SHARE = 2 ** -80;

/** The distance from each node to the nearer of its neighbours, which may be an end. */
export function roomAround(nodes: Float64Array, [a, b]: Interval): Float64Array {
  return nodes.map((x, i) => Math.min(x - (nodes[i - 1] ?? a), (nodes[i + 1] ?? b) - x));
}

/** Goes the share t of the way to the true moments, or less. A whole step is the paper's iteration (89). */
export function advance(
  rule: Rule,
  target: HermiteWeights,
  interval: Interval,
): { rule: Rule; share: number; move: number } {
  const room = roomAround(rule.nodes, interval);
  for (let t = 1; t >= LEAST_SHARE; t /= 2) {
    const weights = rule.weights.map((w, i) => (1 - t) * w + t * target.weights[i]);
    if (!weights.every((w, i) => w >= (1 - 2 * STRIDE) * rule.weights[i])) continue;
    const nodes = rule.nodes.map((x, i) => x + (t * target.slopes[i]) / weights[i]);
    const move = Math.max(...nodes.map((x, i) => Math.abs(x - rule.nodes[i]) / room[i]));
    if (move <= STRIDE) return { rule: { nodes, weights }, share: t, move };
  }
  return { rule, share: 0, move: 0 };
}

/** Follows the path from a guess with positive weights. If it is lost, the result is the last rule reached. */
export function followPath(
  solve: HermiteSolver,
  guess: Rule,
  { interval, mostSteps }: { interval: Interval; mostSteps: number },
): Rule & { settled: boolean } {
  let rule = guess;
  for (let step = 0; step < mostSteps; step++) {
    const next = advance(rule, solve(rule), interval);
    rule = next.rule;
    if (next.share === 0) break;
    if (next.share === 1 && next.move <= SETTLED) return { ...rule, settled: true };
  }
  return { ...rule, settled: false };
}

import { checkInteger, checkNumber, checkOptions, invalidArgument, toFloat64 } from "@farfield/core/internal";

/**
 * An integral is about Σ weights[i] f(nodes[i]). Nodes on a line ascend, and those on a surface come row by row.
 * Moments hold to 1e-14 of Σ |w f(x)| up to a degree of about 200. Beyond that, rounding a node changes x^k by more.
 */
export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

export type Interval = readonly [number, number];

export interface RuleOptions {
  /** Default: [-1, 1]. */
  readonly interval?: Interval;
}

/** A limit on the nodes of the rules that take O(n) memory, well short of what an array can hold. */
const MOST_NODES = 1e8;

export function checkCount(n: unknown, least: number): number {
  return checkInteger("n", n, least, MOST_NODES);
}

export function emptyRule(count: number, dim = 1): Rule {
  return { nodes: new Float64Array(dim * count), weights: new Float64Array(count) };
}

export function checkInterval(interval: unknown, name = "interval"): Interval {
  const ends = toFloat64(name, interval);
  if (ends.length !== 2) throw invalidArgument(`the length of ${name}`, ends.length, "2");
  const [a, b] = ends.map((end, i) => checkNumber(`${name}[${i}]`, end, -1e300, 1e300));
  if (b <= a) throw invalidArgument(`${name}[1]`, b, `a number above ${name}[0], which is ${a}`);
  return [a, b];
}

export function intervalOf(options: RuleOptions): Interval {
  checkOptions("options", options, ["interval"]);
  return checkInterval(options.interval ?? [-1, 1]);
}

/** Moves a rule from [-1, 1], in place. */
export function moveTo([a, b]: Interval, rule: Rule): Rule {
  if (a === -1 && b === 1) return rule;
  const { nodes, weights } = rule;
  const half = (b - a) / 2;
  for (let i = 0; i < nodes.length; i++) {
    // Measured from the nearer end, so that a node at an end stays exactly there.
    nodes[i] = nodes[i] < 0 ? a + half * (1 + nodes[i]) : b - half * (1 - nodes[i]);
    weights[i] *= half;
  }
  return rule;
}

/** Completes a rule that is symmetric about 0 from its upper half, in place. */
export function mirrorUpperHalf(rule: Rule): Rule {
  const { nodes, weights } = rule;
  const last = nodes.length - 1;
  for (let i = 0; i < last - i; i++) {
    nodes[i] = -nodes[last - i];
    weights[i] = weights[last - i];
  }
  if (last % 2 === 0) nodes[last / 2] = 0;
  return rule;
}

// The treecode of Beatson and Greengard (1997), section 2.1, on the shrunken panels of their section 2.2.
import { checkNumber, checkOptions, toValues, type Numbers } from "@farfield/core/internal";
import { Interpolant, chebyshevPoints } from "@farfield/expansions/internal";
import { buildTree, childrenOf, toCoordinates } from "@farfield/tree/internal";
import { checkLineEps, refuseOverflow } from "./checks.js";
import { LARGEST_PARAMETER } from "./kernels.js";
import type { PointCharges } from "./operator.js";
import { distinctOf, placesIn, totalsAt } from "./sorted.js";

const LEAF_SIZE = 32;
/** A series is used from this many radii away, so that each term gains this factor: the paper's 2.12. */
const SEPARATION = 3 / Math.SQRT2;

export interface MultiquadricOptions {
  readonly centers: Numbers;
  readonly coefficients: Numbers;
  /** c, at least 0. */
  readonly shape: number;
  /** The relative l2 error allowed, down to 1e-13. The default is 1e-6. */
  readonly eps?: number;
}

export interface MultiquadricSpline {
  evaluate(targets: Numbers): Float64Array;
}

/** sign(x − center) Σ_n a_n radius (radius/(x − center))^(n − 1), beyond the radius √(h² + c²). */
export interface FarSeries {
  readonly center: number;
  readonly radius: number;
  readonly coefficients: Float64Array;
}

interface Panel extends FarSeries {
  /** Its other coordinates are offsets from this, which keep their digits in a narrow panel far from 0. */
  readonly origin: number;
  /** Two, or none. */
  readonly children: readonly Panel[];
  /** What is summed directly, if it has no children. */
  readonly near: PointCharges | undefined;
}

/** Equation 2.3 up to x^−order, by the recurrence n g_n = (2n − 3) t g_(n−1) − (n − 3)(t² + c²) g_(n−2). */
export function multiquadricSeries(
  { points, charges }: PointCharges,
  c: number,
  { center, radius }: Omit<FarSeries, "coefficients">,
  order: number,
): FarSeries {
  const coefficients = new Float64Array(order + 2);
  for (let j = 0; j < points.length; j++) {
    const t = (points[j] - center) / radius;
    const square = t * t + (c / radius) ** 2;
    for (let n = 0, before = 0, g = charges[j]; n < coefficients.length; n++) {
      coefficients[n] += g;
      const next = ((2 * n - 1) * t * g - (n - 2) * square * before) / (n + 1);
      before = g;
      g = next;
    }
  }
  return { center, radius, coefficients };
}

export function multiquadricSeriesAt({ center, radius, coefficients }: FarSeries, x: number): number {
  const ratio = radius / (x - center);
  let total = 0;
  for (let n = coefficients.length - 1; n >= 0; n--) total = total * ratio + coefficients[n];
  return Math.abs(x - center) * total;
}

/**
 * The paper stops at panels as small as c, and sums them directly, which is slow for a large c. But over half-widths
 * up to c/2 the kernel is a polynomial whose terms fall by 2 + √5, so a few Chebyshev points can stand for the centres.
 */
function condensed({ points, charges }: PointCharges, width: number, count: number): PointCharges {
  if (points.length <= count) return { points, charges };
  const interpolant = new Interpolant(count, 0, width);
  const totals = new Float64Array(count);
  points.forEach((y, j) => interpolant.evaluate(y).forEach((share, k) => (totals[k] += share * charges[j])));
  return { points: chebyshevPoints(count).map((t) => ((1 + t) * width) / 2), charges: totals };
}

function panelsOf(points: Float64Array, charges: Float64Array, c: number, eps: number): Panel {
  const tree = buildTree(points, { dim: 1, leafSize: LEAF_SIZE });
  const order = Math.ceil(Math.log(2 / eps) / Math.log(SEPARATION));
  const nodeCount = Math.ceil(Math.log(8 / eps) / Math.log(2 + Math.sqrt(5)));
  function panelOf(box: number): Panel {
    const [begin, end] = [tree.begin[box], tree.end[box]];
    const children = childrenOf(tree, box);
    if (children.length === 1) return panelOf(children[0]);
    const origin = points[begin];
    const own = {
      points: points.slice(begin, end).map((y) => y - origin),
      charges: charges.subarray(begin, end),
    };
    const h = (points[end - 1] - origin) / 2;
    const frame = { center: h, radius: Math.max(Math.hypot(h, c), Number.MIN_VALUE) };
    const isSmooth = h <= c / 2;
    const near = isSmooth ? condensed(own, 2 * h, nodeCount) : own;
    const { center, radius, coefficients } = multiquadricSeries(near, c, frame, order);
    const parts = isSmooth ? [] : children.map(panelOf);
    return {
      origin,
      center,
      radius,
      coefficients,
      children: parts,
      near: parts.length > 0 ? undefined : near,
    };
  }
  return panelOf(0);
}

function valueAt(panel: Panel, c: number, target: number): number {
  const x = target - panel.origin;
  if (Math.abs(x - panel.center) > SEPARATION * panel.radius) return multiquadricSeriesAt(panel, x);
  if (!panel.near) return valueAt(panel.children[0], c, target) + valueAt(panel.children[1], c, target);
  const { points, charges } = panel.near;
  let total = 0;
  for (let j = 0; j < points.length; j++) total += charges[j] * Math.sqrt((x - points[j]) ** 2 + c * c);
  return total;
}

/**
 * s(x) = Σ_j d_j √((x − x_j)² + c²), for targets that come later. It takes O(p N log N) to build and O(p log N) for
 * each target, with p = log(1/eps)/log 2.12.
 */
export function multiquadricSpline(options: MultiquadricOptions): MultiquadricSpline {
  checkOptions("options", options, ["centers", "coefficients", "shape", "eps"]);
  const centers = toCoordinates("centers", options.centers, 1);
  const coefficients = toValues("coefficients", options.coefficients, centers.length, "one for each point");
  const c = checkNumber("shape", options.shape, 0, LARGEST_PARAMETER);
  const eps = checkLineEps(options.eps);
  const points = distinctOf(centers);
  const charges = totalsAt(placesIn(points, centers), coefficients, points.length);
  const root = points.length > 0 ? panelsOf(points, charges, c, eps) : undefined;
  return {
    evaluate: (targets) =>
      refuseOverflow(toCoordinates("targets", targets, 1).map((x) => (root ? valueAt(root, c, x) : 0))),
  };
}

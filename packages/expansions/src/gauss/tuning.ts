// Lengths here are in units of √δ.
import type { Costs } from "../operators.js";

export const LARGEST_GAUSS_ORDER = 64;

/** The distance beyond which sources are ignored. The margin is for the many that may lie just beyond it. */
export const gaussCutoff = (eps: number): number => Math.sqrt(Math.log(100 / eps));

/**
 * The Chebyshev terms along each axis of a box. With b half its side, Cramér's bound on Hermite functions holds term p
 * of a Gaussian under 2 (b/√2)^p/√p!. A derivative multiplies that by about p, and in a box narrower than the Gaussian
 * is itself only of the size b².
 */
export function gaussOrder(eps: number, side: number): number {
  const b = side / 2;
  let order = 2;
  let term = Math.max(1, b * b) / Math.SQRT2;
  while (order < LARGEST_GAUSS_ORDER && order * term > eps / 2) term *= b / Math.sqrt(2 * ++order);
  return order;
}

/** Measured with AVX2, where a box meets those up to `reach` sides away. */
export function gaussCosts(dim: number, order: number, reach: number): Costs {
  const point = 3 * order * dim + 2 * order ** (dim - 1) + order ** dim / 8;
  const box = dim * (2 * reach + 1) * (1000 + order ** (dim + 1) / 10) + 30 * (2 * reach + 1) ** dim;
  return { pair: 1.5, point, box, setUp: 1e6 };
}

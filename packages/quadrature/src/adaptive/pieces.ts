// Cuts the range of integration into pieces, each of which can be singular at only one end, where its variable is 0.
import type { Integrand } from "../integrand.js";

/** The part of the integral that is ∫ integrand(s) ds over 0 < s <= 1. */
export interface Piece {
  readonly integrand: Integrand;
  /** The x of an s. It may be infinite at s = 0. */
  readonly point: (s: number) => number;
  /** How far the rounding of x can shift s, near s. */
  readonly grain: (s: number) => number;
}

/** x = end + s reach. */
function finitePiece(f: Integrand, end: number, reach: number): Piece {
  const point = (s: number): number => end + s * reach;
  return {
    point,
    integrand: (s) => f(point(s)) * Math.abs(reach),
    grain: (s) => Number.EPSILON * Math.max(s, Math.abs(point(s) / reach)),
  };
}

/** x = start + reach / s. */
function infinitePiece(f: Integrand, start: number, reach: number): Piece {
  const point = (s: number): number => start + reach / s;
  return {
    point,
    integrand: (s) => (f(point(s)) * Math.abs(reach)) / s / s,
    grain: (s) => Number.EPSILON * s,
  };
}

function piecesBetween(f: Integrand, a: number, b: number): Piece[] {
  if (Number.isFinite(a) && Number.isFinite(b)) {
    return [finitePiece(f, a, (b - a) / 2), finitePiece(f, b, (a - b) / 2)];
  }
  const [start, direction] = Number.isFinite(a) ? [a, 1] : [b, -1];
  const reach = direction * Math.max(1, Math.abs(start));
  return [finitePiece(f, start, reach), infinitePiece(f, start, reach)];
}

/** For a < b. The origin is always a break: integrands are so often singular or peaked there. */
export function toPieces(f: Integrand, a: number, b: number, breaks: Float64Array): Piece[] {
  const inner = [...new Set([0, ...breaks])].filter((x) => x > a && x < b).sort((x, y) => x - y);
  const ends = [a, ...inner, b];
  return ends.slice(1).flatMap((end, i) => piecesBetween(f, ends[i], end));
}

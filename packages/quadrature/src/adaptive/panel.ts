import { edgeWeights, gaussWeights, nodes, weights } from "./kronrod-table.js";
import type { Piece } from "./pieces.js";

export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** A span of a piece's variable, and the integrand at its ends. That at s = 0 is not known. */
interface Span {
  readonly piece: Piece;
  readonly left: number;
  readonly right: number;
  readonly atLeft?: number;
  readonly atRight: number;
}

export interface Panel extends Span, Estimate {
  /** The integral of the integrand's size. */
  readonly mass: number;
  /** What the rounding of the nodes may add to the error. Panels' noises add in squares. */
  readonly noise: number;
  readonly atMiddle: number;
  /** The samples are nothing like a polynomial's. */
  readonly isRough: boolean;
}

/** The calls of the integrand that halving a panel takes. */
export const HALVING_COST = 2 * nodes.length;

const LAST = nodes.length - 1;
/** This share of the polynomial's miss at the ends is about as large as the difference of the two rules. */
const EDGE_SHARE = 0.1;
/** Nearer to an end than this, formulas such as (1 - cos x) / x² are too often noise. */
const PROBE = 2 ** -20;
/** No integrable power falls by this factor from the innermost sample to the second node. The foot of a peak does. */
const FOOT = 1e-6;
const DEEPEST_PROBE = 2 ** -100;
/** The narrowest panel, at which 1 / s² is still in range. */
const NARROWEST = 2 ** -480;

/** The integrand's size at s, or 0 if that rounds to the end. */
function heightAt(piece: Piece, s: number): number {
  return piece.grain(0) > s ? 0 : Math.abs(piece.integrand(s));
}

/**
 * A peak at the end of a long interval can lie wholly before the first node. One more sample finds its height, unless
 * it is so narrow that only its foot shows, or nothing: exp(-x / 5e-11), say. Then more samples close in on the end.
 */
function hiddenPeak({ piece, right }: Span, samples: readonly number[]): number {
  if (!Number.isFinite(piece.point(0))) return 0;
  const [first, second] = samples.map(Math.abs);
  const firstNode = nodes[0] * right;
  let height = firstNode < PROBE ? first : heightAt(piece, PROBE);
  if (second <= FOOT * height) {
    for (let s = firstNode / 16; s >= DEEPEST_PROBE; s /= 16) height = Math.max(height, heightAt(piece, s));
  }
  return samples.every((sample) => height > 2 * Math.abs(sample)) ? height : 0;
}

/**
 * The 21-point Kronrod rule. Its difference from the Gauss rule is scaled as in QUADPACK (Piessens and others 1983),
 * since the finer rule converges half again as fast. Neither sees a jump between an end and the first node, so the
 * polynomial through the samples is also compared with the integrand at the ends. The two rules can agree by
 * chance at a kink, so their first moments are compared too.
 */
function integrateSpan(span: Span): Panel {
  const { piece, left, right, atLeft, atRight } = span;
  const width = right - left;
  const samples = nodes.map((t) => piece.integrand(left + width * t));
  let [mean, gauss, skew, size, leftEdge, rightEdge, steps] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i <= LAST; i++) {
    mean += weights[i] * samples[i];
    gauss += gaussWeights[i] * samples[i];
    skew += (weights[i] - gaussWeights[i]) * (2 * nodes[i] - 1) * samples[i];
    size += weights[i] * Math.abs(samples[i]);
    leftEdge += edgeWeights[i] * samples[i];
    rightEdge += edgeWeights[LAST - i] * samples[i];
    if (i > 0) steps += Math.abs(samples[i] - samples[i - 1]);
  }
  const spread = samples.reduce((sum, sample, i) => sum + weights[i] * Math.abs(sample - mean), 0);
  const leftMiss = atLeft === undefined ? hiddenPeak(span, samples) : Math.abs(atLeft - leftEdge);
  const miss = leftMiss + Math.abs(atRight - rightEdge);
  const difference = Math.max(Math.abs(mean - gauss), Math.abs(skew), EDGE_SHARE * miss);
  const roughness = spread === 0 ? 0 : Math.min(1, (200 * difference) / spread);
  return {
    ...span,
    value: width * mean,
    error: width * Math.max(nodes[0] * miss, spread * roughness ** 1.5),
    mass: width * size,
    noise: (steps * piece.grain(right)) / Math.sqrt(LAST),
    atMiddle: samples[LAST / 2],
    isRough: roughness === 1,
  };
}

export function firstPanel(piece: Piece): Panel {
  return integrateSpan({ piece, left: 0, right: 1, atRight: piece.integrand(1) });
}

/** At a piece's end, the first node must not round to the end itself. */
export function canHalve({ piece, left, right }: Panel): boolean {
  return right - left > Math.max(NARROWEST, (left === 0 ? 2048 : 4) * piece.grain(right));
}

export function halve(panel: Panel): [Panel, Panel] {
  const { piece, left, right, atLeft, atMiddle, atRight } = panel;
  const middle = (left + right) / 2;
  const inner = integrateSpan({ piece, left, right: middle, atLeft, atRight: atMiddle });
  const outer = integrateSpan({ piece, left: middle, right, atLeft: atMiddle, atRight });
  if (left > 0 || !inner.isRough || panel.mass === 0) return [inner, outer];
  // At a strong singularity most of the mass lies before the first node. It is the rest of a geometric series.
  const ratio = Math.min(inner.mass / panel.mass, 1 - 1e-6);
  return [{ ...inner, error: Math.max(inner.error, (outer.mass * ratio) / (1 - ratio)) }, outer];
}

import { modulus } from "../vectors.js";

/** A complex number of magnitude 1, as its real and imaginary parts. */
export type Phase = [number, number];

/** `phase` times that of re + i im, which for zero is 1. */
export function phaseTimes(phase: Phase, re: number, im: number): Phase {
  const size = Math.max(Math.abs(re), Math.abs(im));
  if (size === 0) return phase;
  const x = phase[0] * (re / size) - phase[1] * (im / size);
  const y = phase[0] * (im / size) + phase[1] * (re / size);
  const length = modulus(x, y);
  // Adding zero turns -0 into 0.
  return [x / length + 0, y / length + 0];
}

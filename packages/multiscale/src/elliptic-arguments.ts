/** The arguments that the solvers of -∇·(a∇u) + Vu = f share. */
import { checkInteger, invalidArgument } from "@farfield/core/internal";
import type { Wavelet } from "@farfield/wavelets";
import { toOrthogonal } from "@farfield/wavelets/internal";

/** The values that a coefficient may take. */
export interface Range {
  readonly expected: string;
  readonly holds: (value: number) => boolean;
}

export const FINITE: Range = { expected: "a finite number", holds: Number.isFinite };

export const POSITIVE: Range = {
  expected: "a finite number above 0",
  holds: (value) => Number.isFinite(value) && value > 0,
};

export const NOT_NEGATIVE: Range = {
  expected: "a finite number of at least 0",
  holds: (value) => Number.isFinite(value) && value >= 0,
};

/** Refuses a coefficient that is neither a function nor a number in the range. */
export function checkCoefficient<Given>(name: string, given: Given, range: Range): Given {
  if (typeof given === "function" || range.holds(given as number)) return given;
  throw invalidArgument(name, given, `${range.expected}, or a function of position`);
}

export function checkPowerOfTwo(name: string, value: unknown, most: number): number {
  const size = checkInteger(name, value, 4, most);
  if ((size & (size - 1)) === 0) return size;
  throw invalidArgument(name, size, "a power of 2");
}

/** With fewer moments the wavelets have no derivative in L2, and no diagonal bounds the condition number. */
export function toSmoothWavelet(value: unknown): Wavelet {
  const wavelet = toOrthogonal("wavelet", value);
  if (wavelet.vanishingMoments >= 3) return wavelet;
  throw invalidArgument("wavelet", wavelet.name, "one with at least 3 vanishing moments");
}

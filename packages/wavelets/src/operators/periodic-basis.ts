import type { Numbers } from "@farfield/core";
import { checkInteger, checkOptions, invalidArgument, toValues } from "@farfield/core/internal";
import { toOrthogonal, type Wavelet, type WaveletInput } from "../filters/wavelet.js";
import { allocate } from "../memory.js";
import { periodicAnalysis, periodicSynthesis } from "../transforms/periodic.js";
import type { Basis } from "./operator.js";

export interface PeriodicBasisOptions {
  /** An orthogonal wavelet. */
  readonly wavelet: WaveletInput;
  /** The samples in one period, N, which must be even. */
  readonly size: number;
  /** The default is as many as N can be halved. */
  readonly levels?: number;
}

/** Coefficients are ordered [d¹, d², … dⁿ, sⁿ], finest first, so that dʲ starts at N - N/2^(j-1). */
export interface PeriodicBasis extends Basis {
  readonly key: string;
  readonly wavelet: Wavelet;
  readonly levels: number;
}

export const BASIS_OPTIONS = ["wavelet", "size", "levels"];
const MAX_SIZE = 2 ** 30;

/** Where the details of a level start. Those of level n + 1 stand for sⁿ. */
export function levelStart(size: number, level: number): number {
  return size - (size >> (level - 1));
}

function checkLevels(size: number, levels: number | undefined): number {
  const most = Math.log2(size & -size);
  if (most === 0) throw invalidArgument("size", size, "an even number, best a multiple of a high power of 2");
  if (levels === undefined) return most;
  if (checkInteger("levels", levels, 1) <= most) return levels;
  throw invalidArgument("levels", levels, `at most ${most}, the times that ${size} can be halved`);
}

/** The basis that some of these options name. */
export function basisOf(options: PeriodicBasisOptions): PeriodicBasis {
  const wavelet = toOrthogonal("wavelet", options.wavelet);
  const size = checkInteger("size", options.size, 2, MAX_SIZE);
  const levels = checkLevels(size, options.levels);
  const isNamed = typeof options.wavelet === "string";

  function forward(samples: Numbers): Float64Array {
    const coefficients = allocate(size);
    const averages = allocate(size);
    let fine = toValues("samples", samples, size);
    for (let level = 1; level <= levels; level++) {
      const [start, end] = [levelStart(size, level), levelStart(size, level + 1)];
      const smooth = averages.subarray(start, end);
      periodicAnalysis(wavelet, fine, smooth, coefficients.subarray(start, end));
      fine = smooth;
    }
    coefficients.set(fine, size - fine.length);
    return coefficients;
  }

  function inverse(input: Numbers): Float64Array {
    const coefficients = toValues("coefficients", input, size);
    let smooth = coefficients.subarray(levelStart(size, levels + 1));
    for (let level = levels; level >= 1; level--) {
      const detail = coefficients.subarray(levelStart(size, level), levelStart(size, level + 1));
      const fine = allocate(2 * smooth.length);
      periodicSynthesis(wavelet, smooth, detail, fine);
      smooth = fine;
    }
    return smooth;
  }

  const key = `${isNamed ? wavelet.name : wavelet.recLo.join()} on ${size} samples in ${levels} levels`;
  return { size, key, wavelet, levels, forward, inverse };
}

/** The periodic wavelet transform in which operators are stored: s_k = Σ h_i x_{2k+i}, and d_k likewise with g. O(NL). */
export function periodicBasis(options: PeriodicBasisOptions): PeriodicBasis {
  checkOptions("options", options, BASIS_OPTIONS);
  return basisOf(options);
}

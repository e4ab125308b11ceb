/** One level of the decimated transform along one axis: its analysis, its synthesis, and the adjoint of each. */
import { GHOST_TERMS, loops } from "@farfield/simd";
import type { Wavelet } from "../filters/wavelet.js";
import { ghostPosition, ghostsOf, type BoundaryMode, type Extension } from "./extension.js";
import type { Step } from "./pyramid.js";

/** Coefficient k is tied to the samples 2k - offset + i by the taps i of these filters. */
export interface AlignedFilters {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly offset: number;
}

/** How many coefficients each band has. Periodization has none to spare; other modes keep all that meet the signal. */
export function bandLength(length: number, taps: number, mode: BoundaryMode): number {
  return mode === "periodization" ? Math.ceil(length / 2) : Math.floor((length + taps - 1) / 2);
}

export function offsetOf({ length }: Wavelet, mode: BoundaryMode): number {
  return mode === "periodization" ? length / 2 - 1 : length - 2;
}

export function analysisFilters({ decLo, decHi }: Wavelet, offset: number): AlignedFilters {
  return { low: decLo.toReversed(), high: decHi.toReversed(), offset };
}

export function synthesisFilters({ recLo, recHi }: Wavelet, offset: number): AlignedFilters {
  return { low: recLo, high: recHi, offset };
}

function bankStep(
  loop: "splitBands" | "mergeBands",
  { low, high, offset }: AlignedFilters,
  extension: Extension,
): Step {
  return ({ signal, smooth, detail, view: { lines, width } }) => {
    const extended = loop === "splitBands" ? signal : smooth;
    const { ghostPlaces, ghostWeights } = ghostsOf(extension, extended.length / (lines * width), low.length);
    loops()[loop]({ signal, smooth, detail, lines, width, low, high, offset, ghostPlaces, ghostWeights });
  };
}

export function splitStep(filters: AlignedFilters, extension: Extension): Step {
  return bankStep("splitBands", filters, extension);
}

/** Here it is the bands that are extended. */
export function mergeStep(filters: AlignedFilters, extension: Extension): Step {
  return bankStep("mergeBands", filters, extension);
}

/** Adds what a merge would give at each ghost to the samples that the ghost was made of. */
function foldStep({ low, high, offset }: AlignedFilters, extension: Extension): Step {
  return ({ signal, smooth, detail, view: { lines, length, width } }) => {
    const taps = low.length;
    const count = smooth.length / (lines * width);
    const { ghostPlaces, ghostWeights } = ghostsOf(extension, length, taps);
    for (let ghost = 0; ghost < 2 * taps; ghost++) {
      const reach = ghostPosition(ghost, length, taps) + offset;
      const first = Math.max(0, Math.ceil((reach - taps + 1) / 2));
      const last = Math.min(count - 1, Math.floor(reach / 2));
      for (let line = 0; line < lines && first <= last; line++) {
        for (let column = 0; column < width; column++) {
          let sum = 0;
          for (let k = first; k <= last; k++) {
            const place = (line * count + k) * width + column;
            sum += low[reach - 2 * k] * smooth[place] + high[reach - 2 * k] * detail[place];
          }
          for (let term = GHOST_TERMS * ghost; term < GHOST_TERMS * (ghost + 1); term++) {
            signal[(line * length + ghostPlaces[term]) * width + column] += ghostWeights[term] * sum;
          }
        }
      }
    }
  };
}

export function analysis(wavelet: Wavelet, mode: BoundaryMode): Step {
  return splitStep(analysisFilters(wavelet, offsetOf(wavelet, mode)), mode);
}

export function synthesis(wavelet: Wavelet, mode: BoundaryMode): Step {
  return mergeStep(
    synthesisFilters(wavelet, offsetOf(wavelet, mode)),
    mode === "periodization" ? "periodic" : "zero",
  );
}

export function analysisAdjoint(wavelet: Wavelet, mode: BoundaryMode): Step {
  const filters = analysisFilters(wavelet, offsetOf(wavelet, mode));
  const merge = mergeStep(filters, "zero");
  const fold = foldStep(filters, mode);
  return (split) => {
    merge(split);
    fold(split);
  };
}

/** Synthesis crops its result, so its adjoint pads with zeros. */
export function synthesisAdjoint(wavelet: Wavelet, mode: BoundaryMode): Step {
  const filters = synthesisFilters(wavelet, offsetOf(wavelet, mode));
  return splitStep(filters, mode === "periodization" ? "zeroPaddedPeriod" : "zero");
}

/** The longest filter. */
export const MAX_TAPS = 512;
/** The samples that make one ghost. */
export const GHOST_TERMS = 3;

/**
 * One level of a two-channel filter bank. Each array is a table of `lines` × some length × `width` numbers, and is
 * filtered along its middle axis. What is written must not overlap what is read.
 */
export interface FilterBankStep {
  readonly signal: Float64Array;
  readonly smooth: Float64Array;
  readonly detail: Float64Array;
  readonly lines: number;
  readonly width: number;
  /** L taps each, where L is even. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Coefficient k meets the samples from 2k - offset on. It is less than L. */
  readonly offset: number;
  /**
   * The L ghosts before the start of a line that is read, and then the L after its end. Each is a weighted sum of
   * {@link GHOST_TERMS} of the line's own samples.
   */
  readonly ghostPlaces: Int32Array;
  readonly ghostWeights: Float64Array;
}

/** Copies the line that starts at `from[start]` into `to`, between its ghosts. */
function extendLine(step: FilterBankStep, from: Float64Array, start: number, to: Float64Array): void {
  const { width, ghostPlaces, ghostWeights } = step;
  const taps = step.low.length;
  const length = to.length - 2 * taps;
  for (let p = 0; p < length; p++) to[taps + p] = from[start + p * width];
  for (let ghost = 0; ghost < 2 * taps; ghost++) {
    let sum = 0;
    for (let term = GHOST_TERMS * ghost; term < GHOST_TERMS * (ghost + 1); term++) {
      sum += ghostWeights[term] * to[taps + ghostPlaces[term]];
    }
    to[ghost < taps ? ghost : length + ghost] = sum;
  }
}

/** smooth_k = Σ_i low_i signal_{2k+i-offset}, and detail_k likewise with `high`. */
export function splitBands(step: FilterBankStep): void {
  const { signal, smooth, detail, lines, width, low, high, offset } = step;
  const taps = low.length;
  const length = signal.length / (lines * width);
  const count = smooth.length / (lines * width);
  const x = new Float64Array(length + 2 * taps);
  for (let line = 0; line < lines; line++) {
    for (let column = 0; column < width; column++) {
      extendLine(step, signal, line * length * width + column, x);
      for (let k = 0; k < count; k++) {
        let lowSum = 0;
        let highSum = 0;
        for (let i = 0; i < taps; i++) {
          lowSum += low[i] * x[taps + 2 * k + i - offset];
          highSum += high[i] * x[taps + 2 * k + i - offset];
        }
        smooth[(line * count + k) * width + column] = lowSum;
        detail[(line * count + k) * width + column] = highSum;
      }
    }
  }
}

/** signal_p = Σ_k low_{p+offset-2k} smooth_k + high_{p+offset-2k} detail_k. */
export function mergeBands(step: FilterBankStep): void {
  const { signal, smooth, detail, lines, width, low, high, offset } = step;
  const taps = low.length;
  const length = signal.length / (lines * width);
  const count = smooth.length / (lines * width);
  const s = new Float64Array(count + 2 * taps);
  const d = new Float64Array(count + 2 * taps);
  for (let line = 0; line < lines; line++) {
    for (let column = 0; column < width; column++) {
      extendLine(step, smooth, line * count * width + column, s);
      extendLine(step, detail, line * count * width + column, d);
      for (let p = 0; p < length; p++) {
        let sum = 0;
        for (let i = (p + offset) % 2; i < taps; i += 2) {
          const k = taps + (p + offset - i) / 2;
          sum += low[i] * s[k] + high[i] * d[k];
        }
        signal[(line * length + p) * width + column] = sum;
      }
    }
  }
}

export interface ShiftedSum {
  /** Two separate tables of `lines` periodic lines. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly lines: number;
  /** Each from 0 to the period less 1. */
  readonly shifts: Int32Array;
  readonly weights: Float64Array;
  readonly accumulate: boolean;
}

/** to_t = Σ_i weights_i from_{t + shifts_i}, or that is added to it. */
export function sumShifts({ from, to, lines, shifts, weights, accumulate }: ShiftedSum): void {
  const period = from.length / lines;
  for (let start = 0; start < from.length; start += period) {
    for (let t = 0; t < period; t++) {
      let sum = accumulate ? to[start + t] : 0;
      for (let i = 0; i < shifts.length; i++) sum += weights[i] * from[start + ((t + shifts[i]) % period)];
      to[start + t] = sum;
    }
  }
}

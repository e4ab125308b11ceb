/** The wavelet coefficients of all circulant shifts of a vector (Beylkin 1992, section 6). */
import {
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
  wrap,
  type Numbers,
} from "@farfield/core/internal";
import type { Wavelet } from "../filters/wavelet.js";
import { checkPlan, decomposeChecked, type MultilevelOptions, type Plan } from "../transforms/arguments.js";
import { analysisFilters, offsetOf } from "../transforms/decimated-steps.js";
import { decimatedPyramid, type Decomposition } from "../transforms/decimated.js";
import { allocateBands, bandShapesOf, bandsOf, type Bands } from "../transforms/pyramid.js";
import { shapeOf } from "../transforms/shape.js";
import { dilatedSplit } from "../transforms/undecimated.js";
import { MOST_SHIFT } from "./fractional.js";

/** A shift by the integer s delays the signal: it makes x_{k-s}. */
export interface AllShifts {
  readonly levels: number;
  /** What `wavedec` gives for the shifted signal under periodization. O(N), with no arithmetic. */
  at(shift: number): Decomposition;
  /** `at(shift).bands[band][index]`, in O(1). */
  coefficient(shift: number, band: string, index: number): number;
}

type AllShiftsOptions = Pick<MultilevelOptions, "wavelet" | "levels">;

/**
 * Coefficient k of level j of the signal x_{·+s} is entry (2^j k + s) mod N of its band. The paper's 2^j vectors of a
 * level are thus interleaved, which needs no tables to find them.
 */
function bandsOfAllShifts(wavelet: Wavelet, x: Float64Array, levels: number): Bands {
  const pyramid = { axes: [0], shapes: new Array<number[]>(levels + 1).fill([x.length]) };
  return decomposeChecked(
    pyramid,
    dilatedSplit(analysisFilters(wavelet, offsetOf(wavelet, "periodization")), 1),
    x,
  );
}

/** Only a level that halves the length exactly commutes with the shifts by 2. */
function planOf(x: Float64Array, options: AllShiftsOptions): Plan {
  const { wavelet, facts } = checkPlan(options, shapeOf("signal", x, undefined));
  const halvings = Math.log2((x.length & -x.length) >>> 0);
  const levels = options.levels ?? Math.max(1, Math.min(facts.levels, halvings));
  if (levels <= halvings) return { wavelet, facts: { ...facts, levels } };
  const expected = `a multiple of 2^levels, which is ${2 ** levels}; modwt takes any length`;
  throw invalidArgument("the length of signal", x.length, expected);
}

/** Transforms all N circulant shifts of a signal. They have N distinct coefficients a level, so it costs O(NL log N). */
export function allShifts(signal: Numbers, options: AllShiftsOptions = {}): AllShifts {
  checkOptions("options", options, ["wavelet", "levels"]);
  const x = toFloat64("signal", signal);
  const size = x.length;
  const plan = planOf(x, options);
  const { wavelet, facts } = plan;
  const mode = "periodization";
  const all = bandsOfAllShifts(wavelet, x, facts.levels);
  const pyramid = decimatedPyramid(plan, mode);
  const strides = new Map(bandsOf(pyramid).map(({ name, level }) => [name, 2 ** level]));
  const startOf = (shift: number): number =>
    wrap(-checkInteger("shift", shift, -MOST_SHIFT, MOST_SHIFT), size);
  return {
    levels: facts.levels,
    at(shift) {
      const start = startOf(shift);
      const bands = allocateBands(pyramid);
      for (const [name, stride] of strides) {
        const [from, to] = [all[name], bands[name]];
        for (let k = 0; k < to.length; k++) to[k] = from[(start + stride * k) % size];
      }
      return { ...facts, mode, bands, bandShapes: bandShapesOf(pyramid) };
    },
    coefficient(shift, band, index) {
      const stride = strides.get(band);
      if (stride === undefined)
        throw invalidArgument("band", band, `one of ${[...strides.keys()].join(", ")}`);
      return all[band][(startOf(shift) + stride * checkInteger("index", index, 0, size / stride - 1)) % size];
    },
  };
}

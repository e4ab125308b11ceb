import { checkFinite, checkInteger, invalidArgument, toFloat64 } from "@farfield/core/internal";
import { MAX_TAPS } from "@farfield/simd";
import { BIORTHOGONAL_PAIRS, biorthogonalFilters, type Sharing } from "./biorthogonal.js";
import { coifletFilter } from "./coiflets.js";
import { daubechiesFilter, symletFilter } from "./daubechies.js";

/**
 * A bank of four filters, with the order and signs of PyWavelets. If it is orthogonal, the literature's h (Σh = √2) and
 * g_k = (-1)^k h_{L-1-k} are `recLo` and `recHi`, and the other two are their reverses.
 */
export interface Wavelet {
  readonly name: string;
  readonly orthogonal: boolean;
  /** The taps in each filter, L, which is even. */
  readonly length: number;
  /** The details of a polynomial of lower degree than this vanish. */
  readonly vanishingMoments: number;
  /** The low-pass and high-pass filters that decompose. */
  readonly decLo: Float64Array;
  readonly decHi: Float64Array;
  /** Those that reconstruct. */
  readonly recLo: Float64Array;
  readonly recHi: Float64Array;
}

/** A name such as "db4", or the filters themselves. */
export type WaveletInput = string | Wavelet;

/** A caller's filters count as orthogonal to within this. PyWavelets' own tables are off by up to 1.5e-11. */
const ORTHOGONAL_WITHIN = 1e-9;
/** A table of four digits still shows its vanishing moments to within this. */
const VANISHING_WITHIN = 1e-3;

type Bank = Omit<Wavelet, "name">;

function areMirrored(a: Float64Array, b: Float64Array): boolean {
  return a.every((tap, k) => tap === b[b.length - 1 - k]);
}

function bankOf(decLo: Float64Array, recLo: Float64Array, vanishingMoments: number): Bank {
  // Subtracting from 0 leaves no -0 among the padding.
  const decHi = recLo.map((tap, k) => (k % 2 === 0 ? 0 - tap : tap));
  const recHi = decLo.map((tap, k) => (k % 2 === 0 ? tap : 0 - tap));
  return {
    orthogonal: areMirrored(decLo, recLo),
    length: decLo.length,
    vanishingMoments,
    decLo,
    decHi,
    recLo,
    recHi,
  };
}

function orthogonalBank(h: Float64Array, vanishingMoments: number): Bank {
  return bankOf(h.toReversed(), h, vanishingMoments);
}

function biorthogonalBank(sharing: Sharing, isReversed: boolean): Bank {
  const { decLo, recLo } = biorthogonalFilters(sharing);
  if (isReversed) return bankOf(recLo.reverse(), decLo.reverse(), sharing.analysisZeros);
  return bankOf(decLo, recLo, sharing.synthesisZeros);
}

type Recipe = [name: string, compute: () => Bank];

function family(prefix: string, first: number, last: number, compute: (order: number) => Bank): Recipe[] {
  return Array.from({ length: last - first + 1 }, (_, k) => [
    `${prefix}${first + k}`,
    () => compute(first + k),
  ]);
}

function pairs(prefix: "bior" | "rbio"): Recipe[] {
  return [...BIORTHOGONAL_PAIRS].map(([number, pair]) => [
    prefix + number,
    () => biorthogonalBank(pair, prefix === "rbio"),
  ]);
}

const RECIPES = new Map<string, () => Bank>([
  ["haar", () => orthogonalBank(daubechiesFilter(1), 1)],
  ...family("db", 1, 38, (order) => orthogonalBank(daubechiesFilter(order), order)),
  ...family("sym", 2, 20, (order) => orthogonalBank(symletFilter(order), order)),
  ...family("coif", 1, 17, (order) => orthogonalBank(coifletFilter(order), 2 * order)),
  ...pairs("bior"),
  ...pairs("rbio"),
]);

const KNOWN_NAMES =
  "a known wavelet: haar, db1 to db38, sym2 to sym20, coif1 to coif17, " +
  `or bior or rbio with ${[...BIORTHOGONAL_PAIRS.keys()].join(", ")}`;

const computed = new Map<string, Wavelet>();

function named(argument: string, name: unknown): Wavelet {
  const compute = RECIPES.get(name as string);
  if (typeof name !== "string" || compute === undefined) throw invalidArgument(argument, name, KNOWN_NAMES);
  const found = computed.get(name) ?? { name, ...compute() };
  computed.set(name, found);
  return found;
}

/** Σ_i h_i h_{i+2k} = δ_k. */
function isOrthonormal(h: Float64Array): boolean {
  for (let lag = 0; lag < h.length; lag += 2) {
    const product = h.subarray(lag).reduce((sum, tap, i) => sum + tap * h[i], 0);
    if (Math.abs(product - (lag === 0 ? 1 : 0)) > ORTHOGONAL_WITHIN) return false;
  }
  return true;
}

/** How many of a high-pass filter's first `most` moments vanish, beside the size of their terms. */
function countVanishing(g: Float64Array, most: number): number {
  let terms = g;
  for (let m = 0; m < most; m++) {
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    if (Math.abs(terms.reduce((sum, term) => sum + term)) > VANISHING_WITHIN * size) return m;
    terms = terms.map((term, k) => (term * k) / g.length);
  }
  return most;
}

function checkBank(argument: string, bank: Wavelet): Wavelet {
  const [decLo, decHi, recLo, recHi] = (["decLo", "decHi", "recLo", "recHi"] as const).map((key) => {
    const taps = toFloat64(`${argument}.${key}`, bank[key]);
    if (taps.length % 2 !== 0 || taps.length !== bank.decLo.length) {
      throw invalidArgument(
        `the length of ${argument}.${key}`,
        taps.length,
        "the same even length for all four filters",
      );
    }
    checkFinite(`${argument}.${key}`, taps);
    return taps;
  });
  const length = checkInteger(`the length of ${argument}.decLo`, decLo.length, 2, MAX_TAPS);
  const vanishingMoments = checkInteger(`${argument}.vanishingMoments`, bank.vanishingMoments, 0, length);
  const found = countVanishing(decHi, vanishingMoments);
  if (found < vanishingMoments) {
    const expected = `at most ${found}, the moments of decHi that vanish`;
    throw invalidArgument(`${argument}.vanishingMoments`, vanishingMoments, expected);
  }
  const isMirrored = areMirrored(decLo, recLo) && areMirrored(decHi, recHi);
  const orthogonal = isMirrored && isOrthonormal(recLo) && isOrthonormal(recHi);
  return { name: String(bank.name), orthogonal, length, vanishingMoments, decLo, decHi, recLo, recHi };
}

/** The wavelet that a caller named or gave. Its filters are shared, so no one may modify them. */
export function toWavelet(argument: string, value: unknown): Wavelet {
  const isBank = typeof value === "object" && value !== null && "decLo" in value;
  if (!isBank) return named(argument, value);
  const bank = value as Wavelet;
  // A named wavelet stays itself when it is passed on, so that what was remembered for it is found again.
  return computed.get(bank.name) === bank ? bank : checkBank(argument, bank);
}

/** The same, where only an orthogonal wavelet will do. */
export function toOrthogonal(argument: string, value: unknown): Wavelet {
  const found = toWavelet(argument, value);
  if (found.orthogonal) return found;
  throw invalidArgument(
    argument,
    found.name,
    "an orthogonal wavelet: haar, one of the families db, sym and coif, or filters that are orthonormal to 9 digits",
  );
}

/** The filters of a named wavelet. They are computed on first use, and each tap is the double nearest to the true one. */
export function wavelet(name: string): Wavelet {
  const { decLo, decHi, recLo, recHi, ...facts } = named("the wavelet", name);
  return { ...facts, decLo: decLo.slice(), decHi: decHi.slice(), recLo: recLo.slice(), recHi: recHi.slice() };
}

/** Every name that {@link wavelet} knows. */
export function waveletNames(): string[] {
  return [...RECIPES.keys()];
}

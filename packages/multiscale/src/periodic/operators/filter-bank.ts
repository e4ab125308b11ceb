/** The one-dimensional matrices of a wavelet on a unit grid, in the interleaved order of storage/fields.ts. */
import { lu } from "@farfield/linalg";
import { derivativeStencil, scalingMoments, type Wavelet } from "@farfield/wavelets";
import { banded, product, transpose, type Banded } from "./banded.js";
import { LineFilter } from "./line-filter.js";

export interface FilterBank {
  /** W, one level of the transform, and Wᵀ. */
  readonly analysis: LineFilter;
  readonly synthesis: LineFilter;
  /** W D Wᵀ for D = -d²/dx²: one level of the non-standard form, with all its four blocks. */
  readonly form: Banded;
  readonly formFilter: LineFilter;
  /** Its blocks from averages to details and back, as convolutions on the coarser grid. */
  readonly beta: LineFilter;
  readonly gamma: LineFilter;
  /** G, which takes d/dx at i + ½, and Gᵀ. */
  readonly gradient: LineFilter;
  readonly gradientAdjoint: LineFilter;
  /** The mean of a function under the squared gradient of each basis vector. */
  readonly energyMean: LineFilter;
}

/** Where the symbol of GᵀG is made to equal that of D, in fractions of the highest frequency. */
const MATCHED_FREQUENCIES = [0.65, 0.85, 1];

function centreOf(wavelet: Wavelet): number {
  return Math.round(scalingMoments(wavelet, 2)[1]);
}

/** Whether its averages of a smooth function are samples, to the order of its moments. Those of a coiflet are. */
export function averagesAreSamples(wavelet: Wavelet): boolean {
  const centre = centreOf(wavelet);
  const moments = scalingMoments(wavelet, wavelet.vanishingMoments);
  return moments.every((moment, m) => Math.abs(moment - centre ** m) <= 1e-8 * centre ** m);
}

/** Each average is centred on its even point, and each detail on its odd one. */
function oneLevel(wavelet: Wavelet): Banded {
  const { recLo, recHi, length } = wavelet;
  const centre = centreOf(wavelet);
  return banded(length, (i, m) => (i === 0 ? recLo[centre + m] : recHi[length - 1 - centre + m]) ?? 0);
}

function symbolOf({ reach, at }: Banded, xi: number): number {
  let sum = 0;
  for (let m = -reach; m <= reach; m++) sum += at(0, m) * Math.cos(m * xi);
  return sum;
}

/**
 * The staggered difference Σ_m c_m (u_{i+m} - u_{i+1-m}) of the order 2M - 2 that D has. Gᵀ a G is positive for every
 * a > 0. Three more weights make GᵀG follow D at high frequencies too, so that neighbouring levels agree on a wavelet's
 * energy, as those of D do exactly.
 */
function staggeredGradient(second: Banded, moments: number): Banded {
  const count = moments - 1 + MATCHED_FREQUENCIES.length;
  const arms = Array.from({ length: count }, (_, m) => m + 0.5);
  const frequencies = MATCHED_FREQUENCIES.map((fraction) => Math.PI * fraction);
  const powers = Array.from({ length: moments - 1 }, (_, k) => 2 * k + 1);
  const c = lu([
    ...powers.map((power) => arms.map((arm) => 2 * arm ** power)),
    ...frequencies.map((xi) => arms.map((arm) => 2 * Math.sin(arm * xi))),
  ]).solve([
    ...powers.map((power) => (power === 1 ? 1 : 0)),
    ...frequencies.map((xi) => Math.sqrt(symbolOf(second, xi))),
  ]);
  return banded(count, (_, m) => (m > 0 ? c[m - 1] : -(c[-m] ?? 0)));
}

/** The squares of the entries, scaled so that each row sums to 1. */
function squaredRows({ reach, at }: Banded): Banded {
  const totals = [0, 0];
  for (const i of [0, 1]) for (let m = -reach; m <= reach; m++) totals[i] += at(i, m) ** 2;
  return banded(reach, (i, m) => at(i, m) ** 2 / totals[i], 1e-7);
}

export function filterBank(wavelet: Wavelet, eps: number): FilterBank {
  const W = oneLevel(wavelet);
  const { first, values } = derivativeStencil(wavelet, 2);
  const D = banded(-first, (_, m) => -values[m - first]);
  const form = product(product(W, D), transpose(W));
  const beta = banded(form.reach, (_, m) => form.at(1, 2 * m - 1));
  const G = staggeredGradient(D, wavelet.vanishingMoments);
  return {
    analysis: new LineFilter(W),
    synthesis: new LineFilter(transpose(W)),
    form,
    // It meets only details, in which nothing cancels. The averages that β meets are far larger than its result.
    formFilter: new LineFilter(banded(form.reach, form.at, 1e-3 * eps)),
    beta: new LineFilter(beta),
    gamma: new LineFilter(transpose(beta)),
    gradient: new LineFilter(G),
    gradientAdjoint: new LineFilter(transpose(G)),
    energyMean: new LineFilter(squaredRows(product(W, transpose(G)))),
  };
}

/** Bloch waves of a layered medium (Brewster and Beylkin 1995, section 5). */
import { checkNumber, invalidArgument } from "@farfield/core/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import { periodOfLayers, periodOfProfile } from "./period.js";
import type { LayersOptions, Period, ProfileOptions } from "./period.js";

/** From one period to the next, the wave is multiplied by exp((i wavenumber - attenuation) · period). */
export interface BlochWave {
  /** κ, from 0 to π / period. */
  readonly wavenumber: number;
  /** κ continued through the bands, so that it never falls. It is nπ / period in the n-th stop band. */
  readonly unfolded: number;
  /** Zero but in a stop band. */
  readonly attenuation: number;
}

export interface LayeredMedium {
  readonly period: number;
  /** The wave of an angular frequency. */
  dispersion(frequency: number): BlochWave;
  /** The edges of each stop band within an interval of angular frequencies. A band is cut off where the interval ends. */
  stopBands(interval: Interval): [number, number][];
}

interface Probe {
  readonly frequency: number;
  /** cos κL and sin² κL. Both are smooth in the frequency, and the second is negative in a stop band. */
  readonly cosine: number;
  readonly sineSquared: number;
  /** 1 in the first pass band, 2 in the first stop band, and so on. */
  readonly band: number;
}

/**
 * Carries two waves over a period. Each stop band holds exactly one frequency at which the wave that starts from u = 0
 * gains a zero, so its zeros tell the band, however narrow the ones below it are.
 */
function probe(period: Period, frequency: number): Probe {
  if (frequency === 0) return { frequency, cosine: 1, sineSquared: 0, band: 1 };
  const { steps, step } = period.crossing(frequency);
  const [first, second] = [Float64Array.of(1, 0), Float64Array.of(0, 1)];
  let zeros = 0;
  for (let k = 0; k < steps; k++) {
    step(k, first);
    step(k, second);
    if (second[0] < 0 === (zeros % 2 === 0)) zeros++;
  }
  const cosine = (first[0] + second[1]) / 2;
  // It equals 1 - cos², which would cancel for long waves and in narrow bands.
  const sineSquared = -(((first[0] - second[1]) / 2) ** 2) - first[1] * second[0];
  if (!Number.isFinite(sineSquared)) {
    throw invalidArgument("frequency", frequency, "one at which a wave falls by less than 1e150 in a period");
  }
  if (sineSquared >= 0) return { frequency, cosine, sineSquared, band: 2 * zeros + 1 };
  // The cosine is near (-1)ⁿ in the n-th stop band.
  return { frequency, cosine, sineSquared, band: 2 * (zeros + (cosine > 0 === (zeros % 2 === 0) ? 0 : 1)) };
}

function waveOf({ cosine, sineSquared, band }: Probe, length: number): BlochWave {
  const phase = Math.atan2(Math.sqrt(Math.max(sineSquared, 0)), cosine);
  const turns = Math.floor(band / 2);
  const unfolded = turns * Math.PI + (band % 2 === 0 ? 0 : turns % 2 === 0 ? phase : Math.PI - phase);
  const decay = Math.asinh(Math.sqrt(Math.max(-sineSquared, 0)));
  return { wavenumber: phase / length, unfolded: unfolded / length, attenuation: decay / length };
}

/**
 * The frequencies between two probes at which the band changes, one for each change. Bisection parts the edges. A probe for a
 * single one interpolates sin² κL, which is smooth where κ is not, unless the last probe failed to halve the bracket.
 */
function edgesBetween(period: Period, low: Probe, high: Probe, interpolate = false): number[] {
  const count = high.band - low.band;
  if (count <= 0) return [];
  const width = high.frequency - low.frequency;
  const guess =
    count === 1 && low.frequency > 0 ? low.sineSquared / (low.sineSquared - high.sineSquared) : 0.5;
  if (width <= period.eps * high.frequency) return Array<number>(count).fill(low.frequency + guess * width);
  // Stepping a little past the guess, towards the middle, closes the bracket from its far side too.
  const past = Math.sign(0.5 - guess) * Math.max(width / high.frequency / 16, 1e-3);
  const share = interpolate ? Math.min(Math.max(guess + past, 1e-3), 1 - 1e-3) : 0.5;
  const middle = probe(period, low.frequency + share * width);
  // Within its error, a probe next to a band that has closed may seem out of order.
  const ordered = { ...middle, band: Math.min(Math.max(middle.band, low.band), high.band) };
  return [
    ...edgesBetween(period, low, ordered, share <= 0.5),
    ...edgesBetween(period, ordered, high, share >= 0.5),
  ];
}

function stopBandsOf(period: Period, interval: Interval): [number, number][] {
  const [from, to] = checkInterval(interval);
  checkNumber("interval[0]", from, 0);
  const low = probe(period, from);
  const edges = [from, ...edgesBetween(period, low, probe(period, to)), to];
  const bands: [number, number][] = [];
  for (let k = low.band % 2; k + 1 < edges.length; k += 2) {
    // A band within the error of its edges has closed, as all have in a uniform medium.
    if (edges[k + 1] - edges[k] > 4 * period.eps * edges[k + 1]) bands.push([edges[k], edges[k + 1]]);
  }
  return bands;
}

/** The waves of ρ u_tt = (M u_z)_z, where the density ρ and the stiffness M repeat in z. */
export function layeredMedium(options: LayersOptions | ProfileOptions): LayeredMedium {
  const hasLayers = (options as Partial<LayersOptions> | undefined)?.layers !== undefined;
  const period = hasLayers
    ? periodOfLayers(options as LayersOptions)
    : periodOfProfile(options as ProfileOptions);
  return {
    period: period.length,
    dispersion: (frequency) => waveOf(probe(period, checkNumber("frequency", frequency, 0)), period.length),
    stopBands: (interval) => stopBandsOf(period, interval),
  };
}

// The diagonal forms of the translations (Rokhlin 1992). A multipole's far-field signature is F(s) = Σ q exp(−iκ s·y),
// and a local stands for the mean of I(s) exp(iκ s·x) over the directions s. Both have the expansion's own
// coefficients in the spherical harmonics, but for a scale in each degree, and a translation multiplies them by a
// function of s. Sampling a child's on its parent's grid is the interpolation between levels, and it is exact.
import type { TaskContext } from "@farfield/core/internal";
import { loops, outgoingFactors, unfoldQuadrants } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { recurrenceOf, termCount } from "../../laplace/solid-harmonics.js";
import { GridFunctions, SphereGrid, type Scaled } from "./sphere-grid.js";
import { complexAt, planeWaveScales } from "./waves.js";

/** A shifted signature has terms beyond the parent's degree, which must not alias onto those that are kept. */
const SPARE_DEGREES = 2;

/** Functions of direction on a grid. For each ring there is an unfolded row of each; see the loop `ringProducts`. */
export interface Factors {
  readonly grid: SphereGrid;
  readonly rings: readonly Float64Array[];
}

/** Result s is the sum of the terms `starts[s]` up to `starts[s + 1]`, as in `ringProducts`. */
export interface Products {
  readonly starts: Int32Array;
  readonly terms: Int32Array;
}

/** The scales that take a multipole or a local to its signature, and the means of R_k times a signature back. */
export function signatureScales(
  kappa: Complex,
  degree: number,
): Record<"ofMultipole" | "toMultipole" | "ofLocal" | "toLocal", Complex[]> {
  const outgoing = planeWaveScales(kappa, degree);
  const incoming = planeWaveScales(complex.times(kappa, -1), degree);
  const weighted = (scale: Complex, n: number): Complex => complex.times(scale, 2 * n + 1);
  const inverted = (scale: Complex): Complex => complex.divide(complex.ONE, scale);
  return {
    ofMultipole: outgoing.map(weighted),
    toMultipole: outgoing.map(inverted),
    ofLocal: incoming.map(inverted),
    toLocal: incoming.map(weighted),
  };
}

/**
 * Adds to each function of `to` its sum of the functions of `from`, each times a factor. Signatures are never stored:
 * all go to a few rings of the grid at a time, and back. For the degree p it costs O(p²) a term, and O(p³) a function.
 */
export function multiplySignatures(
  { grid, rings }: Factors,
  products: Products,
  from: Scaled,
  to: Scaled,
  context: TaskContext,
): void {
  const signatures = new GridFunctions(grid, from, "helmholtz.signatures", context).read();
  const sums = new GridFunctions(grid, to, "helmholtz.sums", context);
  const common = { ...products, azimuths: grid.azimuths, signatures: signatures.values, sums: sums.values };
  for (const band of grid.bands()) {
    signatures.evaluateBand(band);
    for (let ring = band.first; ring < band.first + band.count; ring++) {
      signatures.evaluateRing(band, ring);
      loops().ringProducts({ ...common, factors: rings[ring], opposite: rings[rings.length - 1 - ring] });
      sums.projectRing(band, ring);
    }
    sums.projectBand(band);
  }
  sums.write();
}

/** exp(−iκ s·t) for the parent's κ, where t leads from its centre to that of its last child. */
export function octantFactors(kappa: Complex, parentDegree: number, childDegree: number): Factors {
  const degree = Math.max(parentDegree, childDegree);
  const grid = new SphereGrid(degree + SPARE_DEGREES, degree);
  const { azimuths, angles } = grid;
  const rings = Array.from(grid.heights, (z) => {
    const row = new Float64Array(2 * azimuths);
    for (let k = 0; k < azimuths; k++) {
      const [quadrant, angle] = [Math.floor(k / angles.length), angles[k % angles.length]];
      const across = (quadrant & 1 ? -1 : 1) * Math.cos(angle) + (quadrant & 2 ? -1 : 1) * Math.sin(angle);
      const along = (z + Math.sqrt((1 - z) * (1 + z)) * across) / 4;
      row[k] = Math.exp(kappa.im * along) * Math.cos(kappa.re * along);
      row[azimuths + k] = -Math.exp(kappa.im * along) * Math.sin(kappa.re * along);
    }
    return row;
  });
  return { grid, rings };
}

/**
 * The coefficients iκ i^l (2l + 1) h_l(κX) of the transfer function in the Legendre polynomials of s·X/X. Past l = κX they
 * grow faster than exponentially, and so does the rounding of a translation.
 */
export function transferSeries(kappa: Complex, distance: number, bandwidth: number): Complex[] {
  const phase = complex.times(kappa, distance);
  const radial = outgoingFactors(bandwidth, phase);
  return planeWaveScales(phase, bandwidth).map((scale, l) =>
    complex.divide(complexAt(radial, l), complex.times(scale, distance)),
  );
}

/** A target's centre less its source's, and the last term of its transfer function. */
export interface Transfer {
  readonly offset: readonly number[];
  readonly bandwidth: number;
}

/** The transfer function's coefficients in the harmonics of s, by the addition theorem. */
function fillTransfer(kappa: Complex, { offset, bandwidth }: Transfer, coefficients: Float64Array): void {
  const distance = Math.hypot(...offset);
  loops().sphericalMoments({
    re: 0,
    im: 0,
    order: bandwidth,
    recurrence: recurrenceOf(bandwidth),
    irregular: false,
    points: Float64Array.from(offset),
    groups: Int32Array.of(0, 1, 0),
    frames: Float64Array.of(0, 0, 0, distance),
    powers: Int32Array.of(0),
    values: Float64Array.of(1, 0),
    coefficients,
  });
  transferSeries(kappa, distance, bandwidth).forEach(({ re, im }, l) => {
    for (let k = 2 * l * l; k < 2 * termCount(l); k += 2) {
      coefficients[k + 1] = im * coefficients[k];
      coefficients[k] *= re;
    }
  });
}

/** The transfer functions, on a grid that serves them all and expansions of this degree. */
export function transferFactors(
  kappa: Complex,
  degree: number,
  transfers: readonly Transfer[],
  context: TaskContext,
): Factors {
  const bandwidth = Math.max(degree, ...transfers.map((transfer) => transfer.bandwidth));
  const places = Int32Array.from(transfers, (_, k) => k * termCount(bandwidth));
  const table = new Float64Array(2 * transfers.length * termCount(bandwidth));
  transfers.forEach((transfer, k) => fillTransfer(kappa, transfer, table.subarray(2 * places[k])));

  const fine = new SphereGrid(bandwidth, bandwidth);
  const scales = Array.from({ length: bandwidth + 1 }, () => complex.ONE);
  const series = { table, places, degree: bandwidth, scales };
  const functions = new GridFunctions(fine, series, "helmholtz.signatures", context).read();
  const rings: Float64Array[] = [];
  for (const band of fine.bands()) {
    functions.evaluateBand(band);
    for (let ring = band.first; ring < band.first + band.count; ring++) {
      functions.evaluateRing(band, ring);
      unfoldQuadrants(functions.values, fine.azimuths);
      rings.push(functions.values.slice());
    }
  }
  return { grid: new SphereGrid(bandwidth, degree), rings };
}

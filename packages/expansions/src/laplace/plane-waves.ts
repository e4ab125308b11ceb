// Multipole to local through plane waves (Cheng, Greengard and Rokhlin 1999, section 3.2). One to four sides
// above a source,
//
//   1/r ≈ Σ_k (w_k/M_k) Σ_j exp(−λ_k z + iλ_k (x cos α_j + y sin α_j)),   α_j = 2π (j + ½)/M_k,
//
// and in these waves a translation is diagonal. Real sources need only the angles up to π. Those pair off as
// α and π − α, and the conversions work on the even and odd part of each pair, at half the cost.
import { placeInStrips, WAVE_CHUNK, type Chain } from "@farfield/simd";
import { SparseMatrix } from "../chains/sparse-matrix.js";
import { inTurn, tile, withSigns } from "../chains/tiling.js";
import { parity } from "../combinatorics.js";
import type { PlaneWaveRule } from "./plane-wave-table.js";
import { cycleAxes, mirrorSigns } from "./rotations.js";
import { termCount, termIndex } from "./solid-harmonics.js";

const PAIRS_IN_A_CHUNK = WAVE_CHUNK / 2;
/** In sides, how far from their centre the sources of a box lie, but for a few. */
const RADIUS = 0.8;

interface WavePair {
  readonly ring: number;
  readonly angle: number;
  /** The square root of each wave's weight, as both conversions apply it. */
  readonly amplitude: number;
  /** The place in a row of the first wave's real part. */
  readonly place: number;
}

function pairsOf({ weights, angles }: PlaneWaveRule): WavePair[] {
  const pairs: WavePair[] = [];
  angles.forEach((count, ring) => {
    for (let j = 0; 4 * j + 2 <= count; j++) {
      const isOwnMirror = 4 * j + 2 === count;
      pairs.push({
        ring,
        angle: (Math.PI * (2 * j + 1)) / count,
        amplitude: Math.sqrt(((isOwnMirror ? 1 : 2) * weights[ring]) / count),
        place:
          2 * WAVE_CHUNK * Math.floor(pairs.length / PAIRS_IN_A_CHUNK) + (pairs.length % PAIRS_IN_A_CHUNK),
      });
    }
  });
  return pairs;
}

export function chunkCount(rule: PlaneWaveRule): number {
  return Math.ceil(rule.angles.reduce((pairs, count) => pairs + Math.ceil(count / 4), 0) / PAIRS_IN_A_CHUNK);
}

/** Equation (50): F_km = Σ_n λ_k^n M_n^m √((2 − δ_m0)/((n − m)! (n + m)!)). Also the row of each F_km in use. */
function radialSums(
  order: number,
  rule: PlaneWaveRule,
): { matrix: SparseMatrix; rows: Map<number, number>[] } {
  const entries = new SparseMatrix(Infinity);
  let height = 0;
  const rows = rule.nodes.map((lambda, ring) => {
    const rowOf = new Map<number, number>();
    // A term reaches a target with at most this factor and RADIUS^n. Those that the rule's own error would
    // hide are left out: high degrees of the long waves, and low degrees of the short ones.
    const reach = rule.weights[ring] * Math.exp(-1.3 * lambda);
    for (let m = 0, first = 1; m <= order; m++) {
      if (m > 0) first *= lambda * Math.sqrt((m === 1 ? 2 : 1) / (2 * m * (2 * m - 1)));
      for (let n = m, value = first; n <= order; n++, value *= lambda / Math.sqrt((n - m) * (n + m))) {
        if (n > 2 && reach * value * RADIUS ** n < rule.error / 50) continue;
        for (let signed = m; signed >= -m; signed -= Math.max(2 * m, 1)) {
          if (!rowOf.has(signed)) rowOf.set(signed, height++);
          entries.add(rowOf.get(signed) as number, termIndex(n, signed), value);
        }
      }
    }
    return rowOf;
  });
  return {
    matrix: new SparseMatrix(height, termCount(order), entries.rows, entries.columns, entries.values),
    rows,
  };
}

/** Equation (51): W_kj = Σ_m (−i)^m (F_km cos mα_j + F_k,−m sin mα_j), as even and odd parts. */
function angularSums(rule: PlaneWaveRule, rows: readonly Map<number, number>[], width: number): SparseMatrix {
  const matrix = new SparseMatrix(2 * WAVE_CHUNK * chunkCount(rule), width);
  for (const { ring, angle, amplitude, place } of pairsOf(rule)) {
    rows[ring].forEach((column, signed) => {
      const m = Math.abs(signed);
      const isImaginary = m % 2 === 1;
      const isOdd = isImaginary !== signed < 0;
      const row = place + (isImaginary ? WAVE_CHUNK : 0) + (isOdd ? PAIRS_IN_A_CHUNK : 0);
      const wave = signed < 0 ? Math.sin(m * angle) : Math.cos(m * angle);
      matrix.add(row, column, parity((m + 1) >> 1) * amplitude * wave);
    });
  }
  return matrix;
}

/** Equation (43): a row for each shift (x, y, z), target minus source, in the frame of the waves; in strips. */
export function shiftTable(rule: PlaneWaveRule, shifts: readonly (readonly number[])[]): Float64Array {
  const width = 2 * WAVE_CHUNK * chunkCount(rule);
  const table = new Float64Array(shifts.length * width);
  for (const { ring, angle, place } of pairsOf(rule)) {
    const lambda = rule.nodes[ring];
    const [kx, ky] = [lambda * Math.cos(angle), lambda * Math.sin(angle)];
    for (let s = 0; s < shifts.length; s++) {
      const shift = shifts[s];
      const decay = Math.exp(-lambda * shift[2]);
      for (let mirrored = 0; mirrored < 2; mirrored++) {
        const phase = parity(mirrored) * kx * shift[0] + ky * shift[1];
        const at = placeInStrips(s, place + mirrored * PAIRS_IN_A_CHUNK, 2 * WAVE_CHUNK, shifts.length);
        table[at] = decay * Math.cos(phase);
        table[at + WAVE_CHUNK] = decay * Math.sin(phase);
      }
    }
  }
  return table;
}

/**
 * For each of the six directions (twice the axis, plus 1 for down): multipole to waves, and waves to local.
 * The frame of the waves has the two axes that follow theirs, cyclically, as x and y. Each costs O(p³).
 */
export function waveConversions(order: number, rule: PlaneWaveRule): { toWaves: Chain[]; toLocal: Chain[] } {
  const { matrix: up, rows } = radialSums(order, rule);
  const [outward, inward] = [tile(up), tile(up.transposed())];
  const mirror = mirrorSigns(order, 0b100);
  const angular = angularSums(rule, rows, up.height);
  const [synthesis, analysis] = [tile(angular), tile(angular.transposed())];
  // A wave that grows towards its source decays away from it, so receiving is the transpose of sending back.
  const send = [outward, withSigns(outward, "columns", mirror)].map((radial) => inTurn(radial, synthesis));
  const receive = [withSigns(inward, "rows", mirror), inward].map((radial) => inTurn(analysis, radial));

  const cycle = cycleAxes(order);
  const [once, twice] = [tile(cycle), tile(cycle.transposed())];
  const [intoFrame, outOfFrame] = [
    [[once], [twice], []],
    [[twice], [once], []],
  ];
  return {
    toWaves: intoFrame.flatMap((turn) => send.map((chain) => inTurn(...turn, chain))),
    toLocal: outOfFrame.flatMap((turn) => receive.map((chain) => inTurn(chain, ...turn))),
  };
}

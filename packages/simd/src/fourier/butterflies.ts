// The passes of Stockham's self-sorting FFT. With n = radix × count and ω_n = exp(-2πi/n), a pass computes
//
//     to[p][k][q] = ω_n^(pk) Σ_j ω_radix^(jk) from[j][p][q],      p < count,  j, k < radix,
//
// and leaves `radix` transforms of length `count`. The last index runs over independent transforms.

export interface Pass {
  readonly radix: number;
  readonly count: number;
  /** The doubles in a run of the last index. */
  readonly run: number;
  /** The powers of some root of unity, interleaved, among which ω_n^p is at `p * step`. */
  readonly roots: Float64Array;
  readonly step: number;
}

function storeTurned(
  to: Float64Array,
  at: number,
  re: number,
  im: number,
  roots: Float64Array,
  root: number,
): void {
  to[at] = re * roots[root] - im * roots[root + 1];
  to[at + 1] = re * roots[root + 1] + im * roots[root];
}

function radix2({ count, run, roots, step }: Pass, from: Float64Array, to: Float64Array): void {
  const gap = count * run;
  for (let p = 0; p < count; p++) {
    for (let i = p * run, o = 2 * i, end = i + run; i < end; i += 2, o += 2) {
      to[o] = from[i] + from[i + gap];
      to[o + 1] = from[i + 1] + from[i + gap + 1];
      storeTurned(to, o + run, from[i] - from[i + gap], from[i + 1] - from[i + gap + 1], roots, p * step);
    }
  }
}

function radix4({ count, run, roots, step }: Pass, from: Float64Array, to: Float64Array): void {
  const gap = count * run;
  for (let p = 0; p < count; p++) {
    for (let i = p * run, o = 4 * i, end = i + run; i < end; i += 2, o += 2) {
      const evenSumRe = from[i] + from[i + 2 * gap];
      const evenSumIm = from[i + 1] + from[i + 2 * gap + 1];
      const evenRe = from[i] - from[i + 2 * gap];
      const evenIm = from[i + 1] - from[i + 2 * gap + 1];
      const oddSumRe = from[i + gap] + from[i + 3 * gap];
      const oddSumIm = from[i + gap + 1] + from[i + 3 * gap + 1];
      const oddRe = from[i + gap + 1] - from[i + 3 * gap + 1];
      const oddIm = from[i + 3 * gap] - from[i + gap];
      to[o] = evenSumRe + oddSumRe;
      to[o + 1] = evenSumIm + oddSumIm;
      storeTurned(to, o + run, evenRe + oddRe, evenIm + oddIm, roots, p * step);
      storeTurned(to, o + 2 * run, evenSumRe - oddSumRe, evenSumIm - oddSumIm, roots, 2 * p * step);
      storeTurned(to, o + 3 * run, evenRe - oddRe, evenIm - oddIm, roots, 3 * p * step);
    }
  }
}

/** Any odd radix. Outputs k and radix - k share their cosine and sine sums. */
function oddRadix({ radix, count, run, roots, step }: Pass, from: Float64Array, to: Float64Array): void {
  const gap = count * run;
  const turn = count * step;
  for (let p = 0; p < count; p++) {
    for (let i = p * run, o = radix * i, end = i + run; i < end; i += 2, o += 2) {
      for (let k = 0; 2 * k < radix; k++) {
        let evenRe = from[i];
        let evenIm = from[i + 1];
        let oddRe = 0;
        let oddIm = 0;
        for (let low = i + gap, high = i + (radix - 1) * gap, jk = k; low < high; low += gap, high -= gap) {
          evenRe += roots[jk * turn] * (from[low] + from[high]);
          evenIm += roots[jk * turn] * (from[low + 1] + from[high + 1]);
          oddRe += roots[jk * turn + 1] * (from[high + 1] - from[low + 1]);
          oddIm += roots[jk * turn + 1] * (from[low] - from[high]);
          jk += jk + k < radix ? k : k - radix;
        }
        storeTurned(to, o + k * run, evenRe + oddRe, evenIm + oddIm, roots, k * p * step);
        if (k === 0) continue;
        storeTurned(to, o + (radix - k) * run, evenRe - oddRe, evenIm - oddIm, roots, (radix - k) * p * step);
      }
    }
  }
}

export function runPass(pass: Pass, from: Float64Array, to: Float64Array): void {
  if (pass.radix === 4) radix4(pass, from, to);
  else if (pass.radix === 2) radix2(pass, from, to);
  else oddRadix(pass, from, to);
}

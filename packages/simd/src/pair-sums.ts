/** The most strength vectors that one pair sum takes. */
export const MAX_VECTORS = 8;

export interface PairSums {
  /** Points, x y z each. */
  readonly targets: Float64Array;
  readonly sources: Float64Array;
  /** For each source and vector: a charge, followed by a dipole if `strengthWidth` is 4. */
  readonly strengths: Float64Array;
  /** Added to. For each target and vector: u, then its gradient, then its Hessian (xx xy xz yy yz zz). */
  readonly fields: Float64Array;
  readonly vectors: number;
  readonly strengthWidth: number;
  /** 1, 4 or 10. */
  readonly fieldWidth: number;
  /** Begin and end of each block of targets. Block b meets the ranges `starts[b]` up to `starts[b + 1]`. */
  readonly blocks: Int32Array;
  readonly starts: Int32Array;
  /** Begin and end of each range of sources. */
  readonly ranges: Int32Array;
  /** Targets and sources are the same points, and each pair adds to the fields of both its ends. */
  readonly mutual: boolean;
  /**
   * Above 0, it lets charges' potentials and gradients be summed in single precision. Pairs closer than this
   * fraction of the extent of their block and its sources are still done in doubles. The twin is exact.
   */
  readonly closest: number;
  /** From `rsqrtPolynomial`. The twin has no use for it. */
  readonly rsqrt: Float64Array;
}

const unit = new Float64Array(3);
const dipole = new Float64Array(3);

/** Adds to target i the field of source j, for every vector. */
function addPair(args: PairSums, i: number, j: number): void {
  const { targets, sources, strengths, fields, vectors, strengthWidth, fieldWidth } = args;
  const dx = targets[3 * i] - sources[3 * j];
  const dy = targets[3 * i + 1] - sources[3 * j + 1];
  const dz = targets[3 * i + 2] - sources[3 * j + 2];
  const r2 = dx * dx + dy * dy + dz * dz;
  if (r2 === 0) return;
  const inverse = 1 / Math.sqrt(r2);
  unit[0] = dx * inverse;
  unit[1] = dy * inverse;
  unit[2] = dz * inverse;

  for (let v = 0; v < vectors; v++) {
    const from = (j * vectors + v) * strengthWidth;
    let to = (i * vectors + v) * fieldWidth;
    const charge = strengths[from];
    let along = 0;
    for (let k = 0; k < 3; k++) {
      dipole[k] = strengthWidth === 4 ? strengths[from + k + 1] * inverse : 0;
      along += dipole[k] * unit[k];
    }
    fields[to++] += (charge + along) * inverse;
    if (fieldWidth === 1) continue;
    const radial = charge + 3 * along;
    for (let k = 0; k < 3; k++) fields[to++] += (dipole[k] - radial * unit[k]) * inverse * inverse;
    if (fieldWidth === 4) continue;
    for (let k = 0; k < 3; k++) {
      for (let l = k; l < 3; l++) {
        const outer = (3 * charge + 15 * along) * unit[k] * unit[l];
        const mixed = 3 * (dipole[k] * unit[l] + dipole[l] * unit[k]);
        fields[to++] += (outer - mixed - (k === l ? radial : 0)) * inverse * inverse * inverse;
      }
    }
  }
}

/** u(x) += Σ q/|x − y| + p·(x − y)/|x − y|³ over the listed sources y ≠ x, with its derivatives. */
export function pairSums(args: PairSums): void {
  const { blocks, starts, ranges, mutual } = args;
  for (let b = 0; 2 * b < blocks.length; b++) {
    for (let r = starts[b]; r < starts[b + 1]; r++) {
      for (let i = blocks[2 * b]; i < blocks[2 * b + 1]; i++) {
        for (let j = ranges[2 * r]; j < ranges[2 * r + 1]; j++) {
          addPair(args, i, j);
          if (mutual) addPair(args, j, i);
        }
      }
    }
  }
}

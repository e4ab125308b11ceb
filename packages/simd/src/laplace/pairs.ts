import { eachPair, eachRange, type Pairs } from "../pairs.js";

/**
 * Sums of 1/r in space. `strengthWidth` is 1, or 4 with a dipole. `fieldWidth` is 1, or 4 with the gradient, or 10 with
 * the Hessian too (xx xy xz yy yz zz).
 */
export interface PairSums extends Pairs {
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
const total = new Float64Array(4);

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

/** The same for one vector of charges with the gradient, and a range of sources: the usual case, which would be slow. */
function addCharges(
  { targets, sources, strengths, fields, mutual }: PairSums,
  i: number,
  begin: number,
  end: number,
): void {
  const x = targets[3 * i];
  const y = targets[3 * i + 1];
  const z = targets[3 * i + 2];
  const sum = total.fill(0);
  for (let j = begin; j < end; j++) {
    const dx = x - sources[3 * j];
    const dy = y - sources[3 * j + 1];
    const dz = z - sources[3 * j + 2];
    const r2 = dx * dx + dy * dy + dz * dz;
    if (r2 === 0) continue;
    const inverse = 1 / Math.sqrt(r2);
    const cube = inverse * inverse * inverse;
    sum[0] += strengths[j] * inverse;
    sum[1] -= strengths[j] * cube * dx;
    sum[2] -= strengths[j] * cube * dy;
    sum[3] -= strengths[j] * cube * dz;
    if (!mutual) continue;
    fields[4 * j] += strengths[i] * inverse;
    fields[4 * j + 1] += strengths[i] * cube * dx;
    fields[4 * j + 2] += strengths[i] * cube * dy;
    fields[4 * j + 3] += strengths[i] * cube * dz;
  }
  for (let k = 0; k < 4; k++) fields[4 * i + k] += sum[k];
}

/** u(x) += Σ q/|x − y| + p·(x − y)/|x − y|³ over the listed sources y ≠ x, with its derivatives. */
export function pairSums(args: PairSums): void {
  if (args.vectors === 1 && args.strengthWidth === 1 && args.fieldWidth === 4) eachRange(args, addCharges);
  else eachPair(args, addPair);
}

/** Numbers after the last matrix of `swaps`, which the native loop may read and discard. */
export const SWAP_PADDING = 6;

/**
 * Translations of rows of complex coefficients, all over one distance: rotate the direction onto the z axis, shift
 * along it, and rotate back. A rotation is made of turns about z, which are nearly diagonal, and of swaps of x and z.
 * No number is both read and written.
 */
export interface SphericalShifts {
  /** Only the terms up to these degrees are read, and added to. */
  readonly from: Float64Array;
  readonly fromDegree: number;
  readonly to: Float64Array;
  readonly toDegree: number;
  /** For each translation: the complex numbers at which it starts in `from` and `to`, and its direction. */
  readonly moves: Int32Array;
  /** x y z each, of any length but 0. */
  readonly directions: Float64Array;
  /**
   * For each degree n, a symmetric matrix of side n + 1. Entry (m, k) takes cos kφ to cos mφ if n + m + k is even, and
   * otherwise sin kφ to sin mφ.
   */
  readonly swaps: Float64Array;
  /** For each m, a complex matrix by rows, from the degrees m … `fromDegree` to the degrees m … `toDegree`. */
  readonly axial: Float64Array;
}

/** Where the real part of the term (n, m) lies. A negative m stands for a sine. */
const place = (n: number, m: number): number => 2 * (n * n + n + m);

function turnAboutZ(row: Float64Array, degree: number, angle: number): Float64Array {
  for (let m = 1; m <= degree; m++) {
    const [cosine, sine] = [Math.cos(m * angle), Math.sin(m * angle)];
    for (let n = m; n <= degree; n++) {
      for (let part = 0; part < 2; part++) {
        const even = row[place(n, m) + part];
        const odd = row[place(n, -m) + part];
        row[place(n, m) + part] = cosine * even - sine * odd;
        row[place(n, -m) + part] = sine * even + cosine * odd;
      }
    }
  }
  return row;
}

function swapAxes(row: Float64Array, degree: number, swaps: Float64Array): Float64Array {
  const swapped = new Float64Array(row.length);
  for (let n = 0, entry = 0; n <= degree; n++) {
    for (let m = 0; m <= n; m++) {
      for (let k = 0; k <= n; k++, entry++) {
        const side = (n + m + k) % 2 === 0 ? 1 : -1;
        if (side < 0 && m * k === 0) continue;
        swapped[place(n, side * m)] += swaps[entry] * row[place(n, side * k)];
        swapped[place(n, side * m) + 1] += swaps[entry] * row[place(n, side * k) + 1];
      }
    }
  }
  return swapped;
}

function shiftAlongZ(row: Float64Array, { fromDegree, toDegree, axial }: SphericalShifts): Float64Array {
  const shifted = new Float64Array(2 * (toDegree + 1) ** 2);
  for (let m = 0, entry = 0; m <= toDegree; m++) {
    for (let j = m; j <= toDegree; j++) {
      for (let n = m; n <= fromDegree; n++, entry += 2) {
        for (let signed = -m; signed <= m; signed += Math.max(2 * m, 1)) {
          const from = place(n, signed);
          shifted[place(j, signed)] += axial[entry] * row[from] - axial[entry + 1] * row[from + 1];
          shifted[place(j, signed) + 1] += axial[entry] * row[from + 1] + axial[entry + 1] * row[from];
        }
      }
    }
  }
  return shifted;
}

/** Adds each translated row to its place in `to`, in O(p³) for the degree p. */
export function sphericalShifts(args: SphericalShifts): void {
  const { from, fromDegree, to, toDegree, moves, directions, swaps } = args;
  const turnAboutX = (row: Float64Array, degree: number, angle: number): Float64Array =>
    swapAxes(turnAboutZ(swapAxes(row, degree, swaps), degree, -angle), degree, swaps);
  for (let move = 0; move < moves.length; move += 3) {
    const [source, target, direction] = moves.subarray(move, move + 3);
    const [x, y, z] = directions.subarray(3 * direction, 3 * direction + 3);
    const [azimuth, polar] = [Math.atan2(x, y), Math.atan2(Math.hypot(x, y), z)];
    const row = from.slice(2 * source, 2 * (source + (fromDegree + 1) ** 2));
    const onAxis = turnAboutX(turnAboutZ(row, fromDegree, azimuth), fromDegree, polar);
    const result = turnAboutZ(turnAboutX(shiftAlongZ(onAxis, args), toDegree, -polar), toDegree, -azimuth);
    result.forEach((value, k) => (to[2 * target + k] += value));
  }
}

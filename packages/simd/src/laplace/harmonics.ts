/**
 * Groups of points, each with several sets of coefficients in the solid harmonics H_k((x − centre)/size).
 * The harmonic of degree n has k = n² + n + m for cos mφ, and k = n² + n − m for sin mφ.
 */
export interface Harmonics {
  readonly order: number;
  /**
   * Two numbers for each m and n = m … order. For n < order they are a and b in
   * H_(n+1) = a z H_n − b r² H_(n−1); for n = order the first is c in H_(m+1)^(m+1) = c (x + iy) H_m^m.
   */
  readonly recurrence: Float64Array;
  /** Takes the Kelvin transform H(x/r²)/r, which decays, in place of H(x). */
  readonly irregular: boolean;
  readonly points: Float64Array;
  /** For each group: begin and end of its points, and its row of `coefficients`. */
  readonly groups: Int32Array;
  /** For each group: its centre and size. */
  readonly frames: Float64Array;
  /** One for each set: that set's terms are divided by this power of the size. */
  readonly powers: Int32Array;
  /** In each row, (order + 1)² numbers for each set. */
  readonly coefficients: Float64Array;
  /** For each point, one number for each set. */
  readonly values: Float64Array;
}

/** The harmonics at one point of a group. */
export function tabulateHarmonics(args: Harmonics, group: number, point: number, table: Float64Array): void {
  const { order, recurrence, points, frames } = args;
  const size = frames[4 * group + 3];
  let x = (points[3 * point] - frames[4 * group]) / size;
  let y = (points[3 * point + 1] - frames[4 * group + 1]) / size;
  let z = (points[3 * point + 2] - frames[4 * group + 2]) / size;
  let r2 = x * x + y * y + z * z;
  let cosine = 1;
  let sine = 0;
  if (args.irregular) {
    r2 = 1 / r2;
    [x, y, z, cosine] = [x * r2, y * r2, z * r2, Math.sqrt(r2)];
  }
  for (let m = 0, step = 0; m <= order; m++, step += 2) {
    let older = 0;
    let legendre = 1;
    for (let n = m; ; n++, step += 2) {
      table[n * n + n - m] = legendre * sine;
      table[n * n + n + m] = legendre * cosine;
      if (n === order) break;
      const next = recurrence[step] * z * legendre - recurrence[step + 1] * r2 * older;
      older = legendre;
      legendre = next;
    }
    const turned = recurrence[step] * (x * cosine - y * sine);
    sine = recurrence[step] * (x * sine + y * cosine);
    cosine = turned;
  }
}

/** Called for each point and set, with the harmonics, the set's unit, and where its numbers lie. */
type Visit = (table: Float64Array, unit: number, coefficient: number, value: number) => void;

function forEachTerm(args: Harmonics, visit: Visit): void {
  const { groups, frames, powers } = args;
  const table = new Float64Array((args.order + 1) ** 2);
  for (let g = 0; 3 * g < groups.length; g++) {
    for (let point = groups[3 * g]; point < groups[3 * g + 1]; point++) {
      tabulateHarmonics(args, g, point, table);
      for (let set = 0; set < powers.length; set++) {
        const coefficient = (groups[3 * g + 2] * powers.length + set) * table.length;
        visit(table, frames[4 * g + 3] ** -powers[set], coefficient, point * powers.length + set);
      }
    }
  }
}

/** coefficient_k += Σ value·H_k over the points of each group. */
export function harmonicMoments(args: Harmonics): void {
  const { coefficients, values } = args;
  forEachTerm(args, (table, unit, coefficient, value) => {
    const weight = unit * values[value];
    for (let k = 0; k < table.length; k++) coefficients[coefficient + k] += weight * table[k];
  });
}

/** value += Σ coefficient_k·H_k at each point of each group. */
export function harmonicValues(args: Harmonics): void {
  const { coefficients, values } = args;
  forEachTerm(args, (table, unit, coefficient, value) => {
    let sum = 0;
    for (let k = 0; k < table.length; k++) sum += coefficients[coefficient + k] * table[k];
    values[value] += unit * sum;
  });
}

// Cylindrical waves Zₙ(kr) exp(inθ) for n from −order to order, where Z is J inside a box and (i/4) H outside it. Far
// below a wavelength Jₙ and Hₙ leave the range of doubles, so Jₙ is divided by scale^|n| and Hₙ multiplied by it.
import { addProductAt, LEAST_SQUARE, multiplyAt } from "./fields.js";
import { hankelAt, type HankelSeries } from "./hankel.js";

export interface CylindricalWaves extends HankelSeries {
  readonly order: number;
  readonly scale: number;
  readonly isOutgoing: boolean;
}

export interface CylindricalSeries extends CylindricalWaves {
  /** Begin and end of each range of points, and its row of coefficients. */
  readonly groups: Int32Array;
  /** The centre of each, and a number that is not used. */
  readonly frames: Float64Array;
  readonly points: Float64Array;
  /** Each point has this many complex `values`, and each row this many series of 2 order + 1 complex terms. */
  readonly sets: number;
  readonly values: Float64Array;
  readonly coefficients: Float64Array;
}

const hankel = new Float64Array(4);
const work = new Float64Array(2);

function invertAt(numbers: Float64Array, at: number, factor: number): void {
  const inverse = factor / (numbers[at] ** 2 + numbers[at + 1] ** 2);
  numbers[at] *= inverse;
  numbers[at + 1] *= -inverse;
}

/**
 * The ratios τₙ = Jₙ/(z Jₙ₋₁) = 1/(2n − z² τₙ₊₁) downward, and then J₀ from its Wronskian with H₀ (Miller's method). No
 * entry errs by more than the first that is left out.
 */
function regularRadii({ re, im, order, scale }: CylindricalWaves, r: number, radial: Float64Array): void {
  const [x, y] = [re * r, im * r];
  // It holds z² τ.
  work.fill(0);
  for (let n = order; n > 0; n--) {
    // At a zero of J the difference may vanish.
    radial[2 * n] = 2 * n - work[0] + 1e-100;
    radial[2 * n + 1] = -work[1];
    invertAt(radial, 2 * n, 1);
    work[0] = work[1] = 0;
    addProductAt(work, 0, x * x - y * y, 2 * x * y, radial[2 * n], radial[2 * n + 1]);
    multiplyAt(radial, 2 * n, x / scale, y / scale);
  }
  radial.set(hankel.subarray(2));
  addProductAt(radial, 0, work[0], work[1], hankel[0], hankel[1]);
  invertAt(radial, 0, -1 / (2 * Math.PI));
  for (let n = 1; n <= order; n++) multiplyAt(radial, 2 * n, radial[2 * n - 2], radial[2 * n - 1]);
}

/** Hₙ₊₁ = 2n Hₙ/z − Hₙ₋₁, upward. */
function outgoingRadii({ re, im, order, scale }: CylindricalWaves, r: number, radial: Float64Array): void {
  work.set([re, im]);
  invertAt(work, 0, scale);
  const [x, y] = [work[0] / r, work[1] / r];
  radial.set(hankel.subarray(0, 2 * (order + 1)));
  if (order > 0) multiplyAt(radial, 2, -x, -y);
  for (let n = 1; n < order; n++) {
    radial[2 * n + 2] = -scale * scale * radial[2 * n - 2];
    radial[2 * n + 3] = -scale * scale * radial[2 * n - 1];
    addProductAt(radial, 2 * n + 2, 2 * n * x, 2 * n * y, radial[2 * n], radial[2 * n + 1]);
  }
}

/** The waves at the point (x, y), from −order to order. */
export function cylindricalWaves(
  kind: CylindricalWaves,
  x: number,
  y: number,
  waves: Float64Array = new Float64Array(4 * kind.order + 2),
): Float64Array {
  const { order, isOutgoing } = kind;
  const r2 = Math.max(x * x + y * y, LEAST_SQUARE);
  const r = Math.sqrt(r2);
  hankelAt(kind, r2, hankel);
  (isOutgoing ? outgoingRadii : regularRadii)(kind, r, waves.subarray(2 * order));
  work.set([1, 0]);
  for (let n = 1, parity = -1; n <= order; n++, parity = -parity) {
    const above = 2 * (order + n);
    const below = 2 * (order - n);
    multiplyAt(work, 0, x / r, y / r);
    waves[below] = waves[above];
    waves[below + 1] = waves[above + 1];
    multiplyAt(waves, below, parity * work[0], -parity * work[1]);
    multiplyAt(waves, above, work[0], work[1]);
  }
  return waves;
}

/** Visits each set of each point with the point's waves, whose angles are multiplied by `turn`. */
function eachValue(
  args: CylindricalSeries,
  turn: number,
  visit: (waves: Float64Array, value: number, series: number) => void,
): void {
  const { groups, frames, points, sets, order } = args;
  const waves = new Float64Array(4 * order + 2);
  for (let g = 0; g < groups.length; g += 3) {
    for (let i = groups[g]; i < groups[g + 1]; i++) {
      cylindricalWaves(args, points[2 * i] - frames[g], turn * (points[2 * i + 1] - frames[g + 1]), waves);
      for (let set = 0; set < sets; set++)
        visit(waves, 2 * (i * sets + set), (groups[g + 2] * sets + set) * waves.length);
    }
  }
}

/** Adds to term n of each series the sum of value × Zₙ(kr) exp(−inθ) over its group's points. */
export function cylindricalMoments(args: CylindricalSeries): void {
  const { values, coefficients } = args;
  eachValue(args, -1, (waves, value, series) => {
    for (let k = 0; k < waves.length; k += 2)
      addProductAt(coefficients, series + k, values[value], values[value + 1], waves[k], waves[k + 1]);
  });
}

/** Adds to each value the sum of its series at the point. */
export function cylindricalValues(args: CylindricalSeries): void {
  const { values, coefficients } = args;
  eachValue(args, 1, (waves, value, series) => {
    for (let k = 0; k < waves.length; k += 2)
      addProductAt(
        values,
        value,
        coefficients[series + k],
        coefficients[series + k + 1],
        waves[k],
        waves[k + 1],
      );
  });
}

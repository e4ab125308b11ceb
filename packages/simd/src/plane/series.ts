import { addFields, chargeWidth, multiplyAt, type PlaneKind } from "./fields.js";

/**
 * Groups of points, each with a series for the f of a {@link PlaneKind} about a centre c, in units of a side s:
 *
 *     multipole   f(z) = −a₀ log(z − c) + Σ a_k (s/(z − c))^k,   k = 1 … order
 *     local       f(z) = Σ b_k ((z − c)/s)^k,                    k = 0 … order
 *
 * a₀ is real. Of a logarithm only the real part is kept, so for that kernel Im b₀ means nothing.
 */
export interface Series extends PlaneKind {
  readonly order: number;
  /** The points lie outside the box: they are the sources of a local series, or the targets of a multipole. */
  readonly isOutside: boolean;
  readonly points: Float64Array;
  /** For each group: begin and end of its points, and its row of `coefficients`. */
  readonly groups: Int32Array;
  /** For each group: its centre and side. */
  readonly frames: Float64Array;
  /** In each row, order + 1 complex numbers for each vector. */
  readonly coefficients: Float64Array;
  /** For each point and vector, `width` strengths or fields. */
  readonly values: Float64Array;
  readonly width: number;
}

/** A point as a series sees it. */
interface Place {
  /** Of x = (z − c)/s, or of its reciprocal outside. */
  readonly re: number;
  readonly im: number;
  readonly side: number;
  /** −log |z − c|, outside. */
  readonly logarithm: number;
}

/** Calls `visit` for each point and vector, with where its series and its values start. */
function forEachPoint(args: Series, visit: (place: Place, row: number, value: number) => void): void {
  const { order, isOutside, points, groups, frames, vectors, width } = args;
  for (let g = 0; 3 * g < groups.length; g++) {
    const side = frames[3 * g + 2];
    for (let point = groups[3 * g]; point < groups[3 * g + 1]; point++) {
      const re = (points[2 * point] - frames[3 * g]) / side;
      const im = (points[2 * point + 1] - frames[3 * g + 1]) / side;
      const r2 = re * re + im * im;
      const place = isOutside
        ? { re: re / r2, im: -im / r2, side, logarithm: -Math.log(Math.sqrt(r2) * side) }
        : { re, im, side, logarithm: 0 };
      for (let v = 0; v < vectors; v++)
        visit(place, (groups[3 * g + 2] * vectors + v) * 2 * (order + 1), (point * vectors + v) * width);
    }
  }
}

const term = new Float64Array(2);
const jet = new Float64Array(6);

/**
 * Adds the series of one source, times the strength at `value`:
 *
 *     pole  source         a_k                    b_k
 *     0     −log(z − y)    x^k/k, and a₀ = 1      x^k/k, and b₀ = −log |y − c|
 *     1     1/(z − y)      x^(k−1)/s              −x^(k+1)/s
 *     2     1/(z − y)²     (k − 1) x^(k−2)/s²     (k + 1) x^(k+2)/s²
 */
function addPole(args: Series, place: Place, pole: number, row: number, value: number): void {
  const { order, isOutside, coefficients, values } = args;
  const sign = isOutside ? -1 : 1;
  term[0] = values[value];
  term[1] = pole > 0 ? values[value + 1] : 0;
  for (let n = 0; n < pole; n++) {
    multiplyAt(term, 0, sign / place.side, 0);
    if (isOutside) multiplyAt(term, 0, place.re, place.im);
  }
  const constant = isOutside ? place.logarithm : 1;
  for (let k = isOutside ? 0 : pole; k <= order; k++) {
    const weight = pole === 0 ? (k > 0 ? 1 / k : constant) : pole === 1 ? 1 : k - sign;
    coefficients[row + 2 * k] += weight * term[0];
    coefficients[row + 2 * k + 1] += weight * term[1];
    multiplyAt(term, 0, place.re, place.im);
  }
}

/** Adds each group's sources to its multipole or, if they are outside, to its local series. */
export function seriesMoments(args: Series): void {
  const [pole, dipole] = [Number(args.isCauchy), chargeWidth(args)];
  forEachPoint(args, (place, row, value) => {
    addPole(args, place, pole, row, value);
    if (args.width > dipole) addPole(args, place, pole + 1, row, value + dipole);
  });
}

/** Sets `jet` to P(x), P′(x) and P″(x) for the row's polynomial P; outside, without its constant. */
function horner({ order, isOutside, coefficients }: Series, { re, im }: Place, row: number): void {
  jet.fill(0);
  for (let k = order; k >= 0; k--) {
    for (let n = 2; n > 0; n--) {
      multiplyAt(jet, 2 * n, re, im);
      jet[2 * n] += n * jet[2 * n - 2];
      jet[2 * n + 1] += n * jet[2 * n - 1];
    }
    multiplyAt(jet, 0, re, im);
    if (k === 0 && isOutside) return;
    jet[0] += coefficients[row + 2 * k];
    jet[1] += coefficients[row + 2 * k + 1];
  }
}

/** Adds the fields of each group's local series or, if its targets are outside, of its multipole. */
export function seriesValues(args: Series): void {
  const { isOutside, coefficients, values, width } = args;
  forEachPoint(args, (place, row, value) => {
    const { re, im, side } = place;
    horner(args, place, row);
    if (isOutside) {
      // f′ = (a₀ + x P′)(−x/s) and f″ = (a₀ + 2x P′ + x² P″)(−x/s)².
      const charge = coefficients[row];
      for (const at of [2, 4, 4]) multiplyAt(jet, at, re, im);
      jet[0] += charge * place.logarithm;
      jet[4] += charge + 2 * jet[2];
      jet[5] += 2 * jet[3];
      jet[2] += charge;
    }
    for (const at of [2, 4, 4]) multiplyAt(jet, at, (isOutside ? -re : 1) / side, isOutside ? -im / side : 0);
    addFields(args, jet, values, value, width);
  });
}

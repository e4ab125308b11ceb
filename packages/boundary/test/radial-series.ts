// Scattering of exp(ikx) by a round medium, from the radial equation of each angular mode. It uses no integral equation.
import { besselJ, besselSequence, besselY } from "@farfield/special";
import { complex } from "@farfield/special/internal";

const { add, cis, divide, multiply, times } = complex;
const STEPS = 1200;

/** R″ + R′/r + (k²n² − m²/r²)R = 0 by the classical Runge-Kutta method. It returns [R, R′] at each step. */
function integrateMode(m, k, squares, inner, step) {
  const slope = (r, square, [value, derivative]) => [
    derivative,
    ((m * m) / (r * r) - k * k * square) * value - derivative / r,
  ];
  const moved = (y, dy, by) => [y[0] + by * dy[0], y[1] + by * dy[1]];
  const kn = k * Math.sqrt(squares[0]);
  const path = [
    [besselJ(m, kn * inner), (kn * (besselJ(m - 1, kn * inner) - besselJ(m + 1, kn * inner))) / 2],
  ];
  for (let i = 0; i < STEPS; i++) {
    const [r, y] = [inner + i * step, path[i]];
    const a = slope(r, squares[2 * i], y);
    const b = slope(r + step / 2, squares[2 * i + 1], moved(y, a, step / 2));
    const c = slope(r + step / 2, squares[2 * i + 1], moved(y, b, step / 2));
    const d = slope(r + step, squares[2 * i + 2], moved(y, c, step));
    path.push(moved(moved(moved(moved(y, a, step / 6), b, step / 3), c, step / 3), d, step / 6));
  }
  return path;
}

/** The real index `profile(r)` is constant below the radius `inner`, and 1 above `outer`. */
export function radialSeries({ profile, wavenumber: k, inner, outer }) {
  const step = (outer - inner) / STEPS;
  const squares = Array.from({ length: 2 * STEPS + 1 }, (_, i) => profile(inner + (i * step) / 2) ** 2);
  const hankel = (m) => ({ re: besselJ(m, k * outer), im: besselY(m, k * outer) });

  // Outside, mode m is J + scattered · H, and inside it is inside · R.
  const modes = Array.from({ length: Math.ceil(k * outer) + 20 }, (_, m) => {
    const path = integrateMode(m, k, squares, inner, step);
    const [value, derivative] = path[STEPS];
    const h = hankel(m);
    const wronskian = add(
      times(add(hankel(m - 1), times(hankel(m + 1), -1)), (k * value) / 2),
      times(h, -derivative),
    );
    const scattered = divide({ re: -wronskian.re, im: 0 }, wronskian);
    const inside = divide({ re: 0, im: 2 / (Math.PI * outer) }, wronskian);
    return { path, scattered, inside };
  });
  const sumModes = (angle, term) =>
    modes.reduce(
      (sum, mode, m) =>
        add(sum, times(multiply(cis((m * Math.PI) / 2), term(mode, m)), (m ? 2 : 1) * Math.cos(m * angle))),
      { re: 0, im: 0 },
    );

  /** The scattered field. Between the two radii, r must be at a step. */
  function fieldAt(r, angle) {
    if (r >= outer) {
      const h = besselSequence("H1", modes.length, k * r);
      return sumModes(angle, ({ scattered }, m) => multiply(scattered, { re: h[2 * m], im: h[2 * m + 1] }));
    }
    const radial = (path, m) =>
      r < inner ? besselJ(m, k * profile(0) * r) : path[Math.round((r - inner) / step)][0];
    const total = sumModes(angle, ({ inside, path }, m) => times(inside, radial(path, m)));
    return add(total, times(cis(k * r * Math.cos(angle)), -1));
  }
  const patternAt = (angle) =>
    sumModes(angle, ({ scattered }, m) =>
      multiply(scattered, times(cis((-(2 * m + 1) * Math.PI) / 4), Math.sqrt(2 / (Math.PI * k)))),
    );
  return { fieldAt, patternAt };
}

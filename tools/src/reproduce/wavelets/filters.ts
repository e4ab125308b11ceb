/** The figures on filters and splines in the papers on wavelet operators. */
import { autocorrelation, bSpline } from "@farfield/wavelets";
import type { Comparison, Paper } from "../figure.js";

function fractionFigure(figure: string, fraction: string, measured: number): Comparison {
  const [numerator, denominator = 1] = fraction.split("/").map(Number);
  const expected = numerator / denominator;
  return {
    figure: `${figure} = ${fraction}`,
    expected,
    measured,
    ok: Math.abs(measured / expected - 1) < 1e-14,
  };
}

/** a_1, a_3, … by the number of vanishing moments. */
const autocorrelations = {
  2: "9/8 -1/8",
  3: "75/64 -25/128 3/128",
  4: "1225/1024 -245/1024 49/1024 -5/1024",
  5: "19845/16384 -2205/8192 567/8192 -405/32768 35/32768",
  6: "160083/131072 -38115/131072 22869/262144 -5445/262144 847/262144 -63/262144",
};

export const beylkin1992Filters: Paper = {
  name: "Beylkin 1992",
  part: "filters",
  notes: [],
  *compare() {
    for (const [moments, fractions] of Object.entries(autocorrelations)) {
      const a = autocorrelation(`db${moments}`);
      for (const [m, fraction] of fractions.split(" ").entries()) {
        yield fractionFigure(`Section 3, M = ${moments}, a_${2 * m + 1}`, fraction, a[2 * m + 1]);
      }
    }
  },
};

/** The even Q_m of (2.98) for the cubic, which invert the moments of the B-spline of degree 7 under convolution. */
function dualMoments(): number[] {
  const beta = bSpline(7);
  // Up to its degree, a B-spline has the moments of its values at the integers.
  const moment = (n: number): number =>
    [-3, -2, -1, 0, 1, 2, 3].reduce((sum, k) => sum + k ** n * beta(k), 0);
  const q = [1 / moment(0)];
  for (let m = 2; m < 8; m += 2) {
    let sum = 0;
    for (let n = 2, binomial = 1; n <= m; n += 2) {
      binomial *= ((m - n + 2) * (m - n + 1)) / (n * (n - 1));
      sum += binomial * q[(m - n) / 2] * moment(n);
    }
    q.push(-sum * q[0]);
  }
  return q;
}

export const cramer1996Splines: Paper = {
  name: "Cramer 1996",
  part: "splines",
  notes: ["The fractions are the exact solution of (2.98) for the cubic spline."],
  compare() {
    const q = dualMoments();
    return ["1", "-2/3", "7/5", "-36/7"].map((fraction, k) =>
      fractionFigure(`(2.98), Q_${2 * k}`, fraction, q[k]),
    );
  },
};

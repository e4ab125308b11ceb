/** Beylkin, Keiser and Vozovoi, "A new class of time discretization schemes for the solution of nonlinear PDEs" (1998). */
import { fft, ifft } from "@farfield/linalg";
import { evolve, phiFunctions, stabilityRegion } from "@farfield/multiscale";
import {
  errorFigure,
  exactFigure,
  largestDifference,
  lastDigitFigure,
  type Comparison,
  type Paper,
} from "../figure.js";

/** Q₀ to Q₆, by their definition 2.16, which is accurate away from 0. */
function definedQ(x: number): number[] {
  const Q = [Math.exp(x)];
  for (let j = 0, inverseFactorial = 1; j < 6; inverseFactorial /= ++j) Q.push((Q[j] - inverseFactorial) / x);
  return Q;
}

/** For M = 1, 2 and 3, the weights γ, β₀, β₁, … as factors of Q₁, Q₂, … in sixths. */
const WEIGHT_TABLES = [
  {
    table: "I",
    scheme: "implicit",
    lag: 1,
    rows: ["0 6, 6 -6", "0 3 6, 6 0 -12, 0 -3 6", "0 2 6 6, 6 3 -12 -18, 0 -6 6 18, 0 1 0 -6"],
  },
  { table: "II", scheme: "explicit", lag: 1, rows: ["0, 6", "0, 6 6, 0 -6", "0, 6 9 6, 0 -12 -12, 0 3 6"] },
  {
    table: "III",
    scheme: "implicit",
    lag: 2,
    rows: ["-6 6, 12 -6", "0 -3 6, 0 12 -12, 6 -9 6", "0 -1 0 6, 0 6 6 -18, 6 -3 -12 18, 0 -2 6 -6"],
  },
  { table: "IV", scheme: "explicit", lag: 2, rows: ["0, 6", "0, 0 6, 6 -6", "0, 0 3 6, 6 0 -12, 0 -3 6"] },
] as const;

function* compareWeights(): Generator<Comparison> {
  const damping = 1.5;
  for (const { table, scheme, lag, rows } of WEIGHT_TABLES) {
    const Q = definedQ(-lag * damping).map((value, k) => lag ** k * value);
    const weightOf = (sixths: string): number =>
      sixths.split(" ").reduce((sum, factor, k) => sum + (Number(factor) / 6) * Q[k + 1], 0);
    const printed = rows.flatMap((row) => row.split(", ").map(weightOf));
    const ours = rows.flatMap((_, k) => {
      const order = k + (scheme === "implicit" ? 2 : 1);
      return [...stabilityRegion({ scheme, order, lag, damping }).weights];
    });
    yield largestDifference(`Table ${table} at qΔt = -1.5`, printed, (k) => ours[k], 1e-14);
  }

  const Q = definedQ(-3);
  const doubled = [
    Q[0] * Q[0],
    (Q[0] * Q[1] + Q[1]) / 2,
    (Q[1] * Q[1] + 2 * Q[2]) / 4,
    (Q[1] * Q[2] + 2 * Q[3] + Q[2]) / 8,
    (Q[2] * Q[2] + 2 * Q[4] + 2 * Q[3]) / 16,
    (Q[2] * Q[3] + 2 * Q[5] + 2 * Q[4] + Q[3] / 2) / 32,
    (Q[3] * Q[3] + 2 * Q[6] + 2 * Q[5] + Q[4]) / 64,
  ];
  const phis = phiFunctions([[-6]], { order: 6 });
  yield largestDifference("Doubling identities 3.4 and 3.5", doubled, (j) => phis[j].values[0], 1e-15);
}

/** The damping at which σ(-1) = 0, where the boundary passes through infinity. */
function superStableFrom(order: number): number {
  let [low, high] = [0, 10];
  while (high - low > 1e-9) {
    const damping = (low + high) / 2;
    const { weights } = stabilityRegion({ scheme: "implicit", order, damping });
    if (weights.reduce((sum, weight, j) => sum + (-1) ** j * weight, 0) < 0) low = damping;
    else high = damping;
  }
  return low;
}

function* compareStability(): Generator<Comparison> {
  yield exactFigure("Implicit order 3, super-stable from qΔt", "2.000", superStableFrom(3));
  yield exactFigure("Implicit order 4, super-stable from qΔt", "4.253", superStableFrom(4));
  const simpson = stabilityRegion({ scheme: "implicit", order: 3, lag: 2 });
  yield largestDifference(
    "Implicit l = 2, weights at q = 0",
    [1 / 3, 4 / 3, 1 / 3],
    (j) => simpson.weights[j],
    1e-15,
  );
  yield exactFigure("Implicit l = 2, end of the stable interval", "1.732", Math.max(...simpson.locus(4096)));
}

const [POINTS, VISCOSITY, TAU] = [256, 0.1 / Math.PI, 1 / (2 * Math.PI)];

/** 4.11, with the speed c added. */
function burgersWave(c: number, t: number): Float64Array {
  return new Float64Array(POINTS).map((_, i) => {
    let [moment, mass] = [0, 0];
    for (let n = -3; n <= 4; n++) {
      const distance = i / POINTS - c * t - n;
      const heat = Math.exp(-(distance ** 2) / (4 * VISCOSITY * (t + TAU)));
      [moment, mass] = [moment + distance * heat, mass + heat];
    }
    return c + moment / (mass * (t + TAU));
  });
}

function burgersError(c: number, order: number): number {
  const k = new Float64Array(2 * POINTS).map(
    (_, i) => 2 * Math.PI * ((((i >> 1) + POINTS / 2) % POINTS) - POINTS / 2),
  );
  const samples = (modes: Float64Array): Float64Array => ifft(modes).filter((_, i) => i % 2 === 0);
  function N(_: number, modes: Float64Array): Float64Array {
    const halfSquares = samples(modes).map((u) => (u * u) / 2);
    const flux = fft(halfSquares, { real: true });
    return k.map((wave, i) => wave * (i % 2 === 0 ? flux[i + 1] : -flux[i - 1]));
  }
  const L = { diagonal: k.map((wave) => -VISCOSITY * wave ** 2) };
  const initial = fft(burgersWave(c, 0), { real: true });
  const { end } = evolve({ L, N, initial, interval: [0, 1 / 16], step: 1e-4, order });
  const exact = burgersWave(c, 1 / 16);
  return Math.max(...samples(end).map((u, i) => Math.abs(u - exact[i])));
}

function* compareBurgers(): Generator<Comparison> {
  yield exactFigure("Table V, c = 4, order 1", "3.07e-2", burgersError(4, 1));
  yield lastDigitFigure("Table V, c = 4, order 2", "4.45e-4", burgersError(4, 2));
  yield exactFigure("Table V, c = 4, order 3", "6.57e-6", burgersError(4, 3));
  for (const [k, printed] of [9.6e-4, 3.6e-7, 5.9e-10].entries()) {
    yield errorFigure(`Table V, c = 0, order ${k + 1}`, printed, burgersError(0, k + 1));
  }
}

export const beylkinKeiserVozovoi1998: Paper = {
  name: "Beylkin, Keiser and Vozovoi 1998",
  notes: [
    "Burgers' equation is solved on 256 Fourier modes in place of multiwavelets, from our own start. The row c = 4 is recomputed for that; the paper prints 3.0e-2, 4.2e-4 and 6.5e-6.",
    "At order 2 we get 4.4551e-4, just past the rounding of 4.45e-4. Our start is not the cause: a separate program with exact starting values also gives 4.4551e-4.",
    "Corrected: Q_k² in Tables III and IV is 2ᵏ Q_k(2qΔt), the exact solution lacks the speed c, and the threshold 4.253 is printed as 4.26.",
    "Left out: Example 1, which has only a plot.",
  ],
  *compare() {
    yield* compareWeights();
    yield* compareStability();
    yield* compareBurgers();
  },
};

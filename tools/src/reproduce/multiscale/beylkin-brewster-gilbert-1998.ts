/** Beylkin, Brewster and Gilbert, "A multiresolution method for numerical reduction and homogenization of nonlinear ODEs" (1998). */
import { reduceOde, type ScalarOdeOptions } from "@farfield/multiscale";
import { integrate } from "@farfield/quadrature";
import { errorFigure, exactFigure, lastDigitFigure, type Comparison, type Paper } from "../figure.js";

const RATE = 4 * Math.PI;

/** x' = a x² cos 4πt. The mean over the cells of what the exact averages leave of the reduced equation. */
function meanResidual(a: number, initial: number, options: Omit<ScalarOdeOptions, "F">): number {
  const { reduced, edges } = reduceOde({ ...options, F: (t, x) => a * x * x * Math.cos(RATE * t) });
  const exact = (t: number): number => initial / (1 - ((a * initial) / RATE) * Math.sin(RATE * t));
  const cells = edges.length - 1;
  let [reached, sum] = [initial, 0];
  for (let k = 0; k < cells; k++) {
    const average = cells * integrate(exact, edges[k], edges[k + 1]).value;
    const t = (k + 0.5) / cells;
    const gain = reduced.F(t, average) / cells;
    sum += Math.abs(reduced.G(t, average) - reached - gain / 2);
    reached += gain;
  }
  return sum / cells;
}

function* compareTables(): Generator<Comparison> {
  const residual = (fineLevel: number, samples: number, degree: number): number =>
    meanResidual(RATE, 0.5, { box: [0.1, 1.2], cells: 2, levels: fineLevel - 1, samples, degree });
  for (const [k, checked] of ["0.0774", "0.0286", "0.0067", "0.0016"].entries()) {
    yield (k === 1 ? lastDigitFigure : exactFigure)(
      `Table 1, δ = 2^-${k + 2}`,
      checked,
      residual(k + 2, 50, 1),
    );
  }
  yield exactFigure("Table 1, δ = 2^-3, with cubic interpolation", "0.0286", residual(3, 50, 3));
  const linear = { 6: 0.0238, 10: 0.0098, 15: 0.0052, 25: 0.0029, 30: 0.0024, 50: 0.0019 };
  const cubic = { 6: 0.0045, 10: 0.002, 15: 0.002, 25: 0.002 };
  for (const [name, degree, column] of [["linear", 1, linear] as const, ["cubic", 3, cubic] as const]) {
    for (const [samples, printed] of Object.entries(column)) {
      yield errorFigure(
        `Table 2, ${name}, ${samples} samples`,
        printed,
        residual(5, Number(samples), degree),
      );
    }
  }

  const hybrid = {
    box: [0, 0.2],
    cells: 4,
    levels: 8,
    method: "hybrid",
    order: 1,
    samples: 10,
    degree: 3,
  } as const;
  for (const [tableLevels, printed] of [0.00106, 0.00093, 0.00092, 0.00092].entries()) {
    const error = meanResidual(1, 0.1, { ...hybrid, tableLevels });
    yield errorFigure(`Table 3, tables from δ = 2^-${tableLevels + 2}`, printed, error);
  }
}

/** The forcing's frequency over π and its amplitude, the count of orbits, and the start and ratio of the last ones. */
const ORBITS = [
  { frequency: 16, amplitude: 1, count: 3, last: ["-0.01989 1.1331", "0.97984 0.7789"] },
  { frequency: 16, amplitude: 20, count: 3, last: ["-0.39777 1.1000", "0.47570 0.8264"] },
  { frequency: 8, amplitude: 40, count: 1, last: ["-1.58644 0.7055"] },
];

function* compareOrbits(): Generator<Comparison> {
  for (const { frequency, amplitude, count, last } of ORBITS) {
    const period = 2 / frequency;
    const F = (t: number, x: number): number => x - x ** 3 + amplitude * Math.sin(frequency * Math.PI * t);
    const orbits = reduceOde({ F, box: [-2.5, 2.5], interval: [0, period], eps: 1e-7 }).periodicOrbits();
    const name = `Tables 4 and 5, 1/ε = ${frequency}π, A = ${amplitude}`;
    yield exactFigure(`${name}, orbits`, String(count), orbits.length);
    for (const [k, { start, multiplier, stability }] of orbits.slice(-last.length).entries()) {
      const [checkedStart, ratio] = last[k].split(" ");
      yield exactFigure(`${name}, start of the ${stability} orbit`, checkedStart, start);
      yield exactFigure(`${name}, its ratio over δ = 1/8`, ratio, multiplier ** (1 / (8 * period)));
    }
  }
}

/** For x' = x² at x = 1, F F' = F² F'' = 2. */
function* compareLimits(): Generator<Comparison> {
  const { reduced } = reduceOde({
    F: (_, x) => x * x,
    box: [0, 2],
    method: "series",
    order: 1,
    levels: 12,
  });
  yield exactFigure("Theorem VI.1, limit 1/12 in g", "0.083333", (reduced.G(0, 1) - 1) / 2);
  yield exactFigure("Theorem VI.1, limit 1/24 in f", "0.041667", (reduced.F(0, 1) - 1) / 2);
}

export const beylkinBrewsterGilbert1998: Paper = {
  name: "Beylkin, Brewster and Gilbert 1998",
  notes: [
    "The paper gives no ranges for its tables. Ours is [0.1, 1.2] in Tables 1 and 2, for which Table 1 was recomputed; it prints 0.0774, 0.0290, 0.0069 and 0.0019.",
    "For δ = 2^-3 the scheme's own error is 0.02860, and linear interpolation in every table adds 0.00013. A separate program gives the same 0.02873.",
    "The orbits are compared with those found by shooting. The printed ones are off by up to 0.02, and their ratios by up to 0.05.",
  ],
  *compare() {
    yield* compareTables();
    yield* compareOrbits();
    yield* compareLimits();
  },
};

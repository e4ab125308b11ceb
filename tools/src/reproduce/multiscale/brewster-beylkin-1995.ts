/** Brewster and Beylkin, "A multiresolution strategy for numerical homogenization" (1995). */
import { layeredMedium, reduceLinearOde, type ReducedLinearOde } from "@farfield/multiscale";
import {
  errorFigure,
  exactFigure,
  largestDifference,
  lastDigitFigure,
  type Comparison,
  type Paper,
} from "../figure.js";

const ALPHA = 1.5;

function oscillator(levels: number): ReducedLinearOde {
  return reduceLinearOde({ A: [0, ALPHA], complex: true, levels });
}

/** The largest error in the averages of x = -exp(iαt) over unit cells. */
function oscillatorError(levels: number, periods: number): number {
  const { averages } = oscillator(levels).solve([-1, 0], { periods });
  const size = -Math.sin(ALPHA / 2) / (ALPHA / 2);
  let largest = 0;
  for (let k = 0; k < periods; k++) {
    const phase = ALPHA * (k + 0.5);
    const error = Math.hypot(
      averages[2 * k] - size * Math.cos(phase),
      averages[2 * k + 1] - size * Math.sin(phase),
    );
    largest = Math.max(largest, error);
  }
  return largest;
}

function* compareOscillator(): Generator<Comparison> {
  const system = { A: (t: number) => Math.sin(50 * t), p: (t: number) => Math.cos(30 * t) };
  const fine = reduceLinearOde({ ...system, cells: 256, levels: 0 }).solve(1).averages;
  const mean = reduceLinearOde({ ...system, levels: 8 }).solve(1).averages[0];
  const fineMean = fine.reduce((sum, value) => sum + value) / fine.length;
  yield largestDifference("Reduced solution against the fine one's average", [fineMean], () => mean, 1e-14);

  const [{ B }] = oscillator(26).coefficients();
  yield largestDifference("Example 1, limit of B₀", [-0.194930388587967], () => B.values[0], 1e-15);
  yield exactFigure("Example 1, error on [0, 64], n = -11", "3.87e-6", oscillatorError(11, 64));
  yield exactFigure("Example 1, error on [0, 64], n = -12", "9.68e-7", oscillatorError(12, 64));
  yield errorFigure("Example 1, error over 2²⁰ steps, n = -26", 1e-8, oscillatorError(26, 2 ** 20));
}

function* compareMedia(): Generator<Comparison> {
  const density = (z: number): number => (z < 0.5 ? 2 : 1e-4);
  const compliance = (z: number): number => (z < 0.5 ? 1e-4 : 2);
  const layers = layeredMedium({ density, stiffness: (z) => 1 / compliance(z), eps: 1e-11 });
  const slowness = (frequency: number): number => layers.dispersion(frequency).wavenumber / frequency;
  yield exactFigure("Two layers, band edge", "1.99996667", layers.stopBands([1, 3])[0][0]);
  yield exactFigure("Two layers, effective speed", "0.99995", 1 / slowness(1e-4));
  yield exactFigure("Two layers, cubic term of κ", "0.04167", (slowness(0.01) - slowness(1e-5)) / 0.01 ** 2);
  yield exactFigure("Two layers, κ(1)", "1.04724566", slowness(1));

  const corner = (frequency: number): number => {
    const A = (z: number): number[] => [0, frequency * compliance(z), -frequency * density(z), 0];
    return reduceLinearOde({ A, levels: 8 }).coefficients()[0].A.values[1];
  };
  // Near a simple pole, the reciprocal is nearly linear.
  const [below, above] = [3.99, 4.01].map((frequency) => 1 / corner(frequency));
  yield exactFigure("Two layers, pole of the coefficients", "4.0", 3.99 + (0.02 * below) / (below - above));

  const mathieu = layeredMedium({ density: (z) => 2 + Math.sin(2 * Math.PI * z), stiffness: () => 1 });
  const [band] = mathieu.stopBands([1, 3]);
  yield lastDigitFigure("Mathieu, lower edge of the first stop band", "1.98212", band[0]);
  yield exactFigure("Mathieu, upper edge of the first stop band", "2.54700", band[1]);
}

export const brewsterBeylkin1995: Paper = {
  name: "Brewster and Beylkin 1995",
  notes: [
    "The errors of Example 1 and the band of Mathieu's equation are only plotted there. Their values are recomputed ones.",
    "Mathieu's edges were recomputed at n = -10, which moves the lower one from its limit 1.982114 to 1.982116. Ours is the limit.",
    "Corrected: the band edge is printed as 1.99990001, though the paper's own interpolation gives 1.99996. Its cubic term 0.4166 lacks a zero, and its speed 1.00005 is the inverse.",
    "Left out: Example 2, whose medium is random.",
  ],
  *compare() {
    yield* compareOscillator();
    yield* compareMedia();
  },
};

// Two narrow charges in a periodic plasma, on a grid of 67 million points of which about 11,000 coefficients matter.
import { solvePeriodic } from "farfield/multiscale";
import { lines, plot } from "./plot.js";

const width = 0.002;
/** @type {(x: number, y: number) => number} */
const charge = (x, y) => Math.exp(-(x * x + y * y) / (2 * width ** 2)) / (2 * Math.PI * width ** 2);
/** @type {(x: number, y: number) => number} */
const source = (x, y) => charge(x - 0.4, y - 0.5) - charge(x - 0.6, y - 0.5);

const x = Array.from({ length: 501 }, (_, i) => i / 500);
const line = x.flatMap((at) => [at, 0.5]);
const [bare, screened] = [0, 30 ** 2].map((potential) =>
  solvePeriodic({ dim: 2, size: 8192, source, potential, eps: 1e-4 }),
);
const curves = { Poisson: bare.evaluate(line), "screened, κ = 30": screened.evaluate(line) };
await plot(
  process.argv[2] ?? "screened-charges.svg",
  lines({ title: "The potential along y = ½", x, curves, yTitle: "u" }),
);

console.log("Coefficients kept:", screened.coefficientCount);
console.log("Screened potential at 1/κ from a charge:", screened.evaluate([0.4 - 1 / 30, 0.5])[0].toFixed(4));

// A bistable system under fast forcing: its periodic orbits, and the slow drift of its averages towards them.
import { reduceOde } from "farfield/multiscale";
import { lines, plot } from "./plot.js";

const period = 1 / 8;
/** @type {(t: number, x: number) => number} */
const F = (t, x) => x - x ** 3 + 20 * Math.sin((2 * Math.PI * t) / period);
const reduced = reduceOde({ F, box: [-2.5, 2.5], interval: [0, period] });

for (const { stability, mean, start } of reduced.periodicOrbits()) {
  console.log(`${stability} orbit with the mean ${mean.toFixed(4)}, from ${start.toFixed(5)}`);
}

// One step spans a whole period of the forcing.
const periods = 64;
const curves = Object.fromEntries(
  [1.2, 0, -0.39, -0.41, -1, -1.9].map((start) => [
    `x(0) = ${start}`,
    reduced.solve(start, { periods }).averages,
  ]),
);
const x = Array.from({ length: periods }, (_, k) => (k + 0.5) * period);
const chart = lines({ title: "Averages over each period of the forcing", x, xTitle: "t", curves });
await plot(process.argv[2] ?? "forced-orbits.svg", chart);

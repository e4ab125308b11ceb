// A rod whose conductivity rises 55-fold along it cools from a hot middle, until only its slowest mode is left.
import { twoPointProblem } from "farfield/multiscale";
import { lines, plot } from "./plot.js";

const rod = twoPointProblem({ size: 128, diffusion: (x) => Math.exp(4 * x), eps: 1e-5 });
const [dt, steps] = [1e-4, 20];
const { advance } = rod.crankNicolson(dt);

/** @type {Float64Array[]} */
const states = [rod.points.map((x) => Math.exp(-200 * (x - 0.5) ** 2))];
while (states.length < 36) states.push(advance(states[states.length - 1], { steps }).values);
const curves = Object.fromEntries(
  states.slice(0, 5).map((u, k) => [`t = ${(k * steps * dt).toFixed(3)}`, u]),
);
await plot(
  process.argv[2] ?? "cooling-rod.svg",
  lines({ title: "A cooling rod", x: rod.points, curves, yTitle: "u" }),
);

const [before, after] = states.slice(-2).map((u) => Math.hypot(...u));
console.log("Rate of decay:", (Math.log(before / after) / (steps * dt)).toFixed(2));
console.log("Lowest eigenvalue:", rod.lowestEigenpair().value.toFixed(2));

// Burgers' equation u_t = ν u_xx - u u_x in a wavelet basis, where the exponential of the diffusion is sparse.
import { evolve } from "farfield/multiscale";
import { derivative, linearCombination } from "farfield/wavelets";
import { lines, plot } from "./plot.js";

const [size, viscosity] = [128, 0.1];
const grid = { wavelet: "db6", size, spacing: (2 * Math.PI) / size };
const x = new Float64Array(size).map((_, i) => i * grid.spacing);
const slope = derivative(grid);

const { times, states, end } = evolve({
  L: linearCombination([[viscosity, derivative({ ...grid, order: 2 })]]),
  N: (t, u) => slope.apply(u.map((value) => -(value ** 2) / 2)),
  initial: x.map(Math.sin),
  interval: [0, 2],
  frames: 4,
  step: 0.005,
});

// Cole and Hopf's solution is a mean of (x - y)/t over the line.
/** @type {(at: number, t: number) => number} */
function exact(at, t) {
  let [sum, total] = [0, 0];
  for (let y = at - 8; y < at + 8; y += 0.02) {
    const weight = Math.exp((Math.cos(y) - (at - y) ** 2 / (2 * t)) / (2 * viscosity));
    sum += (weight * (at - y)) / t;
    total += weight;
  }
  return sum / total;
}
console.log("Largest error:", Math.max(...end.map((u, i) => Math.abs(u - exact(x[i], 2)))).toExponential(1));

const curves = Object.fromEntries(states.map((u, k) => [`t = ${times[k]}`, u]));
await plot(process.argv[2] ?? "burgers.svg", lines({ title: "Burgers' equation", x, yTitle: "u", curves }));

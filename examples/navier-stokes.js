// Periodic flow in the plane, for the vorticity ω: ω_t = ν Δω - u·∇ω. The diffusion is diagonal in Fourier modes.
import { fft, ifft } from "farfield/linalg";
import { evolve } from "farfield/multiscale";
import { plot } from "./plot.js";

/** @typedef {(x: number, y: number) => number} Field */

const [n, viscosity] = [48, 0.01];
const shape = [n, n];
/** @param {(i: number, j: number) => number} entry */
const table = (entry) => new Float64Array(n * n).map((_, m) => entry(Math.floor(m / n), m % n));
/** @param {Field} field */
const sample = (field) => table((i, j) => field((2 * Math.PI * i) / n, (2 * Math.PI * j) / n));
/** @param {number} i */
const wave = (i) => (i < n / 2 ? i : i - n);
const [kx, ky] = [table((i) => wave(i)), table((i, j) => wave(j))];
const squares = kx.map((k, m) => k ** 2 + ky[m] ** 2);

/**
 * The gradient, as the complex field ∂x + i ∂y, of the field with these modes.
 * @param {Float64Array} modes
 */
function gradient(modes) {
  const turned = modes.map((_, i) => (i % 2 === 0 ? -modes[i + 1] : modes[i - 1]));
  return ifft(
    modes.map((mode, i) => kx[i >> 1] * turned[i] - ky[i >> 1] * mode),
    { shape },
  );
}

/** @type {(t: number, modes: Float64Array) => Float64Array} */
function advection(t, modes) {
  const [w, psi] = [gradient(modes), gradient(modes.map((mode, i) => mode / (squares[i >> 1] || 1)))];
  const product = squares.map((_, m) => psi[2 * m] * w[2 * m + 1] - psi[2 * m + 1] * w[2 * m]);
  // The top third of the modes would alias.
  return fft(product, { shape, real: true }).map((mode, i) => (squares[i >> 1] < (n / 3) ** 2 ? mode : 0));
}

/** @type {(vorticity: Field, time: number, step: number) => Float64Array} */
function flow(vorticity, time, step) {
  const L = { diagonal: new Float64Array(2 * n * n).map((_, i) => -viscosity * squares[i >> 1]) };
  const initial = fft(sample(vorticity), { shape, real: true });
  const { end } = evolve({ L, N: advection, initial, interval: [0, time], step });
  return ifft(end, { shape }).filter((_, i) => i % 2 === 0);
}
/** @type {(a: Float64Array, b: Float64Array) => number} */
const distance = (a, b) => Math.max(...a.map((value, m) => Math.abs(value - b[m])));

/** @type {Field} */
const cells = (x, y) => Math.sin(x) * Math.sin(y);
const decayed = sample((x, y) => cells(x, y) * Math.exp(-2 * viscosity));
console.log("Error in the Taylor-Green vortex:", distance(flow(cells, 1, 0.1), decayed).toExponential(1));

/** @type {Field} */
const vortex = (x, y) => 3 * Math.exp(-2.5 * (x ** 2 + (y - Math.PI) ** 2));
/** @type {Field} */
const pair = (x, y) => vortex(x - Math.PI - 0.8, y) + vortex(x - Math.PI + 0.8, y);
const [rough, middle, fine] = [0.04, 0.02, 0.01].map((step) => flow(pair, 5, step));
console.log(
  "Order for two merging vortices:",
  Math.log2(distance(rough, middle) / distance(middle, fine)).toFixed(1),
);

const values = Array.from(fine, (vorticity, m) => ({ x: Math.floor(m / n), y: m % n, vorticity }));
const color = { field: "vorticity", type: "quantitative", scale: { scheme: "viridis" } };
const [x, y] = ["x", "y"].map((field) => ({
  field,
  type: "ordinal",
  axis: null,
  scale: { reverse: field === "y" },
}));
const chart = { title: "Two vortices merge", width: 384, height: 384, data: { values }, mark: "rect" };
await plot(process.argv[2] ?? "navier-stokes.svg", { ...chart, encoding: { x, y, color } });

// The velocity that a periodic sheet of 20,000 unevenly spaced vortices induces on itself: a Hilbert transform.
import { splineSum } from "farfield/multiscale";
import { lines, plot } from "./plot.js";

const { cos, exp, PI, sin, tan } = Math;
const count = 20_000;
/** @param {number} t */
const positionAt = (t) => t + 0.14 * sin(2 * PI * t);
/** @param {number} x */
const strength = (x) => exp(cos(2 * PI * x)) * cos(sin(2 * PI * x));
const sources = new Float64Array(count).map((_, n) => positionAt(n / count));
const charges = sources.map((x, n) => (strength(x) * (1 + 0.28 * PI * cos((2 * PI * n) / count))) / count);
// Midway between the vortices, the sum is the principal value to all orders.
const targets = new Float64Array(200).map((_, m) => positionAt(m / 200 + 0.5 / count));

const velocity = splineSum({
  kernel: (x) => 1 / tan(PI * x),
  period: 1,
  sources,
  charges,
  targets,
  eps: 1e-10,
});
const curves = { strength: targets.map(strength), velocity };
await plot(
  process.argv[2] ?? "vortex-sheet.svg",
  lines({ title: "A flat vortex sheet", x: targets, curves }),
);

const errors = targets.map((x, m) => Math.abs(velocity[m] - exp(cos(2 * PI * x)) * sin(sin(2 * PI * x))));
console.log("Largest error:", Math.max(...errors).toExponential(1));

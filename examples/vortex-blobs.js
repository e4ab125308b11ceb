// Kirchhoff's elliptical vortex, as blobs that move by the midpoint rule. With vorticity 1 and semi-axes a and b, it
// keeps its shape and turns at the rate ab/(a + b)².
import { laplace, sum, withShortRange } from "farfield/fmm";

const [a, b] = [1, 0.5];
const spacing = Number(process.argv[2] ?? 0.02);
const [steps, dt, core] = [5, 0.2, 1.5 * spacing];

// A blob is a disc of even vorticity. Outside, it has the stream function of a point vortex, −log(r)/2π. Within, the
// short-range term takes that away again and puts a parabola in its place.
const kernel = withShortRange(laplace(), {
  cutoff: core,
  evaluate([x, y]) {
    const s = (x * x + y * y) / core ** 2;
    return (Math.log(s) + 1 - s) / (4 * Math.PI);
  },
  gradient([x, y], out) {
    const factor = (1 / (x * x + y * y) - 1 / core ** 2) / (2 * Math.PI);
    out[0] = factor * x;
    out[1] = factor * y;
  },
});

/** @type {number[]} */
let blobs = [];
for (let x = spacing / 2 - a; x < a; x += spacing) {
  for (let y = spacing / 2 - b; y < b; y += spacing) if (Math.hypot(x / a, y / b) < 1) blobs.push(x, y);
}
const circulations = new Float64Array(blobs.length / 2).fill(spacing ** 2);

/**
 * The blobs after `time` at the velocity (∂ψ/∂y, −∂ψ/∂x) that they would have at `places`.
 * @param {number[]} places
 * @param {number} time
 */
function moved(places, time) {
  const { gradient } = sum({ kernel, dim: 2, sources: places, charges: circulations, eps: 1e-4 });
  return blobs.map((x, k) => x + time * (k % 2 === 0 ? gradient[k + 1] : -gradient[k - 1]));
}
for (let step = 0; step < steps; step++) blobs = moved(moved(blobs, dt / 2), dt);

// The long axis lies at half the angle of Σ (x + iy)².
let [re, im] = [0, 0];
for (let k = 0; k < blobs.length; k += 2) {
  re += blobs[k] ** 2 - blobs[k + 1] ** 2;
  im += 2 * blobs[k] * blobs[k + 1];
}
console.log(
  `${circulations.length} blobs turn at the rate`,
  (Math.atan2(im, re) / 2 / (steps * dt)).toFixed(3),
);
console.log("Kirchhoff's rate:", ((a * b) / (a + b) ** 2).toFixed(3));

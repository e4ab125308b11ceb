// A kernel density estimate in the plane: 200,000 samples of a standard normal, smoothed onto a grid.
import { gauss, sum } from "farfield/fmm";

const count = 200_000;
const samples = new Float64Array(2 * count);
for (let i = 0; i < count; i++) {
  const radius = Math.sqrt(-2 * Math.log((i + 0.5) / count));
  const angle = i * Math.PI * (3 - Math.sqrt(5));
  samples.set([radius * Math.cos(angle), radius * Math.sin(angle)], 2 * i);
}

const [side, spacing] = [201, 0.05];
const grid = [];
for (let i = 0; i < side ** 2; i++) grid.push(spacing * (i % side) - 5, spacing * Math.floor(i / side) - 5);

// A normal kernel of standard deviation h is exp(−r²/2h²)/2πh². Scott's rule gives h.
const bandwidth = count ** (-1 / 6);
const delta = 2 * bandwidth ** 2;
const { potential: density } = sum({
  kernel: gauss({ delta }),
  dim: 2,
  sources: samples,
  charges: new Float64Array(count).fill(1 / (count * Math.PI * delta)),
  targets: grid,
  derivatives: 0,
});

console.log("Total probability:", (spacing ** 2 * density.reduce((total, p) => total + p)).toFixed(4));
console.log("Density at the origin:", density[(side ** 2 - 1) / 2].toFixed(4));
console.log("That of the smoothed normal:", (1 / (2 * Math.PI * (1 + bandwidth ** 2))).toFixed(4));

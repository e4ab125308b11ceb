// A star cluster under its own softened gravity, by leapfrog steps, with G = 1 and a total mass of 1.
import { plummer, sum } from "farfield/fmm";

const count = Number(process.argv[2] ?? 10_000);
const [steps, dt, softening] = [20, 0.01, 0.05];
const kernel = plummer({ softening });

// Stars fill the unit ball evenly, along a spiral, and start in a slow spin about z.
const masses = new Float64Array(count).fill(1 / count);
const positions = new Float64Array(3 * count);
const velocities = new Float64Array(3 * count);
for (let i = 0; i < count; i++) {
  const radius = Math.cbrt((i + 0.5) / count);
  const z = 2 * ((i * 0.7548776662) % 1) - 1;
  const angle = 2 * Math.PI * i * 0.569840291;
  const [x, y] = [Math.cos(angle), Math.sin(angle)].map((c) => radius * c * Math.sqrt(1 - z * z));
  positions.set([x, y, radius * z], 3 * i);
  velocities.set([-0.5 * y, 0.5 * x, 0], 3 * i);
}

// The sum of m/r is minus the gravitational potential, so its gradient is the acceleration.
const gravity = () => sum({ kernel, sources: positions, charges: masses, eps: 1e-4 });

/** @type {(values: Float64Array, rates: Float64Array, time: number) => void} */
const advance = (values, rates, time) => rates.forEach((rate, k) => (values[k] += time * rate));

/** @param {import("farfield/fmm").SumResult} field */
function energy({ potential }) {
  const kinetic = velocities.reduce((total, v) => total + v * v, 0) / 2 / count;
  // A softened star feels its own potential, m/ε, which is no energy of the cluster.
  const binding = potential.reduce((total, u) => total + u - 1 / count / softening, 0) / 2 / count;
  return kinetic - binding;
}

let field = gravity();
const initial = energy(field);
for (let step = 0; step < steps; step++) {
  advance(velocities, field.gradient, dt / 2);
  advance(positions, velocities, dt);
  field = gravity();
  advance(velocities, field.gradient, dt / 2);
}
console.log("Energy at the start:", initial.toFixed(4));
console.log(`Relative drift after ${steps} steps:`, Math.abs(energy(field) / initial - 1).toExponential(1));

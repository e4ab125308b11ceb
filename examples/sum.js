// The potential and field of a rock-salt crystal: in one call, with a plan, and on all cores.
import { threads } from "farfield";
import { coulomb, planSum, sum, sumJob } from "farfield/fmm";

const side = 31;
const sources = new Float64Array(3 * side ** 3);
const charges = new Float64Array(side ** 3);
for (let i = 0; i < charges.length; i++) {
  const site = [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)];
  sources.set(site, 3 * i);
  charges[i] = (site[0] + site[1] + site[2]) % 2 === 0 ? 1 : -1;
}
const centre = (charges.length - 1) / 2;

const { potential } = sum({ kernel: coulomb(), sources, charges, eps: 1e-6 });
console.log("Potential at the centre:", potential[centre].toFixed(4));

// A plan does the work that depends only on the points once.
const plan = planSum({ kernel: coulomb(), sources, eps: 1e-6 });
const doubled = plan.apply({ charges: charges.map((q) => 2 * q) });
console.log("With doubled charges:", doubled.potential[centre].toFixed(4));

const pool = await threads();
try {
  const threaded = await pool.run(sumJob({ kernel: coulomb(), sources, charges, eps: 1e-6 }));
  console.log(
    "The same bits on threads:",
    threaded.potential.every((u, i) => u === potential[i]),
  );
} finally {
  await pool.close();
}

/** Schmidt and Lee, "Implementing the fast multipole method in three dimensions" (1991). */
import { coulomb, latticeOf, unitVectors } from "@farfield/expansions/internal";
import { directSum, sum, type SumOptions } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { errorFigure, exactFigure, largestDifference, type Comparison, type Paper } from "../figure.js";

const latticeSums = [
  {
    images: "the unit lattice",
    nearRadius: 0.9,
    printed: [3.108226682699, 0.573329289435, 3.25929309335],
  },
  {
    images: "all but 26 neighbours",
    nearRadius: 1.9,
    printed: [0.1171637703, 0.000761054288, 0.003014919966],
  },
];

const boundary = { cell: [1, 1, 1] };
/** Each `eps` leads to the paper's order. */
const tables = [
  { name: "I, free", order: 8, eps: 1e-3, force: 3.9e-4, energy: 1.1e-4 },
  { name: "I, free", order: 16, eps: 2e-6, force: 1.6e-5, energy: 4.1e-6 },
  { name: "II, periodic", order: 8, eps: 1e-3, force: 1.1e-3, energy: 7.1e-4, boundary },
  { name: "II, periodic", order: 16, eps: 2e-6, force: 2.7e-5, energy: 1.2e-5, boundary },
];

function neutralCube(count: number): { sources: Float64Array; charges: Float64Array } {
  const { points, charges } = distributions.cube(count, 1);
  const mean = charges.reduce((total, charge) => total + charge) / count;
  return { sources: points, charges: charges.map((charge) => 2 * (charge - mean)) };
}

function rockSaltEnergy(): number {
  const sites = Array.from({ length: 8 }, (_, site) => [site & 1, (site >> 1) & 1, site >> 2]);
  const charges = sites.map(([x, y, z]) => (-1) ** (x + y + z));
  const { potential } = sum({ sources: sites.flat().map((x) => x / 2), charges, boundary, eps: 1e-12 });
  return charges.reduce((energy, charge, i) => energy + (charge * potential[i]) / 2, 0);
}

function* compare(): Generator<Comparison> {
  for (const { images, nearRadius, printed } of latticeSums) {
    const sums = latticeOf(coulomb()).sums(
      { vectors: unitVectors(3), nearRadius, reach: 0.9, tolerance: 1e-16 },
      4,
    );
    const ours = [4, 6, 8].map((l) => sums[l * l + l]);
    yield largestDifference(
      `Equation (11), Σ P_l/r^(l+1) for l = 4, 6, 8 over ${images}`,
      printed,
      (k) => ours[k],
      1e-12,
    );
  }
  yield exactFigure("Energy of rock salt in the unit cell", "-13.980516757065", rockSaltEnergy());

  const particles = neutralCube(10_000);
  for (const table of tables) {
    const problem: SumOptions = { ...particles, boundary: table.boundary };
    const exact = directSum({ ...problem, targets: particles.sources.subarray(0, 300) });
    const { potential, gradient, settings } = sum({ ...problem, eps: table.eps });
    const name = `Table ${table.name}, L = ${table.order} (ours ${settings.order})`;
    yield errorFigure(
      `${name}, forces`,
      table.force,
      relativeError(gradient.subarray(0, 300), exact.gradient, 3, 0),
    );
    yield errorFigure(
      `${name}, energies`,
      table.energy,
      relativeError(potential.subarray(0, 100), exact.potential, 1, 0),
    );
  }
}

export const schmidtLee1991: Paper = {
  name: "Schmidt and Lee 1991",
  notes: [
    "Equation (11) is misprinted, so its values and rock salt's are independent ones.",
    "The paper gives no formula for its errors. Ours are relative l2 errors of the gradient and the potential at 100 particles.",
  ],
  compare,
};

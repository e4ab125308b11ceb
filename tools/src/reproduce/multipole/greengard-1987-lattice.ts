/** Greengard, "The rapid evaluation of potential fields in particle systems" (1987), section 2.4. */
import { coulomb, inDimension, latticeOf, unitVectors } from "@farfield/expansions/internal";
import { largestDifference, type Comparison, type Paper } from "../figure.js";

/** Σ z^−k over the unit lattice without the 8 neighbours, for k = 3 to 12. */
const FAR_SUMS = [0, 0.151212002153898, 0, 0, 0, 0.00577303536518952, 0, 0, 0, 0.00134901282797037];

function* compare(): Generator<Comparison> {
  const lattice = { vectors: unitVectors(2), nearRadius: 1.9, reach: Math.SQRT2, tolerance: 1e-16 };
  const sums = latticeOf(inDimension(coulomb(), 2)).sums(lattice, 6);
  const ours = (k: number): number => (k + 3) * sums[2 * (k + 3)];
  yield largestDifference("Section 2.4.1, the far lattice sums for k = 3 to 12", FAR_SUMS, ours, 1e-15);
}

export const greengard1987Lattice: Paper = {
  name: "Greengard 1987",
  part: "periodic cells",
  notes: [
    "The paper's value π for k = 2 makes the potential periodic in x only. Ours is 0, with a background.",
  ],
  compare,
};

/** The orders at which Beatson and Greengard (1997), and Cheng, Greengard and Rokhlin (1999), expect their digits. */
import { clusteringCode, directSum, treecode } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { errorFigure, type Comparison, type Paper } from "../figure.js";

const COUNT = 20_000;
const CHECKED = 100;

/** The ratio of a box's radius to the distance of its nearest well-separated target. */
const thetaIn = (dim: number): number => Math.sqrt(dim) / 3;

function errorOf(code: "treecode" | "clustering code", dim: number, order: number): number {
  const { points, charges } = distributions.cube(COUNT, 1);
  const sources = points.subarray(0, dim * COUNT);
  const method = { dim, order, theta: thetaIn(dim), derivatives: 0 } as const;
  const { potential } =
    code === "treecode"
      ? treecode({ ...method, sources, charges }).evaluate(sources)
      : clusteringCode({ ...method, targets: sources }).evaluate({ sources, charges });
  const exact = directSum({ dim, sources, charges, targets: sources.subarray(0, dim * CHECKED) });
  return relativeError(potential, exact.potential, 1, 0);
}

export const beatsonGreengard1997Treecodes: Paper = {
  name: "Beatson and Greengard 1997",
  part: "treecodes",
  notes: [
    "The paper gives bounds but no runs: ours are 20,000 uniform points, and the potential's relative l2 error.",
  ],
  *compare(): Generator<Comparison> {
    for (const eps of [1e-3, 1e-6, 1e-9]) {
      const [inPlane, inSpace] = [2, Math.sqrt(3)].map((base) => Math.ceil(-Math.log(eps) / Math.log(base)));
      yield errorFigure(
        `Section 4.1, the plane, p = log₂(1/ε) = ${inPlane}`,
        eps,
        errorOf("treecode", 2, inPlane),
      );
      yield errorFigure(
        `Section 5.2, space, p = log_√3(1/ε) = ${inSpace}`,
        eps,
        errorOf("treecode", 3, inSpace),
      );
    }
  },
};

export const chengGreengardRokhlin1999Treecodes: Paper = {
  name: "Cheng, Greengard and Rokhlin 1999",
  part: "tree and clustering codes",
  notes: [
    "The paper describes both codes but runs neither. Ours are held to the digits of its multipole method, at its orders, on 20,000 points in a cube.",
  ],
  *compare(): Generator<Comparison> {
    for (const [eps, order] of [
      [1e-3, 10],
      [1e-6, 19],
      [1e-9, 29],
    ]) {
      for (const code of ["treecode", "clustering code"] as const)
        yield errorFigure(`The ${code} at p = ${order}`, eps, errorOf(code, 3, order));
    }
  },
};

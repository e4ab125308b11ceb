/** Boundary problems that two papers outline but do not run, each against a closed form. */
import { largestError } from "../errors.js";
import {
  cauchyIntegral,
  discretizeCurves,
  layerOperator,
  solveLaplace,
  volumePotential,
} from "@farfield/boundary";
import { lu } from "@farfield/linalg";
import { dot } from "@farfield/linalg/internal";
import { ellipse, harmonic, matrixOf } from "./ellipse.js";
import { boundFigure, type Paper } from "../figure.js";

const eps = 1e-12;
const targets = [0.3, 0.2, 1.2, -0.79, 2 - 1e-10, 0];
const errorAtTargets = (found: Float64Array, exact: (x: number, y: number) => number): number =>
  largestError(found, (i) => exact(targets[2 * i], targets[2 * i + 1]));

export const greengard1987Applications: Paper = {
  name: "Greengard 1987",
  part: "boundary problems",
  notes: [
    "Chapter 5 gives no figures. Each row is the largest error on the ellipse (2 cos t, sin t), down to 1e-10 from it, beside the tolerance.",
  ],
  *compare() {
    const setting = { curves: [ellipse()], side: "interior", eps } as const;
    const solution = solveLaplace({ ...setting, dirichlet: harmonic, nodes: 16_384 });
    yield boundFigure(
      "(5.2): Re e^z from 16,384 nodes",
      eps,
      errorAtTargets(solution.evaluate(targets), harmonic),
    );

    const nodes = discretizeCurves({ curves: setting.curves, eps });
    // The potential of a uniform ellipse is a quadratic inside it.
    const uniform = (x: number, y: number): number => 0.5 - Math.log(1.5) - (x * x + 2 * y * y) / 6;
    const volume = volumePotential(nodes, () => 1).evaluate(targets);
    yield boundFigure("the volume potential of a uniform density", eps, errorAtTargets(volume, uniform));
    const torsion = solveLaplace({ ...setting, dirichlet: () => 0, source: () => 1 }).evaluate(targets);
    const exact = (x: number, y: number): number => 0.4 * (1 - (x * x) / 4 - y * y);
    yield boundFigure("Poisson's equation with that source", eps, errorAtTargets(torsion, exact));

    const values = cauchyIntegral(nodes, (x, y) => [harmonic(x, y), Math.exp(x) * Math.sin(y)]).evaluate(
      targets,
    );
    yield boundFigure(
      "(5.3): e^z from its boundary values",
      eps,
      errorAtTargets(
        values.filter((_, at) => at % 2 === 0),
        harmonic,
      ),
    );
  },
};

export const kapurRokhlin1994Equation: Paper = {
  name: "Kapur and Rokhlin 1994",
  part: "the logarithmic equation",
  notes: [
    "Section 6 gives no figures. The charge that solves (133) on the ellipse (2 cos t, sin t) gives its logarithmic capacity, which is 3/2.",
  ],
  *compare() {
    for (const [count, allowed] of [
      [32, 1e-12],
      [64, 1e-14],
    ]) {
      const nodes = discretizeCurves({ curves: [ellipse()], quadrature: "trapezoid", nodes: count, eps });
      const single = layerOperator(nodes, "single");
      const density = lu(matrixOf(count, (x) => single.apply(x))).solve(new Float64Array(count).fill(1));
      const capacity = Math.exp((-2 * Math.PI) / dot(density, nodes.weights));
      yield boundFigure(
        `(133) to (136): the capacity's error from ${count} nodes`,
        allowed,
        Math.abs(capacity - 1.5),
      );
    }
  },
};

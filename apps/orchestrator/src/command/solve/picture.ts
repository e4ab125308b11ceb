import { invalidArgument } from "@farfield/core/internal";
import type { FactorProperties } from "@farfield/factorization";
import { structureOf } from "@farfield/factorization/internal";
import { convergenceChart } from "../../plot/convergence.js";
import { dissectionChart, matrixChart } from "../../plot/matrix.js";
import { writePlot, type Chart } from "../../plot/render.js";
import { DEFAULT_TOLERANCE } from "./iterate.js";
import type { SolveFlags } from "./program.js";
import type { Solutions } from "./solutions.js";
import type { System } from "./system.js";

interface Found {
  readonly factor: FactorProperties;
  readonly solutions: Solutions;
}

function chartOf(picture: SolveFlags["picture"], { factor, solutions }: Found, flags: SolveFlags): Chart {
  if (picture === "matrix") return matrixChart(factor.matrix);
  if (picture === "dissection") return dissectionChart(factor.matrix, structureOf(factor));
  const eps = Number(factor.details.eps).toExponential();
  const title = `${solutions.solver.toUpperCase()}, preconditioned by HIF at eps ${eps}`;
  return convergenceChart(title, solutions.residuals, flags.tolerance ?? DEFAULT_TOLERANCE);
}

/** Refuses a picture that the method has no data for, and returns what will write it to `path`. */
export function planPicture(
  path: string,
  { saved }: System,
  flags: SolveFlags,
): (found: Found) => Promise<void> {
  const iterates = (saved ?? flags).method === "hif";
  const own = iterates ? "convergence" : "dissection";
  const { picture = own } = flags;
  if (picture !== own && picture !== "matrix") {
    const factor = iterates ? "a factor by --method hif" : "an exact factor, which does not iterate";
    throw invalidArgument("--picture", picture, `"${own}" or "matrix" for ${factor}`);
  }
  return (found) => writePlot(path, chartOf(picture, found, flags));
}

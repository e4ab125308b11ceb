import type { Chart } from "./render.js";
import { curveOf, lineOf } from "./sheet.js";

/** It stands for a residual of zero, which a logarithmic axis lacks. */
const FLOOR = 1e-18;

/** The relative residual after each iteration from a guess of zero, with the tolerance. */
export function convergenceChart(title: string, residuals: readonly number[], tolerance: number): Chart {
  const history = Float64Array.from([1, ...residuals], (residual) => Math.max(residual, FLOOR));
  return {
    title: { text: title, subtitle: "The dashed line is the tolerance" },
    encoding: {
      y: {
        field: "y",
        type: "quantitative",
        title: "Relative residual",
        scale: { type: "log" },
        axis: { format: ".0e" },
      },
    },
    layer: [
      {
        data: { values: curveOf(lineOf(history)) },
        mark: { type: "line", point: history.length <= 100 },
        encoding: {
          x: { field: "x", type: "quantitative", title: "Iteration", axis: { format: "d", tickMinStep: 1 } },
        },
      },
      { data: { values: [{ y: tolerance }] }, mark: { type: "rule", color: "gray", strokeDash: [6, 4] } },
    ],
  };
}

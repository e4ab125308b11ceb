import { svgOf } from "@farfield/orchestrator/internal";

export interface PlotPoint {
  readonly program: string;
  readonly seconds: number;
  readonly error: number;
}

/** An SVG picture on logarithmic axes, with one line for each program. */
export function plotTimeAgainstError(points: readonly PlotPoint[], title: string): Promise<string> {
  const programs = [...new Set(points.map((point) => point.program))];
  return svgOf({
    title,
    width: 640,
    data: { values: [...points] },
    mark: { type: "line", point: { size: 50 } },
    encoding: {
      x: {
        field: "error",
        type: "quantitative",
        title: "Error reached (the larger of the potential's and the gradient's)",
        scale: { type: "log", reverse: true },
        axis: {
          format: ".0e",
          labelFlush: false,
          values: Array.from({ length: 17 }, (_, i) => Number(`1e-${i}`)),
        },
      },
      y: {
        field: "seconds",
        // A peer may serve several tolerances with one setting, which gives one point.
        aggregate: "min",
        type: "quantitative",
        title: "Seconds",
        scale: { type: "log", nice: false, padding: 15 },
        axis: { format: "~g", values: [0.01, 0.1, 1, 10, 100].flatMap((unit) => [unit, 2 * unit, 5 * unit]) },
      },
      color: {
        field: "program",
        type: "nominal",
        scale: { domain: programs },
        legend: { title: null, orient: "top-left", fillColor: "white", padding: 6 },
      },
    },
  });
}

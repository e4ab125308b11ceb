import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

export interface PlotPoint {
  readonly program: string;
  readonly seconds: number;
  readonly error: number;
}

/** Colours of Okabe and Ito (2008), which stay apart for colour-blind readers. */
const colors = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];

/** An SVG picture on logarithmic axes, with one line for each program. */
export async function plotTimeAgainstError(points: readonly PlotPoint[], title: string): Promise<string> {
  const programs = [...new Set(points.map((point) => point.program))];
  const spec: TopLevelSpec = {
    title,
    width: 640,
    height: 340,
    background: "white",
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
        scale: { domain: programs, range: colors },
        legend: { title: null, orient: "top-left", fillColor: "white", padding: 6 },
      },
    },
    config: {
      axis: { labelFontSize: 12, titleFontSize: 13, gridColor: "#e8e8e8" },
      legend: { labelFontSize: 13 },
    },
  };
  return new View(parse(compile(spec).spec), { renderer: "none" }).toSVG();
}

import type { Chart } from "../../plot/render.js";
import type { Row } from "./rows.js";
import { kindOf } from "./tables.js";

const KINDS = ["measured", "predicted"];

const isSweep = (rows: readonly Row[]): boolean => rows.every(({ workers }) => workers === rows[0].workers);

/** Predictions have dashed lines and crosses. */
function againstWorkers(rows: readonly Row[], title: string, field: "seconds" | "efficiency"): Chart {
  const values = rows.map((row) => ({ ...row, ...row.spread, kind: kindOf(row), phases: null }));
  const counts = [...new Set(rows.map(({ workers }) => workers))];
  const scale = field === "seconds" ? ({ type: "log", nice: false, padding: 15 } as const) : { domainMin: 0 };
  const kinds = { field: "kind", type: "nominal", title: null } as const;
  const spread = {
    transform: [{ filter: { field: "measured", equal: true } }],
    mark: "rule" as const,
    encoding: { y: { field: "least", type: "quantitative" as const }, y2: { field: "most" } },
  };
  return {
    title,
    data: { values },
    encoding: {
      x: isSweep(rows)
        ? {
            field: "series",
            type: "nominal",
            title: null,
            sort: null,
            axis: { labelAngle: -30, labelLimit: 300 },
          }
        : {
            field: "workers",
            type: "quantitative",
            title: "Workers",
            scale: { type: "log", nice: false, padding: 15 },
            axis: { values: counts, format: "d" },
          },
      y: {
        field,
        type: "quantitative",
        title: null,
        scale,
        axis: { format: field === "seconds" ? "~r" : "%" },
      },
      color: { field: "series", type: "nominal", title: null, sort: null, legend: { labelLimit: 300 } },
    },
    width: 560,
    layer: [
      { mark: "line", encoding: { strokeDash: { ...kinds, scale: { domain: KINDS } } } },
      {
        mark: { type: "point", filled: true, size: 70, opacity: 1 },
        encoding: { shape: { ...kinds, scale: { domain: KINDS, range: ["circle", "cross"] } } },
      },
      ...(field === "seconds" ? [spread] : []),
    ],
  };
}

export const timeChart = (rows: readonly Row[]): Chart => againstWorkers(rows, "Seconds", "seconds");

export const efficiencyChart = (rows: readonly Row[]): Chart =>
  againstWorkers(rows, "Efficiency", "efficiency");

/** Phases under a fiftieth of every row go together, so that the colours stay apart. */
export function phaseChart(rows: readonly Row[]): Chart {
  const isMajor = (phase: string): boolean =>
    rows.some(({ phases, seconds }) => phases[phase] > seconds / 50);
  const values = rows.flatMap((row) =>
    Object.entries(row.phases).map(([phase, seconds]) => ({
      run: `${row.series}: ${row.workers} (${kindOf(row)})`,
      phase: isMajor(phase) ? phase : "other tasks",
      seconds,
    })),
  );
  return {
    title: "Where the mean worker's time goes",
    data: { values },
    mark: "bar",
    encoding: {
      y: { field: "run", type: "nominal", title: null, sort: null, axis: { labelLimit: 400 } },
      x: { field: "seconds", aggregate: "sum", stack: "normalize", title: null },
      color: { field: "phase", type: "nominal", title: null, scale: { scheme: "tableau20" } },
    },
  };
}

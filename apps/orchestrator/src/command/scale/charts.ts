import type { Chart } from "../../plot/render.js";
import { counted } from "../../words.js";
import type { Row } from "./rows.js";
import { kindOf } from "./tables.js";

const KINDS = ["measured", "predicted"];

const isSweep = (rows: readonly Row[]): boolean => rows.every(({ workers }) => workers === rows[0].workers);

/** A logarithmic axis with ticks at 1, 2, 5, 10 and so on, from the one below all the times to the one above. */
function timeAxisOf(rows: readonly Row[]): { scale: object; axis: object } {
  const times = rows.flatMap(({ seconds, spread }) => (spread ? [spread.least, spread.most] : seconds));
  const [least, most] = [Math.max(Math.min(...times), 1e-9), Math.max(...times, 1e-9)];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(least)) - 1; power <= Math.log10(most) + 1; power++)
    ticks.push(...[1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const values = ticks.slice(
    ticks.findLastIndex((tick) => tick < least),
    ticks.findIndex((tick) => tick > most) + 1,
  );
  return {
    scale: { type: "log", domain: [values[0], values.at(-1)], nice: false },
    axis: { values, format: "~r" },
  };
}

/** Predictions have dashed lines and crosses. */
function againstWorkers(rows: readonly Row[], title: Chart["title"], field: "seconds" | "efficiency"): Chart {
  const values = rows.map((row) => ({ ...row, ...row.spread, kind: kindOf(row), phases: null }));
  const counts = [...new Set(rows.map(({ workers }) => workers))];
  const yAxis = field === "seconds" ? timeAxisOf(rows) : { scale: { domainMin: 0 }, axis: { format: "%" } };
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
            axis: { labelAngle: -30 },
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
        ...yAxis,
      },
      color: { field: "series", type: "nominal", title: null, sort: null },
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

export function timeChart(rows: readonly Row[]): Chart {
  const isRepeated = rows.some(({ spread }) => spread && spread.repeats > 1);
  const subtitle = isRepeated ? "A bar runs from the fastest to the slowest repeat" : undefined;
  return againstWorkers(rows, { text: "Time in seconds", subtitle }, "seconds");
}

export const efficiencyChart = (rows: readonly Row[]): Chart =>
  againstWorkers(rows, "Efficiency", "efficiency");

/** Phases under a fiftieth of every row go together, so that the colours stay apart. */
export function phaseChart(rows: readonly Row[]): Chart {
  const isMajor = (phase: string): boolean =>
    rows.some(({ phases, seconds }) => phases[phase] > seconds / 50);
  const values = rows.flatMap((row) =>
    Object.entries(row.phases).map(([phase, seconds]) => ({
      run: `${row.series}: ${counted(row.workers, "worker")}, ${kindOf(row)}`,
      phase: isMajor(phase) ? phase : "other tasks",
      seconds,
    })),
  );
  return {
    title: "Where the mean worker's time goes",
    data: { values },
    mark: "bar",
    encoding: {
      y: { field: "run", type: "nominal", title: null, sort: null },
      x: { field: "seconds", aggregate: "sum", stack: "normalize", title: null },
      color: { field: "phase", type: "nominal", title: null, scale: { scheme: "tableau20" } },
    },
  };
}

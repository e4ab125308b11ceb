// Power against angle, in decibels. Vega-Lite has no polar axes, so the rings and spokes are marks.
import type { Chart } from "./render.js";

export interface PolarPlot {
  readonly title: string;
  readonly subtitle: string[];
  /** Each has its powers at equal steps around a full turn, from the right and counterclockwise. One alone gets no legend. */
  readonly curves: readonly { readonly name: string; readonly powers: Float64Array }[];
}

const RINGS = 4;
const SPOKES = 12;
const SIDE = 460;

/** The decibels between rings: the least of these that shows the weakest power, or else the last. */
const STEPS = [1, 2, 5, 10, 15];

function at(radius: number, turn: number): { x: number; y: number } {
  return { x: radius * Math.cos(2 * Math.PI * turn), y: radius * Math.sin(2 * Math.PI * turn) };
}

function range<T>(length: number, item: (k: number) => T): T[] {
  return Array.from({ length }, (_, k) => item(k));
}

/** The level at the centre, and the step between rings. */
function scaleOf(levels: readonly number[]): { floor: number; step: number } {
  const finite = levels.filter(Number.isFinite);
  const highest = finite.reduce((a, b) => Math.max(a, b), finite.at(0) ?? 0);
  const lowest = finite.reduce((a, b) => Math.min(a, b), highest);
  const scales = STEPS.map((step) => ({ floor: step * (Math.ceil(highest / step) - RINGS), step }));
  return scales.find(({ floor }) => floor < lowest) ?? scales[scales.length - 1];
}

export function polarChart({ title, subtitle, curves }: PolarPlot): Chart {
  const levels = curves.map(({ powers }) => Array.from(powers, (power) => 10 * Math.log10(power)));
  const { floor, step } = scaleOf(levels.flat());
  const lines = levels.flatMap((curve, c) =>
    [...curve, curve[0]].map((level, order) => ({
      ...at(Math.max(level - floor, 0) / (RINGS * step), order / curve.length),
      order,
      name: curves[c].name,
    })),
  );
  const grid = [
    ...range(RINGS, (ring) => range(121, (k) => at((ring + 1) / RINGS, k / 120))),
    ...range(SPOKES, (spoke) => [at(0, 0), at(1, spoke / SPOKES)]),
  ].flatMap((points, line) => points.map((point, order) => ({ ...point, order, line })));
  const labels = [
    ...range(SPOKES, (spoke) => ({ ...at(1.08, spoke / SPOKES), text: `${(360 * spoke) / SPOKES}°` })),
    ...range(RINGS, (ring) => ({
      ...at((ring + 1) / RINGS, 75 / 360),
      text: `${floor + step * (ring + 1)} dB`,
    })),
  ];

  const position = {
    type: "quantitative" as const,
    axis: null,
    scale: { domain: [-1.15, 1.15], nice: false },
  };
  const order = { field: "order", type: "quantitative" } as const;
  const legend = { title: null, orient: "bottom", direction: "vertical" } as const;
  return {
    title: { text: title, subtitle },
    width: SIDE,
    height: SIDE,
    view: { stroke: null },
    encoding: { x: { field: "x", ...position }, y: { field: "y", ...position } },
    layer: [
      {
        data: { values: grid },
        mark: { type: "line", color: "#dddddd", strokeWidth: 1 },
        encoding: { order, detail: { field: "line" } },
      },
      {
        data: { values: lines },
        mark: { type: "line", strokeWidth: 1.5, strokeJoin: "round" },
        encoding: {
          order,
          color: { field: "name", type: "nominal", sort: null, legend: curves.length > 1 ? legend : null },
        },
      },
      {
        data: { values: labels },
        mark: { type: "text", color: "#444444", fontSize: 12 },
        encoding: { text: { field: "text" } },
      },
    ],
  };
}

// Signals along one axis as curves, and along more as images.
import type { Signal } from "@farfield/formats/signals";
import { Canvas, centralRange, colorScale, type Frame } from "./canvas.js";
import { NUMBER_FORMAT, titleOf, type Chart, type Panel } from "./render.js";
import { curveOf, reduceSheet, sheetOf, type Sheet } from "./sheet.js";

const MOST_CURVES = 4;
const LONGER_SIDE = 448;
const SHORTEST_SIDE = 112;

/** A signal and what it was before denoising, if it has been. `axes` are those that were transformed. */
export interface SignalViews {
  readonly signal: Signal;
  readonly noisy?: Signal;
  readonly axes: readonly number[];
}

/** The first signal of an array, along the last two of `axes` and in the middle of a third. */
export function planeOf(values: Float64Array, shape: readonly number[], axes: readonly number[]): Sheet {
  const [down, across] = axes.slice(-2);
  const at = shape.map((length, axis) => (axes.length === 3 && axis === axes[0] ? length >> 1 : 0));
  return sheetOf(values, shape, { across, down, at });
}

/** What `planeOf` leaves out, if anything. */
export function describePlane(shape: readonly number[], axes: readonly number[]): string[] {
  const others = [...shape.keys()].filter((axis) => shape[axis] > 1 && !axes.includes(axis));
  return [
    ...(axes.length === 3 ? [`In the middle of axis ${axes[0]}`] : []),
    ...others.map((axis) => `At index 0 of axis ${axis}`),
  ];
}

/** A frame in the proportions of `planeOf`, with its first row at the top. */
export function frameOf(shape: readonly number[], axes: readonly number[]): Frame {
  const [down, across] = axes.slice(-2);
  const [rows, columns] = [shape[down], shape[across]];
  const [width, height] = [columns, rows].map((length) =>
    Math.max(Math.round((LONGER_SIDE * length) / Math.max(rows, columns)), SHORTEST_SIDE),
  );
  return {
    width,
    height,
    x: { title: `Axis ${across}`, range: [0, columns], isIndex: true },
    y: { title: `Axis ${down}`, range: [rows, 0], isIndex: true },
  };
}

/** From the earliest to the result, by title. */
function versionsOf({ signal, noisy }: SignalViews): [string, Signal][] {
  return noisy ? Object.entries({ Given: noisy, Denoised: signal }) : [["Signal", signal]];
}

function curvesChart(views: SignalViews): Chart {
  const { shape, columns } = views.signal;
  const [across] = views.axes;
  const other = [...shape.keys()].findLast((axis) => axis !== across);
  const count = other === undefined ? 1 : shape[other];
  const versions = versionsOf(views);
  const color = {
    field: "version",
    type: "nominal",
    title: null,
    scale: { domain: versions.map(([version]) => version), range: ["#bbbbbb", "#0072b2"] },
  } as const;

  function panelOf(k: number): Panel {
    const at = shape.map((_, axis) => (axis === other ? k : 0));
    const values = versions.flatMap(([version, signal]) =>
      curveOf(sheetOf(signal.values, shape, { across, at })).map((point) => ({ ...point, version })),
    );
    const name = across === 0 ? columns?.[k] : undefined;
    return {
      title: name ? titleOf(name) : count > 1 ? `Signal ${k + 1}` : undefined,
      height: count > 1 ? 140 : 300,
      data: { values },
      mark: { type: "line", strokeWidth: 1.2, strokeJoin: "round" },
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: "Sample",
          scale: { nice: false },
          axis: { tickMinStep: 1 },
        },
        y: {
          field: "y",
          type: "quantitative",
          title: null,
          scale: { zero: false },
          axis: { format: NUMBER_FORMAT },
        },
        ...(views.noisy && { color, order: { field: "x" } }),
      },
    };
  }
  return {
    title: {
      text: views.noisy ? "Before and after denoising" : "The signal",
      subtitle: count > MOST_CURVES ? `The first ${MOST_CURVES} of ${count} signals` : undefined,
      anchor: "middle",
    },
    vconcat: Array.from({ length: Math.min(count, MOST_CURVES) }, (_, k) => panelOf(k)),
  };
}

function imagesChart(views: SignalViews): Chart {
  const { signal, axes } = views;
  const frame = frameOf(signal.shape, axes);
  const { rows, columns } = planeOf(signal.values, signal.shape, axes);
  const [width, height] = [Math.min(columns, frame.width), Math.min(rows, frame.height)];
  const images = versionsOf(views).map(([text, { values, shape }]) => ({
    text,
    means: reduceSheet(planeOf(values, shape, axes), width, height).mean,
  }));
  const scale = colorScale("Value", centralRange(images[0].means, 0.001), "grey");
  const subtitle = describePlane(signal.shape, axes);
  return {
    hconcat: images.map(({ text, means }) => {
      const canvas = new Canvas(width, height);
      canvas.pixels.set(means.map(scale.inkOf));
      return { title: { text, subtitle }, ...canvas.panel(frame, scale.colors, scale.legend) };
    }),
  };
}

export function signalChart(views: SignalViews): Chart {
  return views.axes.length === 1 ? curvesChart(views) : imagesChart(views);
}

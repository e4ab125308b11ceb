// The bands of a wavelet transform: along one axis a row of bars for each, and along more the usual mosaic.
import type { BandFile } from "@farfield/formats/signals";
import { Canvas, centralRange, colorScale, labelLayer, type Range } from "./canvas.js";
import { NUMBER_FORMAT, titleOf, type Chart, type Layer, type Panel } from "./render.js";
import { reduceSheet, sheetOf } from "./sheet.js";
import { describePlane, frameOf, planeOf } from "./signal.js";

export interface Bands extends Omit<BandFile, "mode"> {
  readonly levels: number;
}

const WIDTH = 560;
/** The colours span this many decades below the largest detail. */
const DECADES = 2;
const LABELLED_LEVELS = 3;

function barsPanel({ bands, bandShapes, shape, axes: [across] }: Bands, name: string): Panel {
  const line = sheetOf(bands[name], bandShapes[name], { across });
  const count = Math.min(line.columns, WIDTH);
  const { least, most } = reduceSheet(line, count);
  // A step reaches up to the next one, so the last is given twice.
  const steps = Array.from({ length: count + 1 }, (_, k) => {
    const block = Math.min(k, count - 1);
    return { x: (k * shape[across]) / count, low: Math.min(least[block], 0), high: Math.max(most[block], 0) };
  });
  return {
    width: WIDTH,
    height: 56,
    data: { values: steps },
    mark: { type: "area", interpolate: "step-after" },
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        scale: { nice: false },
        axis:
          name === "d1" ? { title: "Approximate position in the signal", tickMinStep: 1, grid: false } : null,
      },
      y: {
        field: "low",
        type: "quantitative",
        axis: { title: name, titleAngle: 0, titleX: -64, tickCount: 3, format: NUMBER_FORMAT, grid: false },
      },
      y2: { field: "high" },
    },
  };
}

/** A band's place in the mosaic, in fractions of its sides from the top left. */
interface Tile {
  readonly name: string;
  readonly level: number;
  readonly x: Range;
  readonly y: Range;
}

/** Of three axes, these are the bands that are smooth along the first. */
function tilesOf({ axes, levels }: Bands): Tile[] {
  const tile = (letters: string, level: number): Tile => {
    const side = 0.5 ** level;
    const [y, x] = [...letters].map((letter): Range => (letter === "a" ? [0, side] : [side, 2 * side]));
    return { name: letters.padStart(axes.length, "a") + level, level, x, y };
  };
  const details = Array.from({ length: levels }, (_, k) =>
    ["ad", "da", "dd"].map((kind) => tile(kind, k + 1)),
  );
  return [tile("aa", levels), ...details.flat()];
}

function mosaicPanel(transform: Bands): Panel {
  const { bands, bandShapes, shape, axes } = transform;
  const { width, height } = frameOf(shape, axes);
  const canvas = new Canvas(width, height);
  const tiles = tilesOf(transform).map((tile) => {
    const [left, right] = tile.x.map((x) => Math.round(x * width));
    const [top, bottom] = tile.y.map((y) => Math.round(y * height));
    const plane = planeOf(bands[tile.name], bandShapes[tile.name], axes);
    const { least, most, mean } = reduceSheet(plane, right - left, bottom - top);
    const sizes = most.map((value, at) => Math.log10(Math.max(value, -least[at], Number.MIN_VALUE)));
    function paint(inks: Float64Array): void {
      for (let y = top; y < bottom; y++) {
        const start = (y - top) * (right - left);
        canvas.pixels.set(inks.subarray(start, start + right - left), y * width + left);
      }
    }
    return { ...tile, mean, sizes, paint };
  });

  const [smooth, ...details] = tiles;
  const largest = Math.max(...details.map(({ sizes }) => sizes.reduce((a, b) => Math.max(a, b), -Infinity)));
  const scale = colorScale("log10 |detail|", [largest - DECADES, largest]);
  for (const { paint, sizes } of details) paint(sizes.map(scale.inkOf));
  const grey = colorScale("", centralRange(smooth.mean, 0), "grey");
  smooth.paint(smooth.mean.map((value) => scale.colors.length + grey.inkOf(value)));

  const labels = details
    .filter(({ level }) => level <= LABELLED_LEVELS)
    .map(({ name, x, y }) => ({ x: (x[0] + x[1]) / 2, y: y[0] + 10 / height, text: name }));
  const borders: Layer = {
    data: { values: tiles.map(({ x, y }) => ({ left: x[0], right: x[1], top: y[0], bottom: y[1] })) },
    mark: { type: "rect", filled: false, color: "white", strokeWidth: 0.75 },
    encoding: {
      x: { field: "left", type: "quantitative" },
      x2: { field: "right" },
      y: { field: "top", type: "quantitative" },
      y2: { field: "bottom" },
    },
  };
  const frame = { x: { range: [0, 1] }, y: { range: [1, 0] }, width, height } as const;
  return canvas.panel(
    frame,
    [...scale.colors, ...grey.colors],
    scale.legend,
    borders,
    labelLayer(labels, "white"),
  );
}

/** Of the first signal, if the array has several. */
export function coefficientsChart(transform: Bands): Chart {
  const { wavelet, levels, shape, axes, columns } = transform;
  const name = axes.length === 1 && axes[0] === 0 ? columns?.[0] : undefined;
  const key =
    axes.length === 1
      ? "a is the smooth band, and d are the details at each level"
      : "Grey is the smooth band. A name has a (smooth) or d (detail) for each axis, and the level";
  const title = {
    text: `Wavelet coefficients (${wavelet})`,
    subtitle: [...(name ? [titleOf(name)] : describePlane(shape, axes)), key],
  };
  if (axes.length > 1) return { title, ...mosaicPanel(transform) };
  const names = [`a${levels}`, ...Array.from({ length: levels }, (_, k) => `d${levels - k}`)];
  return {
    title: { ...title, anchor: "middle" },
    spacing: 10,
    vconcat: names.map((band) => barsPanel(transform, band)),
  };
}

// Pixels within a chart's axes. They travel as an embedded PNG, so a picture's size does not grow with its data.
import { encodePng } from "@farfield/formats/images";
import { scheme } from "vega";
import { NUMBER_FORMAT, type Layer, type Panel } from "./render.js";

export type Range = readonly [number, number];

/** The colours in a continuous scale. The eye tells no more apart, and more compress less well. */
const STEPS = 96;

/** A map from numbers to the inks of a canvas, which count from 1. */
export interface ColorScale {
  readonly colors: readonly string[];
  readonly inkOf: (value: number) => number;
  readonly legend: Layer;
}

/** Values beyond the range take the colours of its ends. */
export function colorScale(
  title: string,
  [low, high]: Range,
  kind: "viridis" | "grey" = "viridis",
): ColorScale {
  const grey = (level: number): string =>
    `#${Math.round(255 * level)
      .toString(16)
      .padStart(2, "0")
      .repeat(3)}`;
  const colorAt = kind === "grey" ? grey : (scheme(kind) as (level: number) => string);
  const colors = Array.from({ length: STEPS }, (_, step) => colorAt(step / (STEPS - 1)));
  // Halves keep the width finite.
  const levelOf = (value: number): number =>
    high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
  return {
    colors,
    inkOf: (value) => 1 + Math.round((STEPS - 1) * Math.min(Math.max(levelOf(value), 0), 1)),
    legend: {
      data: { values: [{ value: low }] },
      mark: { type: "circle", size: 0, opacity: 1 },
      encoding: {
        color: {
          field: "value",
          type: "quantitative",
          title,
          scale: { domain: [low, high], range: colors, interpolate: "rgb" },
          legend: { format: NUMBER_FORMAT, tickCount: 6 },
        },
      },
    },
  };
}

/** The range of the values without a `share` of them at each end. */
export function centralRange(values: Float64Array, share: number): Range {
  const sorted = values.toSorted();
  const skipped = Math.floor(share * sorted.length);
  return [sorted.at(skipped) ?? 0, sorted.at(-1 - skipped) ?? 0];
}

/** Of "#rrggbb" or "rgb(r, g, b)", the forms that Vega gives. */
function channelsOf(color: string): number[] {
  if (color.startsWith("#")) return [...Buffer.from(color.slice(1), "hex")];
  return color.slice("rgb(".length, -1).split(",").map(Number);
}

export interface Axis {
  /** Without one, the axis is not drawn. */
  readonly title?: string;
  /** From the left to the right, or from the bottom to the top. */
  readonly range: Range;
  /** Whether it counts rows or columns. It then stands off, so that its line covers none. */
  readonly isIndex?: boolean;
}

export interface Frame {
  readonly x: Axis;
  readonly y: Axis;
  /** In the chart's units, of which a PNG file has two pixels to each. */
  readonly width: number;
  readonly height: number;
}

type Position = Extract<NonNullable<Layer["encoding"]>["x"], { scale?: unknown }>;

function positionOf(field: string, { title, range, isIndex }: Axis): Position {
  const ticks = isIndex ? { format: ",d", tickMinStep: 1, offset: 3 } : { format: NUMBER_FORMAT };
  return {
    field,
    type: "quantitative",
    scale: { domain: [...range], nice: false, zero: false },
    axis: title === undefined ? null : { title, grid: false, tickCount: 6, ...ticks },
  };
}

/** Texts at points `x`, `y` of a frame. */
export function labelLayer(labels: readonly { x: number; y: number; text: string }[], color: string): Layer {
  return {
    data: { values: labels },
    mark: { type: "text", color, fontSize: 13, fontWeight: "bold" },
    encoding: {
      x: { field: "x", type: "quantitative" },
      y: { field: "y", type: "quantitative" },
      text: { field: "text" },
    },
  };
}

/** It starts white, which is the ink 0. Rows count from the top. */
export class Canvas {
  readonly pixels: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8Array(width * height);
  }

  /** The pixels from `left` and `top` up to `right` and `bottom`, as far as the canvas has them. */
  fill(ink: number, [left, right]: Range, [top, bottom]: Range): void {
    const [begin, end] = [Math.max(Math.round(left), 0), Math.min(Math.round(right), this.width)];
    if (begin >= end) return;
    for (let y = Math.max(Math.round(top), 0); y < Math.min(Math.round(bottom), this.height); y++) {
      this.pixels.fill(ink, y * this.width + begin, y * this.width + end);
    }
  }

  dot(ink: number, x: number, y: number, radius: number): void {
    for (let row = 0.5 - radius; row < radius; row++) {
      const half = Math.sqrt(radius * radius - row * row);
      this.fill(ink, [x - half, x + half], [y + row - 0.5, y + row + 0.5]);
    }
  }

  /** The pixels stretched over the frame, beneath some other layers. */
  panel({ x, y, width, height }: Frame, colors: readonly string[], ...above: Layer[]): Panel {
    const palette = Uint8Array.from(["#ffffff", ...colors].flatMap(channelsOf));
    const png = encodePng({ width: this.width, height: this.height, palette, pixels: this.pixels });
    const [[left, right], [bottom, top]] = [x.range, y.range];
    const image: Layer = {
      data: {
        values: [{ left, right, bottom, top, url: `data:image/png;base64,${png.toString("base64")}` }],
      },
      mark: { type: "image", aspect: false, smooth: this.width > width },
      encoding: {
        x: positionOf("left", x),
        x2: { field: "right" },
        y: positionOf("top", y),
        y2: { field: "bottom" },
        url: { field: "url" },
      },
    };
    return { width, height, view: { stroke: null }, layer: [image, ...above] };
  }
}

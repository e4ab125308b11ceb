import type { Surface } from "@farfield/boundary";
import { centralRange, type Range } from "./canvas.js";
import { rasterOf, type Raster } from "./raster.js";
import type { Chart } from "./render.js";

const PIXELS = 480;
const COLORS = 48;
const SHADES = 12;
/** From above the viewer's left shoulder. */
const LIGHT = [0.15, -0.55, 0.82];

/**
 * One shape for each of the steps from `low` to `high`, made of the runs of pixels that have its value. So its size is
 * the picture's, not the mesh's. A canvas would not do, since its palette cannot hold each colour in each shade.
 */
function shapesOf(
  { width, height, seen }: Raster,
  levels: number,
  [low, high]: Range,
  valueOf: (t: number) => number,
): object[] {
  const levelOf = (t: number): number => Math.min(Math.max((valueOf(t) - low) / (high - low), 0), 1);
  const runs = Array.from({ length: levels + 1 }, (): number[][][] => []);
  const steps = seen.map((t) => (t < 0 ? -1 : Math.round(levels * levelOf(t))));
  for (let y = 0; y < height; y++) {
    const row = steps.subarray(y * width, (y + 1) * width);
    for (let begin = 0, end = 1; end <= width; end++) {
      if (row[end] === row[begin]) continue;
      if (row[begin] >= 0) runs[row[begin]].push([begin, end].map((x) => [x, y + 0.5]));
      begin = end;
    }
  }
  return runs.flatMap((coordinates, step) => {
    const level = step / levels;
    return coordinates.length > 0
      ? {
          type: "Feature",
          level,
          value: low + level * (high - low),
          geometry: { type: "MultiLineString", coordinates },
        }
      : [];
  });
}

/** The range of all but the extreme hundredths of the pixels, since a density is singular at edges. */
function rangeOf({ seen }: Raster, values: Float64Array): Range {
  const shown = Float64Array.from(
    seen.filter((t) => t >= 0),
    (t) => values[t],
  );
  const [low, high] = centralRange(shown, 0.01);
  return [Math.min(low, 0), Math.max(high, Number.MIN_VALUE)];
}

/** A shaded view of a surface, coloured by a value on each triangle. */
export function surfaceChart(
  surface: Surface,
  values: Float64Array,
  { title, legend }: { title: string; legend: string },
): Chart {
  const raster = rasterOf(surface, PIXELS);
  const [low, high] = rangeOf(raster, values);
  const darkness = (t: number): number =>
    1 - Math.abs(LIGHT.reduce((sum, x, axis) => sum + x * surface.normals[3 * t + axis], 0));
  const mark = { type: "geoshape", filled: false, strokeWidth: 1, aria: false } as const;
  return {
    title,
    width: raster.width,
    height: raster.height,
    view: { stroke: null },
    projection: { type: "identity", scale: 1, translate: [0, 0] },
    layer: [
      {
        data: { values: shapesOf(raster, COLORS, [low, high], (t) => values[t]) },
        mark,
        encoding: {
          color: {
            field: "value",
            type: "quantitative",
            title: legend,
            scale: { scheme: "viridis", domain: [low, high] },
          },
        },
      },
      {
        data: { values: shapesOf(raster, SHADES, [0, 1], darkness) },
        mark: { ...mark, color: "black" },
        encoding: {
          opacity: {
            field: "level",
            type: "quantitative",
            legend: null,
            scale: { domain: [0, 1], range: [0, 0.35] },
          },
        },
      },
    ],
  };
}

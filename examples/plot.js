// What the examples share: a Vega-Lite chart, written as an SVG file.
import { writeFile } from "node:fs/promises";
import { parse, View } from "vega";
import { compile } from "vega-lite";

export async function plot(file, chart) {
  const { spec } = compile({ width: 560, height: 320, background: "white", ...chart });
  await writeFile(file, await new View(parse(spec), { renderer: "none" }).toSVG());
}

/** One line for each entry of `curves`, whose values lie over `x`. */
export function lines({ title, x, curves, xTitle = "x", yTitle = null, xScale = {}, yScale = { zero: false } }) {
  const values = Object.entries(curves).flatMap(([curve, y]) => Array.from(x, (at, i) => ({ curve, x: at, y: y[i] })));
  const encoding = {
    x: { field: "x", type: "quantitative", title: xTitle, scale: xScale },
    y: { field: "y", type: "quantitative", title: yTitle, scale: yScale },
    color: { field: "curve", type: "nominal", title: null, sort: null },
  };
  return { title, data: { values }, mark: "line", encoding };
}

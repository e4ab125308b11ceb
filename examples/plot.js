// What the examples share: a Vega-Lite chart, written as an SVG file.
import { writeFile } from "node:fs/promises";
import { parse, View } from "vega";
import { compile } from "vega-lite";

/**
 * @param {string} file
 * @param {object} chart
 */
export async function plot(file, chart) {
  const sized = { width: 560, height: 320, background: "white", ...chart };
  const { spec } = compile(/** @type {import("vega-lite").TopLevelSpec} */ (sized));
  await writeFile(file, await new View(parse(spec), { renderer: "none" }).toSVG());
}

/**
 * One line for each entry of `curves`, whose values lie over `x`.
 * @param {object} options
 * @param {string} options.title
 * @param {ArrayLike<number>} options.x
 * @param {Record<string, ArrayLike<number>>} options.curves
 * @param {string} [options.xTitle]
 * @param {string | null} [options.yTitle]
 * @param {object} [options.xScale]
 * @param {object} [options.yScale]
 */
export function lines({
  title,
  x,
  curves,
  xTitle = "x",
  yTitle = null,
  xScale = {},
  yScale = { zero: false },
}) {
  const values = Object.entries(curves).flatMap(([curve, y]) =>
    Array.from(x, (at, i) => ({ curve, x: at, y: y[i] })),
  );
  const encoding = {
    x: { field: "x", type: "quantitative", title: xTitle, scale: xScale },
    y: { field: "y", type: "quantitative", title: yTitle, scale: yScale },
    color: { field: "curve", type: "nominal", title: null, sort: null },
  };
  return { title, data: { values }, mark: "line", encoding };
}

import { extname } from "node:path";
import { invalidArgument } from "@farfield/core/internal";
import { createOutput, writeWhole } from "@farfield/formats";
import { checkSparesInputs, checkWritable } from "../command/shared/output.js";
import { pngOf, svgOf, type Chart } from "./render.js";

function kindOf(path: string, option = "--plot"): "svg" | "png" {
  const kind = extname(path).slice(1).toLowerCase();
  if (kind === "svg" || kind === "png") return kind;
  throw invalidArgument(option, path, "a name that ends in .svg or .png");
}

/** Refuses a picture that could not be written, or would replace an input, before the work that would be lost. */
export function checkPlotPath(
  path: string,
  inputs: readonly (string | undefined)[],
  option = "--plot",
): void {
  kindOf(path, option);
  checkSparesInputs(path, inputs, option);
  checkWritable(path, createOutput);
}

/** Writes SVG or PNG, as the name says. The file appears whole or not at all. */
export async function writePlot(path: string, chart: Chart): Promise<void> {
  writeWhole(path, kindOf(path) === "svg" ? await svgOf(chart) : await pngOf(chart));
}

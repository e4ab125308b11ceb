// Charts are Vega-Lite specifications. The libraries take a third of a second to load, so they wait for a picture.
import { writeWhole } from "@farfield/formats";
import type { Config, TopLevelSpec } from "vega-lite";

export type Chart = TopLevelSpec;
/** One set of marks. */
export type Layer = Extract<Extract<Chart, { layer: unknown }>["layer"][number], { mark: unknown }>;
/** A chart that may also stand beside others. */
export type Panel = Extract<Chart, { layer: unknown } | { mark: unknown }> &
  Extract<Chart, { vconcat: unknown }>["vconcat"][number];

/** For ticks: plain from 1e-6 to 1e7, and with an exponent beyond. */
export const NUMBER_FORMAT = ".7~g";

/** A user's text as a title. Vega fails on one such as "constructor", unless a blank follows, which it does not draw. */
export const titleOf = (text: string): string => `${text} `;

/** Colours of Okabe and Ito (2008), which stay apart for colour-blind readers. */
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#f0e442"];
const FONT = "Helvetica, Arial, DejaVu Sans, sans-serif";

const THEME: Config = {
  background: "white",
  font: FONT,
  padding: 12,
  view: { continuousWidth: 560, continuousHeight: 340 },
  range: { category: COLORS },
  mark: { color: COLORS[0] },
  // With no limit on their length, labels are never cut short.
  axis: { labelLimit: 0, labelFontSize: 12, titleFontSize: 13, gridColor: "#e8e8e8" },
  legend: { labelLimit: 0, labelFontSize: 12, titleFontSize: 13 },
  title: { fontSize: 14 },
  // The description of each mark would repeat all its data, and treble the file.
  aria: false,
};

/** The chart as an SVG document. Vega escapes every text, so titles and labels may come from users' files. */
export async function svgOf(chart: Chart): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const view = new View(parse(compile(chart, { config: THEME }).spec), { renderer: "none" });
  // Vega would print an error, and go on to a blank picture.
  const errors: unknown[] = [];
  Object.assign(view, { error: (error: unknown) => errors.push(error) });
  try {
    const svg = await view.toSVG();
    if (errors.length > 0) throw errors[0];
    return withoutControls(svg);
  } finally {
    view.finalize();
  }
}

/** XML has no way to write most control characters. */
function withoutControls(svg: string): string {
  return svg.replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** The chart as a PNG file, at two pixels to a unit. */
async function pngOf(chart: Chart): Promise<Uint8Array> {
  const [svg, { Resvg }] = await Promise.all([svgOf(chart), import("@resvg/resvg-js")]);
  return new Resvg(svg, { fitTo: { mode: "zoom", value: 2 } }).render().asPng();
}

/** Writes PNG if the name says so, and else SVG. The file appears whole or not at all. */
export async function writePlot(path: string, chart: Chart): Promise<void> {
  writeWhole(path, /\.png$/i.test(path) ? await pngOf(chart) : await svgOf(chart));
}

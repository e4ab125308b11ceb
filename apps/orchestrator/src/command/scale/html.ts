// One page that needs no other file and runs no script.
import { svgOf } from "../../plot/render.js";
import { efficiencyChart, phaseChart, timeChart } from "./charts.js";
import type { Row } from "./rows.js";
import { cellsOf } from "./tables.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; max-width: 84em; margin: 2em auto; padding: 0 1em; color: #222 }
table { border-collapse: collapse; font-size: 90%; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.7em; border-bottom: 1px solid #ddd; text-align: left }
td:not(:last-child) { white-space: nowrap }
dl { display: grid; grid-template-columns: max-content auto; gap: 0 1em; font-size: 90% }
dt { font-weight: bold }
dd { margin: 0 }
.predicted { font-style: italic; color: #555 }
svg { max-width: 100%; height: auto; margin-top: 2em }`;

/** Of the columns whose headings do not say enough. */
const MEANINGS = {
  Seconds: "The median time of computing, without start-up, reading and writing.",
  Spread: "The fastest and the slowest of the repeats.",
  Efficiency: "The ideal time, going by the first row of the series, over the actual time.",
  Balance: "The busiest worker's time in tasks over the mean worker's. The best is 1.",
  Moved: "The data written to the store and read from it.",
  Memory: "The peak of the largest process.",
  Bottleneck: "What is busy for the largest share of the time, and what takes most of that.",
};

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** `remarks` are paragraphs of plain text. */
export async function toHtml(
  title: string,
  remarks: readonly string[],
  rows: readonly Row[],
): Promise<string> {
  const [headings, ...cells] = cellsOf(rows);
  const wrap = (tag: string, texts: readonly string[]): string =>
    texts.map((text) => `<${tag}>${escape(text)}</${tag}>`).join("");
  const body = cells.map(
    (own, k) => `<tr${rows[k].measured ? "" : ' class="predicted"'}>${wrap("td", own)}</tr>`,
  );
  const meanings = Object.entries(MEANINGS).flatMap(([heading, meaning]) =>
    headings.includes(heading) ? wrap("dt", [heading]) + wrap("dd", [meaning]) : [],
  );
  const charts = await Promise.all(
    [timeChart, efficiencyChart, phaseChart].map((chartOf) => svgOf(chartOf(rows))),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
${wrap("title", [title])}
<style>${STYLE}
</style>
${wrap("h1", [title])}
${wrap("p", remarks)}
<table>
<tr>${wrap("th", headings)}</tr>
${body.join("\n")}
</table>
<dl>
${meanings.join("\n")}
</dl>
${charts.join("\n")}
</html>
`;
}

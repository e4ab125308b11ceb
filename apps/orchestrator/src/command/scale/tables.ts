// The rows of an experiment, for people and for spreadsheets.
import { encodeRecords } from "@farfield/formats";
import type { Bottleneck } from "@farfield/runtime/trace";
import { describeBytes, rounded } from "../../words.js";
import type { Row } from "./rows.js";

export const kindOf = ({ measured }: Row): string => (measured ? "measured" : "predicted");

const percent = (fraction: number): string => `${rounded(100 * fraction, fraction < 0.1 ? 2 : 3)}%`;
const digits = (seconds: number): string => `${rounded(seconds, 3)}`;

function describeBottleneck({ resource, busy, cause, causeBusy }: Bottleneck): string {
  return `${resource}, busy ${percent(busy)} (${cause}: ${percent(causeBusy)})`;
}

/** A row of headings, and then the rows. */
export function cellsOf(rows: readonly Row[]): string[][] {
  const columns: Record<string, (row: Row) => string | false | null> = {
    Series: ({ series }) => series,
    Workers: ({ workers }) => `${workers}`,
    Kind: kindOf,
    Seconds: ({ seconds }) => digits(seconds),
    Spread: ({ spread }) =>
      spread && spread.repeats > 1 && `${digits(spread.least)} to ${digits(spread.most)}`,
    Efficiency: ({ efficiency }) => percent(efficiency),
    Balance: ({ balance }) => balance.toFixed(2),
    Moved: ({ bytesMoved }) => bytesMoved > 0 && describeBytes(bytesMoved),
    Memory: ({ peakBytes }) => peakBytes !== null && describeBytes(peakBytes),
    Bottleneck: ({ bottleneck }) => bottleneck && describeBottleneck(bottleneck),
  };
  const used = Object.entries(columns).filter(([, cellOf]) => rows.some(cellOf));
  return [used.map(([name]) => name), ...rows.map((row) => used.map(([, cellOf]) => cellOf(row) || ""))];
}

export function toText(rows: readonly Row[]): string {
  const lines = cellsOf(rows);
  const widths = lines[0].map((_, k) => Math.max(...lines.map((cells) => cells[k].length)));
  return lines
    .map((cells) =>
      cells
        .map((cell, k) => cell.padEnd(widths[k]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export function toCsv(rows: readonly Row[]): string {
  return encodeRecords(
    rows.map(({ spread, bottleneck, phases, ...plain }) => ({
      ...plain,
      leastSeconds: spread?.least,
      mostSeconds: spread?.most,
      repeats: spread?.repeats,
      bottleneck: bottleneck && describeBottleneck(bottleneck),
      ...Object.fromEntries(Object.entries(phases).map(([phase, seconds]) => [`seconds.${phase}`, seconds])),
    })),
  );
}

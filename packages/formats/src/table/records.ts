import { escapeText } from "./encoder.js";

export type Cell = string | number | boolean | null;

/** Records as CSV, with a column for each key that any of them has. */
export function encodeRecords(records: readonly Readonly<Record<string, Cell | undefined>>[]): string {
  const names = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const lines = [names, ...records.map((record) => names.map((name) => record[name] ?? ""))];
  const fieldOf = (cell: Cell): string => (typeof cell === "string" ? escapeText(cell, ",") : String(cell));
  return lines.map((cells) => `${cells.map(fieldOf).join(",")}\n`).join("");
}

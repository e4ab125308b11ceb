// What the user is told of a table that is read as columns of numbers, whatever their names.
import { quote } from "../messages.js";
import { COMMA } from "../text/ascii.js";
import type { Layout } from "./layout.js";

/** A note for each column that is not `used`. */
export function describeLeftOut(path: string, layout: Layout, used: readonly number[]): string[] {
  const { width, header, numeric } = layout;
  const [isUsed, isNumeric] = [new Set(used), new Set(numeric)];
  return [...Array(width).keys()]
    .filter((column) => !isUsed.has(column))
    .map((column) => {
      const name = header?.names[column] ? quote(header.names[column]) : column + 1;
      const reason = isNumeric.has(column) ? "labels the rows" : "has no number in its first rows";
      return `${path}: left out column ${name}, which ${reason}`;
    });
}

/** Lines such as "1,5" and "-2,25" are two columns, or one with decimal commas. `values` go row by row. */
export function describeIntegerPairs(path: string, layout: Layout, values: Float64Array): string[] {
  if (layout.header || layout.width !== 2 || layout.separator !== COMMA) return [];
  if (!values.every((value, k) => Number.isInteger(value) && (k % 2 === 0 || value >= 0))) return [];
  return [`${path}: read as two columns of integers; if its commas are decimal marks, make them points`];
}

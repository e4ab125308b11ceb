import { encodeRecords } from "@farfield/formats";
import { toNumber } from "@farfield/formats/text";
import type { RunRecord } from "./manifest.js";

/** A number under its own name, and those of a list or a matrix under names such as `capacitance.1.2`. */
function numbersIn(name: string, value: unknown): [string, number][] {
  if (typeof value === "number") return [[name, value]];
  return Array.isArray(value) ? value.flatMap((item, k) => numbersIn(`${name}.${k + 1}`, item)) : [];
}

/** A negative number that stayed a text would be taken for a formula, and quoted. */
function cellOf(given: string | true): string | number | true {
  return given === true || !Number.isFinite(toNumber(given)) ? given : toNumber(given);
}

/** A row for each run, with its options and the numbers of its result. An option wins over a result of its name. */
export function toCsv(records: readonly RunRecord[]): string {
  const rows = records.map(({ command, input, options, status, error, seconds, message, result = {} }) => {
    const given = Object.entries(options).map(([name, text]) => [name, cellOf(text)] as const);
    const found = Object.entries(result).flatMap(([name, value]) =>
      name in options ? [] : numbersIn(name, value),
    );
    return { command, input, ...Object.fromEntries([...given, ...found]), status, error, seconds, message };
  });
  return encodeRecords(rows);
}

// Parsers of the values of options.
import { extname } from "node:path";
import { toNumber } from "@farfield/formats/text";
import { InvalidArgumentError } from "commander";

export function parseNumber(text: string): number {
  const value = toNumber(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Expected a number.");
  return value;
}

export function parseSeconds(text: string): number {
  const value = parseNumber(text);
  if (value <= 0) throw new InvalidArgumentError("Expected a positive number of seconds.");
  return value;
}

/** Parses "512MB", "1.5 GB", "4G" or "2GiB". A bare number counts bytes. */
export function parseBytes(text: string): number {
  const [, digits = "", prefix = "", binary] = /^([\d.e+]+) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  const bytes =
    toNumber(digits) * (binary ? 1024 : 1000) ** ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError("Expected a size such as 500MB or 12GB.");
}

/** A parser of numbers from `least` up to but not including 1. */
export function parseTolerance(least: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (value >= least && value < 1) return value;
    throw new InvalidArgumentError(`Expected a number of at least ${least} and below 1.`);
  };
}

/** A parser of integers from `least` to `most`, which may be written as `1e6`. */
export function parseInteger(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected an integer ${range}.`);
  };
}

/** A parser of items with commas between them. */
export function parseList<Item>(parseItem: (text: string) => Item): (text: string) => Item[] {
  return (text) => text.split(",").map((item) => parseItem(item.trim()));
}

/** Parses numbers with commas or blanks between them. */
export function parseNumbers(text: string): number[] {
  const values = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((item) => toNumber(item));
  if (values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError("Expected numbers with commas between, as in 20,20,30.");
}

export const TABLE_ENDINGS = [".csv", ".tsv", ".txt", ".npy"];

/** What a file's name should have been, unless it has one of the endings. With `gzip`, ".gz" may follow. */
export function wrongEnding(
  path: string,
  endings: readonly string[],
  { gzip = false } = {},
): string | undefined {
  const name = path.toLowerCase();
  if (endings.includes(extname(gzip ? name.replace(/\.gz$/, "") : name))) return undefined;
  const choices = [endings.slice(0, -1).join(", "), endings.at(-1)].filter(Boolean).join(" or ");
  return `a name that ends in ${choices}${gzip ? ", with or without .gz" : ""}`;
}

/** A parser of the name of an output, whose ending chooses its format. */
export function parseFileName(endings: readonly string[], { gzip = false } = {}): (text: string) => string {
  return (text) => {
    const expected = wrongEnding(text, endings, { gzip });
    if (expected) throw new InvalidArgumentError(`Expected ${expected}.`);
    return text;
  };
}

export const parseTableName = parseFileName(TABLE_ENDINGS, { gzip: true });

import { InvalidArgumentError } from "commander";

/** `Number` alone would take an empty text for zero. */
function toNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text);
}

export function parseNumber(text: string): number {
  const value = toNumber(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Expected a number.");
  return value;
}

/** Parses "2.5", "-1e-3", "2.5+1i", "2i" or "1-i". Python's j serves as well as i. */
export function parseComplex(text: string): { re: number; im: number } {
  const number = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
  const pattern = new RegExp(String.raw`^(?:([+-]?${number})\s*(?=[+-]))?([+-]?)\s*(${number})?[ij]$`, "i");
  const match = pattern.exec(text.trim());
  const [, real = "0", sign = "", imaginary = "1"] = match ?? [];
  const value = match ? { re: Number(real), im: Number(sign + imaginary) } : { re: toNumber(text), im: 0 };
  if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value;
  throw new InvalidArgumentError("Expected a number, which may be complex, as in 2.5+1i.");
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
  return (text) => text.split(",").map((item) => parseItem(item));
}

/** Parses numbers with commas or blanks between them. */
export function parseNumbers(text: string): number[] {
  const values = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map(toNumber);
  if (values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError("Expected numbers with commas between, as in 20,20,30.");
}

/** Parses `O=-0.8476,H=0.4238`. A repeated option adds to the `earlier` ones. */
export function parseCharges(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const charges = new Map(Object.entries(earlier));
  for (const item of text.split(",")) {
    const [name, value = "", ...extra] = item.split("=").map((part) => part.trim());
    if (name === "" || extra.length > 0 || !Number.isFinite(toNumber(value))) {
      throw new InvalidArgumentError(`Found "${item}"; expected NAME=CHARGE, as in O=-0.8476,H=0.4238.`);
    }
    if (charges.has(name)) throw new InvalidArgumentError(`${name} is given twice.`);
    charges.set(name, toNumber(value));
  }
  return Object.fromEntries(charges);
}

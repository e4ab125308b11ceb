import { atLine, invalidFile, quote } from "../messages.js";
import { COMMA, contains, POINT } from "./ascii.js";
import { spreadsheetError } from "./comments.js";
import type { Fields } from "./fields.js";
import { parseNumber } from "./parse-number.js";
import { parseComplex, toNumber } from "./to-number.js";

const notFinite = /^[+-]?(?:nan|inf|infinity)$/i;
// R's "NA" is left out, since it is also sodium.
const missing = /^(?:n\/a|null|none|\*{3,})$/i;
const grouped = /^[+-]?\d{1,3}(?:[,.'\s]\d{3})+(?:[,.]\d*)?$/;
const maybeThousands = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Whether `text` is a number with either decimal mark, a complex one, or a usual stand-in for a number. */
export function isNumberLike(text: string): boolean {
  if (!Number.isNaN(toNumber(text, text.includes(",") ? COMMA : POINT)) || parseComplex(text)) return true;
  return notFinite.test(text) || missing.test(text) || spreadsheetError.test(text);
}

/** What is wrong with a field that should hold a finite number, to follow the field's name. */
export function describeBadNumber(text: string): string {
  if (text === "") return "is empty; expected a number";
  const found = `is ${quote(text)}; expected`;
  if (notFinite.test(text)) return `${found} a finite number`;
  if (Math.abs(toNumber(text)) === Infinity) return `${found} a number below 1.8e308 in size`;
  if (grouped.test(text)) return `${found} a number without thousands separators`;
  if (text.includes("***")) return `${found} a number, but it overflowed the width that its writer gave it`;
  return `${found} a number such as -1.5e3`;
}

interface Example {
  readonly text: string;
  readonly line: number;
}

/** Reads the finite numbers of one file, which must all have the same decimal mark. */
export class NumberReader {
  private mark = POINT;
  /** The first number with a decimal mark. */
  private example: Example | undefined;
  /** Whether some number has shown that the mark is no thousands separator. */
  private certain = false;

  /** `expectComma` is for files whose form implies a decimal comma, so that "1,234" is not in doubt. */
  constructor(
    private readonly path: string,
    private readonly expectComma = false,
  ) {}

  /** The decimal mark, once it is beyond doubt. */
  get certainMark(): number | undefined {
    return this.certain ? this.mark : undefined;
  }

  /** `name` is what an error calls the field. */
  read(fields: Fields, field: number, name: string): number {
    const { bytes } = fields;
    const begin = fields.begins[field];
    const end = fields.ends[field];
    const value = parseNumber(bytes, begin, end, this.mark);
    if (Number.isFinite(value) && (this.certain || !contains(bytes, begin, end, this.mark))) return value;
    return this.readUnusual({ text: fields.text(field), line: fields.line }, `${name} (column ${field + 1})`);
  }

  /** Call after the last number. */
  finish(): void {
    if (this.example === undefined || this.certain) return;
    const { text, line } = this.example;
    const problem = `the comma in ${quote(text)} may be a decimal mark or a thousands separator`;
    throw invalidFile(
      atLine(this.path, line),
      `${problem}; save the file with decimal points and no separators`,
    );
  }

  private readUnusual({ text, line }: Example, name: string): number {
    const mark = text.includes(",") ? COMMA : POINT;
    const value = toNumber(text, mark);
    const place = atLine(this.path, line);
    if (!Number.isFinite(value)) throw invalidFile(place, `${name} ${describeBadNumber(text)}`);
    if (!/[.,]/.test(text)) return value;
    if (this.example && mark !== this.mark) {
      const problem = `${name} is ${quote(text)}, but line ${this.example.line} has ${quote(this.example.text)}`;
      throw invalidFile(
        place,
        `${problem}; expected one decimal mark throughout, and no thousands separators`,
      );
    }
    this.mark = mark;
    this.example ??= { text, line };
    this.certain ||= this.expectComma || !maybeThousands.test(text.replace("\u2212", "-"));
    return value;
  }
}

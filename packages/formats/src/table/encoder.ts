import { LINE_FEED } from "../text/ascii.js";
import { formatNumber, NUMBER_BYTES } from "../text/format-number.js";

/** Turns a table into the bytes of a file. */
export interface Encoder {
  readonly header: Uint8Array;
  /** The bytes of whole rows, valid until the next call. */
  encode(rows: Float64Array): Uint8Array;
}

/** Numbers encoded at a time, which bounds the memory used. */
export const BLOCK = 2 ** 16;

/** The bytes of rows of `width` numbers, in pieces that are each valid until the next. */
export function* encodeInBlocks(encoder: Encoder, rows: Float64Array, width: number): Generator<Uint8Array> {
  const step = width * Math.ceil(BLOCK / width);
  for (let at = 0; at < rows.length; at += step) yield encoder.encode(rows.subarray(at, at + step));
}

/** A text as one field, which a spreadsheet will not run as a formula. */
export function escapeText(name: string, separator: string): string {
  const text = /^\s*[=+\-@]/.test(name) ? `'${name}` : name;
  if (separator === " ") return text.replace(/\s/g, "_");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With spaces between the fields the names are a comment, as `numpy.loadtxt` and gnuplot expect. */
export function textEncoder(columns: readonly string[], separator: "," | "\t" | " "): Encoder {
  const names = columns.map((name) => escapeText(name, separator)).join(separator);
  const between = separator.charCodeAt(0);
  let bytes = Buffer.alloc(0);
  return {
    header: Buffer.from(separator === " " ? `# ${names}\n` : `${names}\n`),
    encode(rows) {
      const room = rows.length * (NUMBER_BYTES + 1);
      if (bytes.length < room) bytes = Buffer.allocUnsafe(room);
      return bytes.subarray(0, encodeRows(bytes, rows, columns.length, between));
    },
  };
}

function encodeRows(bytes: Buffer, rows: Float64Array, width: number, separator: number): number {
  let at = 0;
  for (let row = 0; row < rows.length; row += width) {
    for (let column = 0; column < width; column++) {
      at = formatNumber(bytes, at, rows[row + column]);
      bytes[at++] = separator;
    }
    bytes[at - 1] = LINE_FEED;
  }
  return at;
}

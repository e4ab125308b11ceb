import { peek, type Chunks } from "../io/chunks.js";
import { GZIP_MAGIC, startsWith, ZIP_MAGIC } from "../io/magic.js";
import { invalidFile } from "../messages.js";

/** Text as UTF-8 bytes. A byte-order mark is gone from `head`, but left in `all` for `readLines` to skip. */
export interface Text extends Chunks {
  readonly path: string;
}

/** First bytes of what people mistake for a text table, and what to do about each. */
const otherFormats: readonly (readonly [magic: string, problem: string])[] = [
  [ZIP_MAGIC, "is a zip archive, such as .xlsx or .npz; save the table as CSV or .npy"],
  ["\xd0\xcf\x11\xe0", "is an Excel workbook; save the sheet as CSV"],
  ["\x89HDF", "is an HDF5 file; save the table as .npy or CSV"],
  ["PAR1\x15", "is a Parquet file; save the table as .npy or CSV"],
  ["BZh9", "is compressed with bzip2; decompress it, or use gzip"],
  ["\xfd7zXZ", "is compressed with xz; decompress it, or use gzip"],
  ["\x28\xb5\x2f\xfd", "is compressed with Zstandard; decompress it, or use gzip"],
  [GZIP_MAGIC, "is gzipped twice; decompress it once"],
  ["\xff\xfe\0\0", "is in UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "is in UTF-32; save it as UTF-8"],
];

/** Where the text at `at` starts, after any UTF-8 byte-order mark. */
export function skipByteOrderMark(bytes: Buffer, at: number): number {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? at + 3 : at;
}

/** Without a byte-order mark, UTF-16 shows in the zero that is one half of every ASCII character. */
export function utf16Order(head: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const length = Math.min(head.length, 256);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (zeros[0] === 0 && zeros[1] > length / 4) return "utf-16le";
  if (zeros[1] === 0 && zeros[0] > length / 4) return "utf-16be";
  return undefined;
}

async function* fromUtf16(source: AsyncIterable<Buffer>, order: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(order);
  for await (const chunk of source) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Random bytes are a tenth control codes, and arrays of numbers more. Text has a stray one at most. */
function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 1024);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return controls > 2 + start.length / 32;
}

/**
 * Reads a stream as text. Legacy code pages pass through unchanged: they agree with UTF-8 on digits,
 * separators and line ends, so only the spelling of titles and labels can suffer.
 */
export async function decodeText(path: string, source: Chunks): Promise<Text> {
  const other = otherFormats.find(([magic]) => startsWith(source.head, magic));
  if (other) throw invalidFile(path, other[1]);
  const order = utf16Order(source.head);
  const text = order ? await peek(fromUtf16(source.all, order)) : source;
  if (isBinary(text.head)) throw invalidFile(path, "holds binary data; expected text or a NumPy .npy array");
  return { path, head: text.head.subarray(skipByteOrderMark(text.head, 0)), all: text.all };
}

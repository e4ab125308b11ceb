import { readerOf, type Input, type ReadAt } from "../io/input.js";
import { limits } from "../limits.js";
import { invalidFile, tooLarge } from "../messages.js";
import { describeShape, headerLength, parseHeader, type NpyHeader } from "./header.js";

/** An `.npy` array whose bytes can be read in any order. */
export interface NpyArray {
  readonly path: string;
  readonly header: NpyHeader;
  /** Positions count from the start of the data. */
  readonly readAt: ReadAt;
  /** Bytes after the array, as left by several `numpy.save` calls on one file. */
  readonly extraBytes: number;
}

/** Throws for an array that the caller cannot use, so that it is not loaded in vain. */
type HeaderCheck = (header: NpyHeader) => void;

function claim(header: NpyHeader): string {
  return `the header claims shape ${describeShape(header)}, or ${header.dataBytes} bytes`;
}

function cutShort(path: string, header: NpyHeader, found: number): Error {
  return invalidFile(path, `is cut short: ${claim(header)}, but only ${found} follow it`);
}

/** The array of a file of `fileBytes` that `readAt` reads. */
export function openInPlace(path: string, header: NpyHeader, fileBytes: number, readAt: ReadAt): NpyArray {
  const found = fileBytes - header.dataStart;
  if (found < header.dataBytes) throw cutShort(path, header, found);
  return {
    path,
    header,
    readAt: (target, position) => readAt(target, header.dataStart + position),
    extraBytes: found - header.dataBytes,
  };
}

function allocate({ path, mostBytes }: Input, header: NpyHeader): Buffer {
  const most = Math.min(mostBytes, limits.arrayBytes);
  if (header.dataBytes > most) {
    const limit = `the limit for this compressed file or pipe is ${most}`;
    throw tooLarge(path, `${claim(header)}; ${limit}. An uncompressed .npy file has no limit`);
  }
  try {
    return Buffer.allocUnsafe(header.dataBytes);
  } catch {
    throw tooLarge(path, `${claim(header)}, which do not fit in memory. An uncompressed .npy file need not`);
  }
}

async function load(input: Input, check: HeaderCheck): Promise<NpyArray> {
  const { path } = input;
  const dataStart = headerLength(path, input.head);
  let start = Buffer.alloc(0);
  let array: { header: NpyHeader; data: Buffer } | undefined;
  let found = 0;
  for await (let chunk of input.all) {
    if (array === undefined) {
      start = Buffer.concat([start, chunk]);
      if (start.length < dataStart) continue;
      const header = parseHeader(path, start);
      check(header);
      array = { header, data: allocate(input, header) };
      // The points of a lattice compress as well as a bomb does.
      input.allow?.(header.dataBytes);
      chunk = start.subarray(dataStart);
    }
    if (found < array.data.length) chunk.copy(array.data, found);
    found += chunk.length;
  }
  if (array === undefined) throw invalidFile(path, "is cut short inside its .npy header");
  const { header, data } = array;
  if (found < data.length) throw cutShort(path, header, found);
  return {
    path,
    header,
    readAt: readerOf(data),
    extraBytes: found - data.length,
  };
}

/** An uncompressed file is left on disk, and must stay open. Any other input is read into memory. */
export async function openArray(input: Input, check: HeaderCheck = () => undefined): Promise<NpyArray> {
  const { path, head, mostBytes, readAt } = input;
  if (!readAt) return load(input, check);
  const bytes = Buffer.alloc(Math.min(headerLength(path, head), mostBytes));
  readAt(bytes, 0);
  const array = openInPlace(path, parseHeader(path, bytes), mostBytes, readAt);
  check(array.header);
  return array;
}

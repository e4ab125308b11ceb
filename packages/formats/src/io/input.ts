import { readSync } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { FarfieldError } from "@farfield/core";
import { limits } from "../limits.js";
import { invalidFile, systemCause, tooLarge } from "../messages.js";
import { peek, type Chunks } from "./chunks.js";
import { GZIP_MAGIC, startsWith } from "./magic.js";

/** Fills `target` with the bytes from `position` on. */
export type ReadAt = (target: Uint8Array, position: number) => void;

export function readerOf(bytes: Uint8Array): ReadAt {
  return (target, position) => target.set(bytes.subarray(position, position + target.length));
}

/** An open file or pipe, decompressed if it is gzipped. */
export interface Input extends Chunks {
  readonly path: string;
  /** The length, where `readAt` is present. Otherwise a bound on it, which may be infinite. */
  readonly mostBytes: number;
  /** Present for an uncompressed regular file. */
  readonly readAt?: ReadAt;
  /** For compressed input: exempts this many bytes, whose count the reader has checked, from the limit on expansion. */
  readonly allow?: (bytes: number) => void;
  readonly close: () => void;
}

const CHUNK_BYTES = 2 ** 19;
/** One read takes a length that fits in 31 bits. */
const MOST_READ_BYTES = 2 ** 30;

function unreadable(path: string, error: unknown): FarfieldError {
  return invalidFile(path, `cannot be read: ${systemCause(error)}`, error);
}

async function* readChunks(path: string, file: FileHandle): AsyncGenerator<Buffer> {
  try {
    for (;;) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
}

function readRange(path: string, file: FileHandle, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length;) {
    let length: number;
    try {
      length = readSync(
        file.fd,
        target,
        done,
        Math.min(target.length - done, MOST_READ_BYTES),
        position + done,
      );
    } catch (error) {
      throw unreadable(path, error);
    }
    if (length === 0) throw invalidFile(path, "was cut short while it was being read");
    done += length;
  }
}

/** Every byte of a stream, for a format that cannot be read in one pass. `kind` names it in an error. */
export async function readAll(
  { path, all }: Pick<Input, "path" | "all">,
  kind: string,
  mostBytes: number = limits.arrayBytes,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of all) {
    length += chunk.length;
    if (length > mostBytes) throw tooLarge(path, `is longer than ${mostBytes} bytes, the limit for ${kind}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Opens `path`. Gzip is told by the first bytes, whatever the name says. */
export async function openInput(path: string): Promise<Input> {
  const file = await open(path).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  let closed = false;
  function close(): void {
    closed = true;
    // Nothing was written, so a failure to close loses nothing.
    file.close().catch(() => undefined);
  }
  function readAt(target: Uint8Array, position: number): void {
    if (closed) throw new FarfieldError("CLOSED", `${path} was read after it was closed`);
    readRange(path, file, target, position);
  }
  try {
    const stats = await file.stat();
    const size = stats.isFile() ? stats.size : Infinity;
    const stored = await peek(readChunks(path, file));
    if (!startsWith(stored.head, GZIP_MAGIC)) {
      return { ...stored, path, mostBytes: size, readAt: stats.isFile() ? readAt : undefined, close };
    }
    const { gunzip, GREATEST_EXPANSION } = await import("./gunzip.js");
    let exempt = 0;
    const expanded = await peek(gunzip(path, stored.all, () => exempt));
    return {
      ...expanded,
      path,
      mostBytes: GREATEST_EXPANSION * size,
      allow: (bytes) => (exempt += bytes),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Keeps `path` open for as long as `read` takes. */
export async function withInput<Result>(
  path: string,
  read: (input: Input) => Promise<Result>,
): Promise<Result> {
  const input = await openInput(path);
  try {
    return await read(input);
  } finally {
    input.close();
  }
}

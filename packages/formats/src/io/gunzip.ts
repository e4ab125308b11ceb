import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { limits } from "../limits.js";
import { invalidFile, tooLarge } from "../messages.js";

/** No deflate stream expands by more: at best two bits stand for a match of 258 bytes. */
export const GREATEST_EXPANSION = 1032;

/** This much is never held back, since a reader learns from its header what to exempt. */
const HEADER_ROOM = limits.lineBytes;

/**
 * Expands a gzip stream within the limit on expansion, which counts the part read so far and leaves out `exempt()`
 * bytes. What only the allowance admits is held back until the stream ends or gets within the ratio again. So a bomb
 * is refused near its start, and before much of it is parsed.
 */
export async function* gunzip(
  path: string,
  source: AsyncIterable<Buffer>,
  exempt: () => number,
): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: 2 ** 18 });
  // The loop below sees every error, those of the source too.
  pipeline(source, stream, () => undefined);
  let expanded = 0;
  const held: Buffer[] = [];
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      expanded += chunk.length;
      const excess = expanded - exempt() - limits.expansion * stream.bytesWritten;
      if (excess > limits.expansionAllowance) {
        const problem = `expands to more than ${limits.expansion} times its compressed size, which is the limit`;
        throw tooLarge(path, `${problem}; if that is meant, decompress it first`);
      }
      held.push(chunk);
      if (excess <= HEADER_ROOM) yield* held.splice(0);
    }
    yield* held;
  } catch (error) {
    if (error instanceof FarfieldError) throw error;
    throw invalidFile(path, `the gzip data is damaged or cut short (${(error as Error).message})`, error);
  }
}

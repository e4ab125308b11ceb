import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { limits } from "../limits.js";
import { invalidFile, tooLarge } from "../messages.js";

/** No deflate stream expands by more: at best two bits stand for a match of 258 bytes. */
export const GREATEST_EXPANSION = 1032;

/**
 * Expands a gzip stream to at most `allowance()` bytes plus a multiple of the part read so far, so that a bomb
 * is refused near its start.
 */
export async function* gunzip(
  path: string,
  source: AsyncIterable<Buffer>,
  allowance: () => number,
): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: 2 ** 18 });
  // The loop below sees every error, those of the source too.
  pipeline(source, stream, () => undefined);
  let expanded = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      expanded += chunk.length;
      if (expanded > allowance() + limits.expansion * stream.bytesWritten) {
        const problem = `expands to more than ${limits.expansion} times its compressed size, which is the limit`;
        throw tooLarge(path, `${problem}; if that is meant, decompress it first`);
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof FarfieldError) throw error;
    throw invalidFile(path, `the gzip data is damaged or cut short (${(error as Error).message})`, error);
  }
}

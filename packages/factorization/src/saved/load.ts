import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import type { Factor, SkeletonFactor } from "../factor/factor.js";
import { isSparse } from "../factor/method.js";
import { pairPivots } from "../factor/singularity.js";
import { localFactor, skeletonFactor } from "../factor/verbs.js";
import { isPermutation } from "../indices.js";
import { readFactor } from "./format.js";
import { damaged } from "./sections.js";

const EXPECTED = "a Uint8Array, or chunks that are";

/** Feeds chunks of any sizes to the reader. */
class Loader {
  readonly #reading = readFactor();
  #step = this.#reading.next();
  #filled = 0;
  #total = 0;

  push(chunk: unknown): void {
    if (!(chunk instanceof Uint8Array)) throw invalidArgument("a chunk of source", chunk, "a Uint8Array");
    for (let at = 0; at < chunk.length;) {
      if (this.#step.done) {
        throw new FarfieldError(
          "INVALID_FILE",
          `the saved factor ends after ${this.#total} bytes, but more follow`,
        );
      }
      const wanted = this.#step.value;
      const piece = chunk.subarray(at, at + wanted.length - this.#filled);
      wanted.set(piece, this.#filled);
      at += piece.length;
      this.#total += piece.length;
      this.#filled += piece.length;
      if (this.#filled < wanted.length) return;
      this.#filled = 0;
      this.#step = this.#reading.next();
    }
  }

  finish(): Factor | SkeletonFactor {
    if (!this.#step.done) {
      throw new FarfieldError("INVALID_FILE", `the saved factor is cut short, after ${this.#total} bytes`);
    }
    const factored = pairPivots(this.#step.value);
    const isSound = (pivots: Int32Array): boolean => pivots.length === factored.size && isPermutation(pivots);
    if (![factored.pivotRows, factored.pivotColumns].every(isSound))
      throw damaged("an unknown has two pivots");
    return isSparse(factored) ? localFactor(factored) : skeletonFactor(factored);
  }
}

function has(source: unknown, protocol: symbol): boolean {
  return typeof source === "object" && source !== null && protocol in source;
}

/**
 * Opens what `save` gave, whole or in chunks of any sizes. They are copied at once, so their buffer can be reused.
 * `method` tells the factor of a dense matrix from that of a sparse one.
 */
export function loadFactor(source: Uint8Array | Iterable<Uint8Array>): Factor | SkeletonFactor {
  if (!has(source, Symbol.iterator)) {
    throw invalidArgument("source", source, `${EXPECTED}; a stream needs loadFactorAsync`);
  }
  const loader = new Loader();
  for (const chunk of source instanceof Uint8Array ? [source] : source) loader.push(chunk);
  return loader.finish();
}

/** The same from a stream, such as a file's. */
export async function loadFactorAsync(source: AsyncIterable<Uint8Array>): Promise<Factor | SkeletonFactor> {
  if (!has(source, Symbol.asyncIterator))
    throw invalidArgument("source", source, "a stream of Uint8Array chunks");
  const loader = new Loader();
  for await (const chunk of source) loader.push(chunk);
  return loader.finish();
}

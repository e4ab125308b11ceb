import type { Allocate } from "./task.js";

/** Smaller buffers are left to the garbage collector. */
const WORTH_FREEING = 2 ** 18;

function collectBuffers(value: unknown, found: Set<ArrayBufferLike>): Set<ArrayBufferLike> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer);
  else if (typeof value === "object" && value !== null)
    for (const part of Object.values(value)) collectBuffers(part, found);
  return found;
}

/** Node 20 lacks `ArrayBuffer.transfer`, but a buffer that is sent through a closed port is freed just as soon. */
function free(buffers: ArrayBuffer[]): void {
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, buffers);
}

/**
 * Frees the large arrays that tasks allocate as soon as no value holds them. The garbage collector lets a third
 * of a sum's peak memory pile up first, and fresh pages cost more to touch than reused ones.
 */
export class BufferLedger {
  /** How many values hold each buffer that came from `allocate`. */
  readonly #holders = new WeakMap<ArrayBufferLike, number>();

  constructor() {
    // The first transfer in a thread discards all compiled code that reads typed arrays, so let it come early.
    free([new ArrayBuffer(1)]);
  }

  readonly allocate: Allocate = (type, length) => {
    const array = new type(length);
    if (array.byteLength >= WORTH_FREEING) this.#holders.set(array.buffer, 0);
    return array;
  };

  /** A value that is held and never released, such as one that a job has seen, is never freed here. */
  hold(value: unknown): void {
    this.#count(value, 1);
  }

  release(value: unknown): void {
    const unused = this.#count(value, -1).filter((buffer) => this.#holders.get(buffer) === 0);
    if (unused.length > 0) free(unused as ArrayBuffer[]);
  }

  #count(value: unknown, change: number): ArrayBufferLike[] {
    const known = [...collectBuffers(value, new Set())].filter((buffer) => this.#holders.has(buffer));
    for (const buffer of known) this.#holders.set(buffer, (this.#holders.get(buffer) as number) + change);
    return known;
  }
}

// Arrays in shared memory, which pass between threads with no copy.
import type { Allocate, TypedArray, TypedArrayType } from "@farfield/core/internal";
import { isTypedArray, mapParts } from "./values.js";

/** Below this many bytes, cloning an array with its message is cheaper than sharing it. */
const WORTH_SHARING = 4096;

/** Makes a zeroed array that passes between threads cheaply. */
export function allocateShared<T extends TypedArray>(type: TypedArrayType<T>, length: number): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes < WORTH_SHARING) return new type(length);
  const viewType = type as unknown as new (buffer: SharedArrayBuffer) => T;
  return new viewType(new SharedArrayBuffer(bytes));
}

/** Allocates shared memory, and keeps track of it. */
export class SharedTally {
  readonly #buffers = new Set<ArrayBufferLike>();
  #otherBytes = 0;

  readonly allocate: Allocate = (type, length) => {
    const array = allocateShared(type, length);
    this.#buffers.add(array.buffer);
    return array;
  };

  /** Counts bytes that were allocated elsewhere. */
  add(bytes: number): void {
    this.#otherBytes += bytes;
  }

  /** Starts again, and returns the bytes that it has given out and that `value` does not hold. */
  settle(value?: unknown): number {
    mapParts(value, (part) => (isTypedArray(part) ? this.#buffers.delete(part.buffer) : undefined));
    const bytes = [...this.#buffers].reduce((sum, buffer) => sum + buffer.byteLength, this.#otherBytes);
    this.#buffers.clear();
    this.#otherBytes = 0;
    return bytes;
  }
}

/** The same value, with copies in place of the arrays that `needsCopy` picks. */
export function copyOut(
  value: unknown,
  needsCopy: (array: TypedArray) => boolean,
  allocate: Allocate,
): unknown {
  const copies = new Map<TypedArray, TypedArray>();
  return mapParts(value, (part) => {
    if (!isTypedArray(part)) return undefined;
    if (!needsCopy(part)) return part;
    let copy = copies.get(part);
    if (copy === undefined) {
      const type = part instanceof Uint8Array ? Uint8Array : (part.constructor as Float64ArrayConstructor);
      copy = allocate<TypedArray>(type, part.length);
      copy.set(part);
      copies.set(part, copy);
    }
    return copy;
  });
}

/**
 * The same value, fit to be posted to another thread. Posting a view clones all of a plain buffer, at every
 * hop, so large arrays are copied once into shared memory and small ones are cut out of their buffer.
 */
export function toShared(value: unknown, allocate: Allocate = allocateShared): unknown {
  const needsCopy = ({ buffer, byteLength }: TypedArray): boolean =>
    !(buffer instanceof SharedArrayBuffer) && (byteLength >= WORTH_SHARING || byteLength < buffer.byteLength);
  return copyOut(value, needsCopy, allocate);
}

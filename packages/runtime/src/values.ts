import { isExcerpt, type Allocate, type TypedArray, type TypedArrayType } from "@farfield/core/internal";

/** Below this many bytes, cloning an array with its message is cheaper than sharing it. */
const WORTH_SHARING = 4096;

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value);
}

/**
 * Rebuilds nested arrays and records. `replace` sees each part before its own parts, and either returns
 * what takes its place or `undefined` to go on into it.
 */
export function mapParts(value: unknown, replace: (part: unknown) => unknown): unknown {
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (typeof value !== "object" || value === null || isTypedArray(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapParts(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, mapParts(field, replace)]));
}

/** The bytes in a value's typed arrays. An excerpt's array counts as another value's. */
export function sizeOf(value: unknown): number {
  if (isTypedArray(value)) return value.byteLength;
  if (typeof value !== "object" || value === null || isExcerpt(value)) return 0;
  return Object.values(value).reduce((bytes: number, part) => bytes + sizeOf(part), 0);
}

/** Makes a zeroed array that passes between threads cheaply. */
export function allocateShared<T extends TypedArray>(type: TypedArrayType<T>, length: number): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes < WORTH_SHARING) return new type(length);
  const viewType = type as unknown as new (buffer: SharedArrayBuffer) => T;
  return new viewType(new SharedArrayBuffer(bytes));
}

/** Allocates shared memory, and counts it. */
export class SharedTally {
  bytes = 0;

  readonly allocate: Allocate = (type, length) => {
    this.bytes += length * type.BYTES_PER_ELEMENT;
    return allocateShared(type, length);
  };
}

/**
 * The same value, fit to be posted to another thread. Posting a view clones all of a plain buffer, at every
 * hop, so large arrays are copied once into shared memory and small ones are cut out of their buffer.
 */
export function toShared(value: unknown, allocate: Allocate = allocateShared): unknown {
  const copies = new Map<TypedArray, TypedArray>();
  return mapParts(value, (part) => {
    if (!isTypedArray(part)) return undefined;
    const { buffer, byteLength } = part;
    if (buffer instanceof SharedArrayBuffer) return part;
    if (byteLength < WORTH_SHARING && byteLength === buffer.byteLength) return part;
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

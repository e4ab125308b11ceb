// A value as bytes: the length of its outline (32 bits, little-endian), the outline in MessagePack, and then
// its typed arrays as they are in memory (little-endian too), each at a multiple of 8 bytes.
//
// The arrays stay outside the outline because msgpackr copies them on the way in and again on the way out, into
// memory that threads cannot share. That round trip ran at 0.5 GB/s; here decoding makes only views.
import { createCipheriv } from "node:crypto";
import { createRequire } from "node:module";
import { isExcerpt, type TypedArray } from "@farfield/core/internal";
import type * as msgpackr from "msgpackr";
import { isTypedArray, mapParts } from "../../memory/values.js";

// The usual build compiles readers for the records that a message describes.
const { Packr } = createRequire(import.meta.url)("msgpackr/index-no-eval") as typeof msgpackr;
const packr = new Packr({ useRecords: false, variableMapSize: true });

const ARRAY_TYPES = [Float64Array, Int32Array, Uint32Array, Uint8Array] as const;
const PADDING = new Uint8Array(8);
/** Node's ciphers and files take less than 2 GiB at a time. */
export const LARGEST_STEP = 2 ** 30;

/** What stands in the outline for something else. */
interface StandIn {
  /** An array: its position in `ARRAY_TYPES`, and its length. */
  readonly $array?: [number, number];
  /** msgpackr writes -0 as the integer 0. */
  readonly $minusZero?: true;
  /** The value of a handle, by its position among the call's reads. */
  readonly $read?: number;
}

/** Byte arrays that are meant end to end. */
export type Encoded = readonly Uint8Array[];

export function standInForRead(position: number): StandIn {
  return { $read: position };
}

function bytesOf({ buffer, byteOffset, byteLength }: TypedArray): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function aligned(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/** Encodes a value without copying its arrays. Only the rows of an excerpt are kept. */
export function encode(value: unknown): Encoded {
  const arrays: Encoded[] = [];
  function standIn(part: unknown): unknown {
    if (Object.is(part, -0)) return { $minusZero: true };
    if (isExcerpt(part)) {
      const { excerptOf, ranges, width } = part;
      const rows: Uint8Array[] = [];
      for (let r = 0; r < ranges.length; r += 2) {
        rows.push(bytesOf(excerptOf.subarray(ranges[r] * width, ranges[r + 1] * width)));
      }
      arrays.push(rows);
      const length = lengthOf(rows) / Float64Array.BYTES_PER_ELEMENT;
      return { excerptOf: { $array: [0, length] }, ranges: standIn(Int32Array.of(0, length / width)), width };
    }
    if (!isTypedArray(part)) return undefined;
    const type = ARRAY_TYPES.findIndex((candidate) => part instanceof candidate);
    if (type < 0) throw new TypeError(`a ${part.constructor.name} cannot be sent`);
    arrays.push([bytesOf(part)]);
    return { $array: [type, part.length] };
  }
  const outline = packr.pack(mapParts(value, standIn));
  const head = new Uint8Array(4 + outline.length);
  new DataView(head.buffer).setUint32(0, outline.length, true);
  head.set(outline, 4);
  return [[head], ...arrays].flatMap((parts) => {
    const length = lengthOf(parts);
    return [...parts, PADDING.subarray(0, aligned(length) - length)];
  });
}

/** The value, whose arrays are views of `bytes`. These must start at a multiple of 8. */
export function decode(bytes: Uint8Array, reads: readonly unknown[] = []): unknown {
  const outlineEnd = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  let next = aligned(outlineEnd);
  return mapParts(packr.unpack(bytes.slice(4, outlineEnd)), (part) => {
    const { $array, $minusZero, $read } = (part ?? {}) as StandIn;
    if ($minusZero) return -0;
    if ($read !== undefined) return reads.at($read);
    if ($array === undefined) return undefined;
    const type = ARRAY_TYPES.at($array[0]) as Float64ArrayConstructor;
    const array: TypedArray = new type(bytes.buffer, bytes.byteOffset + next, $array[1]);
    next += aligned(array.byteLength);
    // The buffer may go on with other values.
    if (next > bytes.length) throw new RangeError("an array runs past the end of its value");
    return array;
  });
}

/** Copies `from` into `to`. `set` on shared memory goes a word or even a byte at a time, and took three times as long. */
export function copyBytes(from: Uint8Array, to: Uint8Array, offset = 0): void {
  if (from.length < 4096) to.set(from, offset);
  else Buffer.from(to.buffer, to.byteOffset + offset, from.length).fill(from);
}

export function joinBytes(parts: Encoded, to: Uint8Array): void {
  let end = 0;
  for (const part of parts) {
    copyBytes(part, to, end);
    end += part.length;
  }
}

/** Reads forward through byte arrays, as if they were one. */
export class ByteReader {
  readonly #parts: Encoded;
  #part = 0;
  /** Where that part begins. */
  #start = 0;

  constructor(parts: Encoded) {
    this.#parts = parts;
  }

  /** Some bytes after those that it last gave. They are copied only if they lie in several parts. */
  read(offset: number, length: number): Uint8Array {
    const views: Uint8Array[] = [];
    for (let at = offset; at < offset + length;) {
      while (at >= this.#start + this.#parts[this.#part].length)
        this.#start += this.#parts[this.#part++].length;
      const view = this.#parts[this.#part].subarray(at - this.#start, offset + length - this.#start);
      views.push(view);
      at += view.length;
    }
    return views.length === 1 ? views[0] : Buffer.concat(views);
  }
}

export function lengthOf(encoded: Encoded): number {
  return encoded.reduce((length, bytes) => length + bytes.length, 0);
}

/**
 * The first 96 bits of AES-GMAC with a key and a nonce of zeros. It guards against accidents, not forgery, and
 * ran at 3.3 GB/s where SHA-256 gave 1.2.
 */
export function checksumOf(encoded: Encoded): string {
  const gmac = createCipheriv("aes-128-gcm", new Uint8Array(16), new Uint8Array(12));
  for (const bytes of encoded) {
    for (let at = 0; at < bytes.length; at += LARGEST_STEP)
      gmac.setAAD(bytes.subarray(at, at + LARGEST_STEP));
  }
  gmac.final();
  return gmac.getAuthTag().toString("base64url", 0, 12);
}

// A stream of typed arrays. Each is a section:
//
// 1. Three 32-bit words: its type's place in `TYPES`, its length modulo 2³⁰, and its length over 2³⁰.
// 2. The checksum so far, the items, and the checksum again.
//
// The checksum starts at 0, and takes in each word of all headers and items by `mix`.
import { FarfieldError } from "@farfield/core";

const TYPES = [Uint8Array, Int32Array, Float64Array] as const;
type ArrayType = (typeof TYPES)[number];
type SectionArray = Uint8Array | Int32Array | Float64Array;

/** Small enough for any file call, and to be checksummed while it is in the cache of whoever writes it. */
const CHUNK_BYTES = 2 ** 22;

/**
 * The mixing step of MurmurHash3 (Appleby 2011), over 32-bit words. Each step is a bijection of the state, so a change
 * to one word always shows. The libraries' CRC-32 works byte by byte, several times slower than a disk.
 */
function mix(state: number, words: Int32Array): number {
  let hash = state | 0;
  for (let i = 0; i < words.length; i++) {
    const word = Math.imul(words[i], 0xcc9e2d51);
    hash ^= Math.imul((word << 15) | (word >>> 17), 0x1b873593);
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  return hash;
}

function* chunksOf({ buffer, byteOffset, byteLength }: SectionArray): Generator<Int32Array> {
  for (let at = 0; at < byteLength; at += CHUNK_BYTES) {
    yield new Int32Array(buffer, byteOffset + at, Math.min(CHUNK_BYTES, byteLength - at) / 4);
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** One checksum runs through all sections, so none can be lost, repeated or moved. */
export class SectionWriter {
  #checksum = 0;

  /** Bytes must come in whole words. */
  *section(array: SectionArray): Generator<Uint8Array> {
    const type = TYPES.findIndex((candidate) => array instanceof candidate);
    yield* this.#sealed(Int32Array.of(type, array.length % 2 ** 30, Math.floor(array.length / 2 ** 30)));
    yield* this.#sealed(array);
  }

  *#sealed(array: SectionArray): Generator<Uint8Array> {
    for (const words of chunksOf(array)) {
      this.#checksum = mix(this.#checksum, words);
      yield bytesOf(words);
    }
    yield bytesOf(Int32Array.of(this.#checksum));
  }
}

/** A reader yields the buffers that it wants filled, so that one reader serves synchronous and asynchronous sources. */
export type Reading<Result> = Generator<Uint8Array, Result, void>;

export function damaged(what: string): FarfieldError {
  return new FarfieldError("CORRUPT_DATA", `the saved factor is damaged: ${what}`);
}

/** Its pages take no memory until they are filled, so a file that is shorter than it claims costs nothing. */
function allocate(type: ArrayType, length: number): SectionArray {
  try {
    return new type(length);
  } catch (cause) {
    const claim = `the saved factor claims an array of ${length * type.BYTES_PER_ELEMENT} bytes`;
    throw new FarfieldError("TOO_LARGE", `${claim}, for which there is no memory`, { cause });
  }
}

export class SectionReader {
  #checksum = 0;

  *section<Type extends ArrayType>(type: Type): Reading<InstanceType<Type>> {
    // The length is checked before it is trusted with an allocation.
    const [found, low, high] = yield* this.#sealed(new Int32Array(3));
    const length = high * 2 ** 30 + low;
    if (
      TYPES[found] !== type ||
      length < 0 ||
      length > 2 ** 32 ||
      (length * type.BYTES_PER_ELEMENT) % 4 !== 0
    ) {
      throw damaged("a section is not of the type or the length that belongs there");
    }
    return (yield* this.#sealed(allocate(type, length))) as InstanceType<Type>;
  }

  *#sealed<T extends SectionArray>(array: T): Reading<T> {
    for (const words of chunksOf(array)) {
      yield bytesOf(words);
      this.#checksum = mix(this.#checksum, words);
    }
    const seal = new Int32Array(1);
    yield bytesOf(seal);
    if (seal[0] !== this.#checksum) throw damaged("its checksum does not match");
    return array;
  }
}

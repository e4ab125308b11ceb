import type { Input } from "../io/input.js";
import { invalidFile, quote, quoteAll } from "../messages.js";
import { openZip } from "../zip/read-zip.js";
import { encodeZip } from "../zip/write-zip.js";
import { arrayIn, type NpyArray } from "./array.js";
import { bytesOf, npyHeader } from "./encoder.js";

/** An `.npz` file: a zip archive of `.npy` files. */
export interface NpzArchive {
  readonly path: string;
  /** The arrays' names, without ".npy". */
  readonly names: readonly string[];
  /** Expands one array into memory. The input must still be open. */
  readonly array: (name: string) => NpyArray;
}

export interface NamedArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** As NumPy spells it, without the byte order: "f8", "c16", "i4", "S3". */
  readonly type: string;
  readonly data: ArrayBufferView;
}

export async function openNpz(input: Input): Promise<NpzArchive> {
  const { path } = input;
  const members = await openZip(input);
  const names = [...members.keys()].filter((name) => name.endsWith(".npy")).map((name) => name.slice(0, -4));
  if (names.length === 0) {
    throw invalidFile(
      path,
      "is a zip archive with no NumPy arrays in it; unpack it, or save a workbook as CSV",
    );
  }
  function array(name: string): NpyArray {
    const expand = members.get(`${name}.npy`);
    if (!expand) throw invalidFile(path, `has no array ${quote(name)}, only ${quoteAll(names)}`);
    return arrayIn(`${path}, array ${quote(name)}`, expand());
  }
  return { path, names, array };
}

/** The bytes of an `.npz` file, as `numpy.savez_compressed` would write it. */
export function encodeNpz(arrays: readonly NamedArray[]): Iterable<Uint8Array> {
  return encodeZip(
    arrays.map(({ name, shape, type, data }) => ({
      name: `${name}.npy`,
      content: () => Buffer.concat([npyHeader(shape, type), bytesOf(data)]),
    })),
  );
}

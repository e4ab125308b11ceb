import { readerOf, type Input } from "../io/input.js";
import { NPY_MAGIC, startsWith } from "../io/magic.js";
import { limits } from "../limits.js";
import { invalidFile, quote, quoteAll, tooLarge } from "../messages.js";
import { openZip, type ZipContent } from "../zip/read-zip.js";
import { encodeZip } from "../zip/write-zip.js";
import { openInPlace, type NpyArray } from "./array.js";
import { bytesOf, npyHeader } from "./encoder.js";
import { parseHeader } from "./header.js";

/** An `.npz` file: a zip archive of `.npy` files. */
export interface NpzArchive {
  readonly path: string;
  /** The arrays' names, without ".npy". */
  readonly names: readonly string[];
  /** The array is expanded into memory when its data is first read. The input must still be open then. */
  readonly array: (name: string) => NpyArray;
}

export interface NamedArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** As NumPy spells it, without the byte order: "f8", "c16", "i4", "S3". */
  readonly type: string;
  readonly data: ArrayBufferView;
}

/** A large member is not expanded for its header, so that a wrong shape or a bomb is refused at once. */
function arrayIn(path: string, content: ZipContent): NpyArray {
  const { size } = content;
  let bytes = size <= limits.expansionAllowance ? content.expand() : undefined;
  const head = bytes ?? content.head();
  if (!startsWith(head, NPY_MAGIC)) throw invalidFile(path, "does not start as an .npy file does");
  const array = openInPlace(path, parseHeader(path, head), size, (target, position) => {
    bytes ??= content.expand();
    readerOf(bytes)(target, position);
  });
  if (array.extraBytes <= limits.expansionAllowance) return array;
  throw tooLarge(
    path,
    `expands to ${size} bytes, of which ${array.extraBytes} lie past the end of the array`,
  );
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
    const content = members.get(`${name}.npy`);
    if (!content) throw invalidFile(path, `has no array ${quote(name)}, only ${quoteAll(names)}`);
    return arrayIn(`${path}, array ${quote(name)}`, content);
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

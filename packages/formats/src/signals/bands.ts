/**
 * The `.npz` file of a wavelet transform. Only the bands are required, and other arrays are ignored.
 *
 *     a3, d3, d2, d1   the bands, as float64 in the shapes of PyWavelets; aa3, ad3, … for two axes
 *     version          1, the version of this format
 *     wavelet, mode    strings; the mode of an undecimated transform is "undecimated"
 *     shape, axes      the signal's lengths, and the axes that were transformed
 *     columns          the names of a table's columns, if it had them
 */
import { invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { withInput } from "../io/input.js";
import { startsWith, ZIP_MAGIC } from "../io/magic.js";
import { invalidFile, quoteAll } from "../messages.js";
import { encodeNpz, openNpz, type NamedArray, type NpzArchive } from "../npy/archive.js";
import { readRealArray } from "../npy/numbers.js";
import { readStrings, readWord, stringArray } from "../npy/strings.js";

const FORMAT_VERSION = 1;
const bandName = /^[ad]{1,3}[1-9]\d*$/;

/** A file from another program may have nothing but its bands. */
export interface StoredBands {
  readonly bands: Readonly<Record<string, Float64Array>>;
  readonly bandShapes: Readonly<Record<string, readonly number[]>>;
  readonly wavelet?: string;
  /** The boundary mode, or "undecimated". */
  readonly mode?: string;
  /** That of the signal. */
  readonly shape?: readonly number[];
  readonly axes?: readonly number[];
  readonly columns?: readonly string[];
}

export type BandFile = Required<Omit<StoredBands, "columns">> & Pick<StoredBands, "columns">;

function encodeBands(file: BandFile): Iterable<Uint8Array> {
  const { bands, bandShapes, wavelet, mode, shape, axes, columns } = file;
  const integers = (name: string, values: number | readonly number[]): NamedArray => {
    const data = Int32Array.from([values].flat());
    return { name, shape: typeof values === "number" ? [] : [data.length], type: "i4", data };
  };
  return encodeNpz([
    ...Object.entries(bands).map(([name, data]) => ({ name, shape: bandShapes[name], type: "f8", data })),
    integers("version", FORMAT_VERSION),
    stringArray("wavelet", wavelet),
    stringArray("mode", mode),
    integers("shape", shape),
    integers("axes", axes),
    ...(columns ? [stringArray("columns", columns)] : []),
  ]);
}

export function bandEncoder(path: string): (file: BandFile) => Iterable<Uint8Array> {
  if (extensionOf(path).extension === ".npz") return encodeBands;
  throw invalidArgument("the output file", path, "a name that ends in .npz");
}

function decodeBands({ path, names, array }: NpzArchive): StoredBands {
  const numbers = (name: string): number[] | undefined =>
    names.includes(name) ? [...readRealArray(array(name)).values] : undefined;
  const word = (name: string): string | undefined =>
    names.includes(name) ? readWord(array(name)) : undefined;
  const [version] = numbers("version") ?? [FORMAT_VERSION];
  if (version !== FORMAT_VERSION) {
    throw invalidFile(
      path,
      `has the format version ${version}; this Farfield reads version ${FORMAT_VERSION}`,
    );
  }
  const bands: Record<string, Float64Array> = {};
  const bandShapes: Record<string, readonly number[]> = {};
  for (const name of names.filter((name) => bandName.test(name))) {
    ({ values: bands[name], shape: bandShapes[name] } = readRealArray(array(name)));
  }
  if (Object.keys(bands).length === 0) {
    throw invalidFile(
      path,
      `holds the arrays ${quoteAll(names)}; expected bands such as "a2", "d2" and "d1"`,
    );
  }
  const columns = names.includes("columns") ? readStrings(array("columns")) : undefined;
  return {
    bands,
    bandShapes,
    wavelet: word("wavelet"),
    mode: word("mode"),
    shape: numbers("shape"),
    axes: numbers("axes"),
    columns,
  };
}

export function readBands(path: string): Promise<StoredBands> {
  return withInput(path, async (input) => {
    if (startsWith(input.head, ZIP_MAGIC)) return decodeBands(await openNpz(input));
    throw invalidFile(path, "is not an .npz file; expected one such as `farfield wavelet transform` writes");
  });
}

/** The `.npz` file of a wavelet transform: an array for each band, and some that say how the bands were made. */
import { invalidArgument } from "@farfield/core/internal";
import { startsWith } from "../io/chunks.js";
import { extensionOf } from "../io/extension.js";
import { openInput } from "../io/input.js";
import { invalidFile, quoteAll } from "../messages.js";
import { encodeNpz, openNpz, type NamedArray, type NpzArchive } from "../npy/archive.js";
import { readWord } from "../npy/numbers.js";
import { readStrings, stringArray } from "../npy/strings.js";
import { readRealArray } from "./read-signal.js";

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

function encodeBands({
  bands,
  bandShapes,
  wavelet,
  mode,
  shape,
  axes,
  columns,
}: BandFile): Iterable<Uint8Array> {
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

export async function readBands(path: string): Promise<StoredBands> {
  const input = await openInput(path);
  try {
    if (startsWith(input.head, "PK\x03\x04")) return decodeBands(await openNpz(input));
    throw invalidFile(path, "is not an .npz file; expected one such as `farfield wavelet transform` writes");
  } finally {
    input.close();
  }
}

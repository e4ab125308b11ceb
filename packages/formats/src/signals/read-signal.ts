import { startsWith } from "../io/chunks.js";
import { openInput, type Input } from "../io/input.js";
import { invalidFile, quoteAll } from "../messages.js";
import { openNpz } from "../npy/archive.js";
import { openArray, type NpyArray } from "../npy/array.js";
import { NPY_MAGIC } from "../npy/magic.js";
import { readNumbers } from "../npy/numbers.js";
import { decodeText } from "../text/decode.js";
import { readSignalTable } from "./table.js";

/** Real numbers, stored row by row. */
export interface RealArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

export interface Signal extends RealArray {
  /** The names of the columns, if it is a table that has them. */
  readonly columns?: readonly string[];
}

export function readRealArray(array: NpyArray): RealArray {
  const { shape, complex, values } = readNumbers(array);
  if (complex)
    throw invalidFile(array.path, "is complex; save its real and imaginary parts as separate arrays");
  if (values.length === 0) throw invalidFile(array.path, "has no numbers");
  // MATLAB's arrays of one number reach NumPy with no axis.
  return { shape: shape.length === 0 ? [1] : shape, values };
}

async function chooseArray(input: Input, name: string | undefined): Promise<NpyArray> {
  const { names, array } = await openNpz(input);
  if (name !== undefined || names.length === 1) return array(name ?? names[0]);
  throw invalidFile(input.path, `holds the arrays ${quoteAll(names)}; choose one with --array`);
}

/**
 * Reads a text table, an `.npy` file, or an array of an `.npz` file. A table of one column has one axis. The notes say
 * what the user might not expect of how the file was read.
 */
export async function readSignal(
  path: string,
  options: { readonly array?: string } = {},
): Promise<Signal & { notes: string[] }> {
  const input = await openInput(path);
  try {
    const { head } = input;
    if (startsWith(head, "PK\x03\x04"))
      return { ...readRealArray(await chooseArray(input, options.array)), notes: [] };
    if (options.array !== undefined)
      throw invalidFile(path, "is not an .npz file, so --array has nothing to choose from");
    if (startsWith(head, NPY_MAGIC)) return { ...readRealArray(await openArray(input)), notes: [] };
    return await readSignalTable(await decodeText(path, input));
  } finally {
    input.close();
  }
}

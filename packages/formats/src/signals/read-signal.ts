import { withInput, type Input } from "../io/input.js";
import { NPY_MAGIC, startsWith, ZIP_MAGIC } from "../io/magic.js";
import { invalidFile, quoteAll } from "../messages.js";
import { openNpz } from "../npy/archive.js";
import { openArray, type NpyArray } from "../npy/array.js";
import { readRealArray, type RealArray } from "../npy/numbers.js";
import { decodeText } from "../text/decode.js";
import { readSampleTable } from "./sample-table.js";

export interface Signal extends RealArray {
  /** The names of the columns, if it is a table that has them. */
  readonly columns?: readonly string[];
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
export function readSignal(
  path: string,
  { array }: { readonly array?: string } = {},
): Promise<Signal & { notes: string[] }> {
  return withInput(path, async (input) => {
    const { head } = input;
    if (startsWith(head, ZIP_MAGIC)) return { ...readRealArray(await chooseArray(input, array)), notes: [] };
    if (array !== undefined)
      throw invalidFile(path, "is not an .npz file, so --array has nothing to choose from");
    if (startsWith(head, NPY_MAGIC)) return { ...readRealArray(await openArray(input)), notes: [] };
    return readSampleTable(await decodeText(path, input));
  });
}

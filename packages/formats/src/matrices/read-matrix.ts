import type { Input } from "../io/input.js";
import { NPY_MAGIC, startsWith, ZIP_MAGIC } from "../io/magic.js";
import { invalidFile, quoteAll } from "../messages.js";
import { openNpz } from "../npy/archive.js";
import { openArray, type NpyArray } from "../npy/array.js";
import { describeShape, type NpyHeader } from "../npy/header.js";
import { readNumbers } from "../npy/numbers.js";
import { decodeText, type Text } from "../text/decode.js";
import { entriesOfArray, type MatrixEntries, type MatrixShape, type ShapeCheck } from "./entries.js";
import { isMarket, readMarket } from "./market.js";
import { readScipy } from "./scipy.js";

/** An array of one dimension is read as a column. */
function shapeOf(path: string, header: NpyHeader): MatrixShape {
  if (header.shape.length > 2)
    throw invalidFile(path, `has shape ${describeShape(header)}; expected a vector or a matrix`);
  const [rows = 1, columns = 1] = header.shape;
  return { rows, columns, symmetry: "general", pattern: false };
}

function readDense(array: NpyArray, check: ShapeCheck): MatrixEntries {
  const shape = shapeOf(array.path, array.header);
  check(shape);
  return entriesOfArray(array.path, shape, readNumbers(array));
}

async function readArchive(input: Input, check: ShapeCheck): Promise<MatrixEntries> {
  const archive = await openNpz(input);
  const { names } = archive;
  if (names.includes("format")) return readScipy(archive, check);
  if (names.length === 1) return readDense(archive.array(names[0]), check);
  const expected = "one array, or a matrix from scipy.sparse.save_npz";
  throw invalidFile(input.path, `holds the arrays ${quoteAll(names)}; expected ${expected}`);
}

/** Reads the formats that declare themselves in their first bytes. Any other text goes to `readOther`. */
export async function readEntries(
  input: Input,
  check: ShapeCheck,
  readOther: (text: Text) => Promise<MatrixEntries>,
): Promise<MatrixEntries> {
  const TAR_MAGIC_AT = 257;
  const { path, head } = input;
  if (head.length === 0) throw invalidFile(path, "is empty");
  if (startsWith(head, NPY_MAGIC))
    return readDense(await openArray(input, (header) => check(shapeOf(path, header))), check);
  if (startsWith(head, ZIP_MAGIC)) return readArchive(input, check);
  if (startsWith(head, "MATLAB "))
    throw invalidFile(path, "is a MATLAB file; save the matrix as Matrix Market");
  if (startsWith(head.subarray(TAR_MAGIC_AT), "ustar")) {
    throw invalidFile(path, "is a tar archive; unpack it, and name the .mtx file inside");
  }
  const text = await decodeText(path, input);
  return isMarket(text) ? readMarket(input, text, check) : readOther(text);
}

/** Reads Matrix Market, SciPy's sparse `.npz`, or a dense NumPy array, gzipped or not. */
export function readMatrix(input: Input, check: ShapeCheck = () => undefined): Promise<MatrixEntries> {
  return readEntries(input, check, ({ path }) => {
    const banner = "%%MatrixMarket matrix coordinate real general";
    throw invalidFile(path, `has no banner such as "${banner}"; expected Matrix Market, .npz or .npy`);
  });
}

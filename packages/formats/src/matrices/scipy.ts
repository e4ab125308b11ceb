// The arrays that `scipy.sparse.save_npz` writes, for each of its five formats.
import { invalidFile, quote } from "../messages.js";
import type { NpzArchive } from "../npy/archive.js";
import { countOf } from "../npy/header.js";
import { readNumbers, type NumberArray } from "../npy/numbers.js";
import { readWord } from "../npy/strings.js";
import {
  allocateEntries,
  withoutZeros,
  type MatrixEntries,
  type MatrixShape,
  type ShapeCheck,
} from "./entries.js";

interface Source {
  readonly archive: NpzArchive;
  readonly shape: MatrixShape;
  readonly data: NumberArray;
}

function misfit({ path }: NpzArchive, name: string, found: string, expected: string): Error {
  return invalidFile(`${path}, array ${quote(name)}`, `${found}; expected ${expected}`);
}

/** An array of `length` integers, each at least `least` and below `limit`. */
function readIntegers(
  archive: NpzArchive,
  name: string,
  length: number,
  limit: number,
  least = 0,
): Float64Array {
  const array = archive.array(name);
  const count = countOf(array.header.shape);
  if (count !== length) throw misfit(archive, name, `has ${count} numbers`, `${length} integers`);
  const { values, complex } = readNumbers(array);
  if (complex) throw misfit(archive, name, "is complex", "integers");
  for (let k = 0; k < length; k++) {
    if (Number.isInteger(values[k]) && values[k] >= least && values[k] < limit) continue;
    const cause = values[k] === limit ? ", because indices start at 0, not at 1" : "";
    throw misfit(
      archive,
      name,
      `element ${k} is ${values[k]}`,
      `an integer from ${least} to ${limit - 1}${cause}`,
    );
  }
  return values;
}

/** For each of the first entries, the row or column whose range in "indptr" holds it. SciPy may leave spare ones. */
function expandPointers(archive: NpzArchive, lines: number, stored: number): Int32Array {
  const pointers = readIntegers(archive, "indptr", lines + 1, Infinity);
  if (pointers[0] !== 0) {
    throw misfit(archive, "indptr", `starts at ${pointers[0]}`, "0, because pointers start at 0, not at 1");
  }
  const bad = pointers.findIndex(
    (pointer, line) => pointer > stored || pointer < pointers[Math.max(line - 1, 0)],
  );
  if (bad >= 0)
    throw misfit(archive, "indptr", `element ${bad} is ${pointers[bad]}`, `pointers that rise to ${stored}`);
  const owners = new Int32Array(pointers[lines]);
  for (let line = 0; line < lines; line++) {
    for (let k = pointers[line]; k < pointers[line + 1]; k++) owners[k] = line;
  }
  return owners;
}

/** The first `count` values, with their positions still to be filled in. */
function entriesOf({ archive, shape, data }: Source, count: number): MatrixEntries {
  const entries = allocateEntries(archive.path, shape, data.complex, count);
  return { ...entries, values: data.values.subarray(0, entries.values.length) };
}

function readCoordinates(source: Source): MatrixEntries {
  const { archive, shape, data } = source;
  const [count] = data.shape;
  const entries = entriesOf(source, count);
  if (archive.names.includes("coords")) {
    entries.columnIndices.set(readIntegers(archive, "coords", count, shape.columns));
  } else {
    entries.rowIndices.set(readIntegers(archive, "row", count, shape.rows));
    entries.columnIndices.set(readIntegers(archive, "col", count, shape.columns));
  }
  return entries;
}

/** Compressed rows are blocks of one entry. */
function readBlockRows(source: Source): MatrixEntries {
  const { archive, shape, data } = source;
  const [stored, height = 1, width = 1] = data.shape;
  if (shape.rows % height !== 0 || shape.columns % width !== 0) {
    throw misfit(archive, "data", `has ${height} × ${width} blocks`, "blocks that tile the matrix");
  }
  const blockRows = expandPointers(archive, shape.rows / height, stored);
  const blockColumns = readIntegers(archive, "indices", stored, shape.columns / width);
  const entries = entriesOf(source, blockRows.length * height * width);
  for (let block = 0, k = 0; block < blockRows.length; block++) {
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++, k++) {
        entries.rowIndices[k] = blockRows[block] * height + i;
        entries.columnIndices[k] = blockColumns[block] * width + j;
      }
    }
  }
  return entries;
}

function readColumns(source: Source): MatrixEntries {
  const { rows, columns } = source.shape;
  const flipped = readBlockRows({ ...source, shape: { ...source.shape, rows: columns, columns: rows } });
  return { ...flipped, rows, columns, rowIndices: flipped.columnIndices, columnIndices: flipped.rowIndices };
}

/** data[d, j] is entry (j − offsets[d], j). What falls outside the matrix is padding. */
function readDiagonals(source: Source): MatrixEntries {
  const { archive, shape, data } = source;
  const [diagonals, length] = data.shape;
  const offsets = readIntegers(archive, "offsets", diagonals, Infinity, -Infinity);
  const entries = entriesOf(source, diagonals * length);
  const width = data.complex ? 2 : 1;
  for (let d = 0, k = 0; d < diagonals; d++) {
    for (let j = 0; j < length; j++, k++) {
      const i = j - offsets[d];
      if (i < 0 || i >= shape.rows || j >= shape.columns) entries.values.fill(0, width * k, width * (k + 1));
      entries.rowIndices[k] = i;
      entries.columnIndices[k] = j;
    }
  }
  return withoutZeros(entries);
}

/** Each format's reader, and the dimensions of its array "data". */
const formats = new Map([
  ["csr", { read: readBlockRows, dimensions: 1 }],
  ["csc", { read: readColumns, dimensions: 1 }],
  ["coo", { read: readCoordinates, dimensions: 1 }],
  ["bsr", { read: readBlockRows, dimensions: 3 }],
  ["dia", { read: readDiagonals, dimensions: 2 }],
]);

/** An array of one dimension is read as a row. */
function readShape(archive: NpzArchive): MatrixShape {
  const dimensions = archive.array("shape").header.shape[0] === 1 ? 1 : 2;
  const [rows, columns] = [1, ...readIntegers(archive, "shape", dimensions, Infinity)].slice(-2);
  return { rows, columns, symmetry: "general", pattern: false };
}

export function readScipy(archive: NpzArchive, check: ShapeCheck): MatrixEntries {
  const name = readWord(archive.array("format"));
  const format = formats.get(name);
  if (!format)
    throw misfit(archive, "format", `is ${quote(name)}`, `one of ${[...formats.keys()].join(", ")}`);
  const shape = readShape(archive);
  check(shape);
  const data = readNumbers(archive.array("data"));
  if (data.shape.length !== format.dimensions) {
    throw misfit(archive, "data", `has ${data.shape.length} dimensions`, `${format.dimensions} for ${name}`);
  }
  return format.read({ archive, shape, data });
}

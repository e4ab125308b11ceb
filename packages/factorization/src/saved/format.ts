// The saved form of a factor. Version 1 is little-endian. It starts with the 8 bytes of `MAGIC` and the version in 32
// bits. These sections follow, each an array as sections.ts writes it:
//
// 1. The `Outline`, as JSON that is padded with spaces to whole words.
// 2. The matrix's `columnStarts`, `rowIndices` and `values`, unless the method is "skeletonization".
// 3. The `order` and the `scales` of the rows, and again of the columns if the symmetry is "general".
// 4. For each part, stage by stage: the number of its chunks, and its `table`, `indices` and chunks of `values`, as
//    `Blocks` in factor/blocks.ts has them.
import { FarfieldError } from "@farfield/core";
import { createContext, type TaskContext } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { checkSparse } from "@farfield/linalg/internal";
import { sidesOf } from "../factor/algebra.js";
import { blockCount, isWellFormed, shapeAt, type Blocks } from "../factor/blocks.js";
import type { Part, Side, Stored } from "../factor/method.js";
import { summarize } from "../factor/summary.js";
import { isPermutation } from "../indices.js";
import { damaged, SectionReader, SectionWriter, type Reading } from "./sections.js";

/** As in PNG, the first byte is not text, and the last shows a change of line ends. */
const MAGIC = Uint8Array.from("\x89FFACTR\n", (letter) => letter.charCodeAt(0));
const VERSION = 1;

interface Outline extends Pick<Stored, "method" | "exact" | "algebra" | "details"> {
  /** The factor's `maxRefinements`. */
  readonly refine: number;
  /** For each stage, its number of parts. */
  readonly stages: readonly number[];
}

/** Whether bytes start as a saved factor does. The first 8 are enough. */
export function isSavedFactor(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

export class FactorWriter {
  readonly #sections = new SectionWriter();

  *head(stored: Stored): Generator<Uint8Array> {
    const { method, exact, algebra, details, matrix, rows, columns } = stored;
    yield MAGIC.slice();
    yield Uint8Array.of(VERSION, 0, 0, 0);
    const stages = stored.stages.map(({ length }) => length);
    const outline: Outline = { method, exact, algebra, refine: stored.maxRefinements, details, stages };
    const text = new TextEncoder().encode(JSON.stringify(outline));
    const padded = new Uint8Array(4 * Math.ceil(text.length / 4)).fill(0x20);
    padded.set(text);
    const sides = [rows, columns].slice(0, sidesOf(algebra)).flatMap(({ order, scales }) => [order, scales]);
    const entries = matrix ? [matrix.columnStarts, matrix.rowIndices, matrix.values] : [];
    for (const array of [padded, ...entries, ...sides]) {
      yield* this.#sections.section(array);
    }
  }

  /** The parts follow the head, stage by stage. */
  *part({ table, indices, values }: Blocks): Generator<Uint8Array> {
    for (const array of [Int32Array.of(values.length), table, indices, ...values]) {
      yield* this.#sections.section(array);
    }
  }
}

function* readSignature(): Reading<void> {
  const magic = new Uint8Array(MAGIC.length);
  yield magic;
  if (!isSavedFactor(magic))
    throw new FarfieldError("INVALID_FILE", "the bytes do not start as a saved factor does");
  const word = new Uint8Array(4);
  yield word;
  const version = new DataView(word.buffer).getUint32(0, true);
  if (version === VERSION) return;
  const known = `this release reads version ${VERSION}`;
  throw new FarfieldError("INVALID_FILE", `the factor is saved in format version ${version}, and ${known}`);
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

function parseOutline(text: string): Outline {
  try {
    const outline = JSON.parse(text) as Outline;
    const { method, exact, algebra, refine, details, stages } = outline;
    const isSound =
      ["multifrontal", "hif", "skeletonization"].includes(method) &&
      ["symmetric", "hermitian", "general"].includes(algebra.symmetry) &&
      [exact, algebra.complex].every((flag) => typeof flag === "boolean") &&
      Object.values(details).every((detail) => detail === null || typeof detail !== "object") &&
      [refine, ...stages].every(isCount);
    if (isSound) return outline;
  } catch {
    // Text that is not JSON, or that lacks a part, gets the same refusal.
  }
  throw damaged("its outline is malformed");
}

function* readMatrix(reader: SectionReader, complex: boolean): Reading<SparseMatrix> {
  const columnStarts = yield* reader.section(Int32Array);
  const size = columnStarts.length - 1;
  return checkSparse("the saved matrix", {
    rows: size,
    columns: size,
    complex,
    columnStarts,
    rowIndices: yield* reader.section(Int32Array),
    values: yield* reader.section(Float64Array),
  });
}

/** Without a `size`, any will do. */
function* readSide(reader: SectionReader, size: number | undefined): Reading<Side> {
  const order = yield* reader.section(Int32Array);
  const scales = yield* reader.section(Float64Array);
  if (isPermutation(order) && order.length === (size ?? order.length) && scales.length === order.length)
    return { order, scales };
  throw damaged("its order or its scales do not fit its unknowns");
}

function* readBlocks(reader: SectionReader): Reading<Blocks> {
  const [chunkCount] = yield* reader.section(Int32Array);
  const table = yield* reader.section(Int32Array);
  const indices = yield* reader.section(Int32Array);
  const values: Float64Array[] = [];
  while (values.length < chunkCount) values.push(yield* reader.section(Float64Array));
  return { table, indices, values };
}

/** A checksum does not show that whoever wrote the blocks was right, and the sweeps trust them. */
function partOf(blocks: Blocks, algebra: Stored["algebra"], size: number, context: TaskContext): Part {
  if (!isWellFormed(blocks, algebra, size)) throw damaged("a block lies outside its arrays");
  const summary = summarize(blocks, algebra, size, context);
  const touched = Math.min(...summary.footprints.map(({ indices }) => indices.length));
  for (let index = 0; index < blockCount(blocks); index++) {
    if (shapeAt(blocks, index).size > touched) throw damaged("a block names an unknown twice");
  }
  return { blocks, summary };
}

/** What follows from the blocks, such as the determinant, is worked out again. */
export function* readFactor(): Reading<Stored> {
  yield* readSignature();
  const reader = new SectionReader();
  const outline = parseOutline(new TextDecoder().decode(yield* reader.section(Uint8Array)));
  const { method, exact, algebra, refine: maxRefinements, details } = outline;
  const matrix = method === "skeletonization" ? undefined : yield* readMatrix(reader, algebra.complex);
  const rows = yield* readSide(reader, matrix?.rows);
  const size = rows.order.length;
  const columns = sidesOf(algebra) === 2 ? yield* readSide(reader, size) : rows;

  const context = createContext();
  const stages: Part[][] = [];
  for (const count of outline.stages) {
    const parts: Part[] = [];
    while (parts.length < count) parts.push(partOf(yield* readBlocks(reader), algebra, size, context));
    stages.push(parts);
  }
  return { method, exact, algebra, maxRefinements, details, size, matrix, rows, columns, stages };
}

// From the caller's arrays of charges and dipoles, to rows that hold all of a source's strengths side by side.
import { FarfieldError } from "@farfield/core";
import {
  checkFinite,
  createContext,
  invalidArgument,
  rowsOf,
  toFloat64,
  type Ref,
  type RowSource,
  type TaskContext,
} from "@farfield/core/internal";
import type { Shape } from "@farfield/expansions/internal";
import { loops } from "@farfield/simd";
import { firstBeyond } from "@farfield/tree/internal";
import type { CheckedMethod, ManyStrengths, Strengths } from "./options.js";
import { supplyChunk, type Chunk, type Evaluation, type StrengthSource } from "./problem.js";

interface Named {
  readonly name: string;
  readonly rows: RowSource;
}

/** One vector of strengths. */
export interface Vector {
  readonly charges?: Named;
  readonly dipoles?: Named;
}

const isMany = (values: unknown): values is readonly unknown[] =>
  Array.isArray(values) && typeof values[0] === "object";

export function checkKinds(
  given: { charges?: unknown; dipoles?: unknown },
  { kernel, widths }: CheckedMethod,
): void {
  if (given.dipoles !== undefined && widths.dipole === 0) {
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `the kernel ${kernel.name} has no dipoles; expected charges alone`,
    );
  }
  if (given.charges === undefined && given.dipoles === undefined) {
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      "neither charges nor dipoles were given; expected one or both",
    );
  }
}

function explainWidth(width: number, isComplex?: boolean): string {
  if (width === 1) return "";
  return ` of ${width} numbers each${isComplex ? ": real and imaginary parts in turn" : ""}`;
}

/** The caller's vectors with their lengths checked, and whether they came as a list. */
export function checkStrengths(
  given: Strengths | ManyStrengths,
  method: CheckedMethod,
  count: number,
): { vectors: Vector[]; isList: boolean } {
  checkKinds(given, method);
  const { widths } = method;
  const isList = isMany(given.charges) || isMany(given.dipoles);
  function check(key: "charges" | "dipoles", width: number): Named[] {
    const values: unknown = given[key];
    if (values === undefined) return [];
    if (isList && !isMany(values))
      throw invalidArgument(key, values, "a list of vectors, like the other strengths");
    return (isMany(values) ? values : [values]).map((vector, v) => {
      const name = isList ? `${key}[${v}]` : key;
      const numbers = toFloat64(name, vector);
      if (numbers.length === count * width) return { name, rows: rowsOf(numbers, width) };
      throw invalidArgument(
        `the length of ${name}`,
        numbers.length,
        `${count * width}, for ${count} sources${explainWidth(width, widths.isComplex)}`,
      );
    });
  }
  const [charges, dipoles] = [check("charges", widths.charge), check("dipoles", widths.dipole)];
  if (charges.length > 0 && dipoles.length > 0 && charges.length !== dipoles.length) {
    throw invalidArgument(
      "the number of vectors of dipoles",
      dipoles.length,
      `${charges.length}, as of charges`,
    );
  }
  const length = Math.max(charges.length, dipoles.length);
  return {
    vectors: Array.from({ length }, (_, v) => ({ charges: charges[v], dipoles: dipoles[v] })),
    isList,
  };
}

/** Lays the vectors out side by side in each point's row. */
export function layOut(
  vectors: readonly Vector[],
  { widths, fieldWidth }: CheckedMethod,
): Pick<Evaluation, "shape" | "strengths"> {
  const strengthWidth = widths.charge + (vectors[0].dipoles ? widths.dipole : 0);
  const strengths = vectors.flatMap(({ charges, dipoles }, v) => [
    ...(charges ? [{ ...charges, column: v * strengthWidth, width: widths.charge }] : []),
    ...(dipoles ? [{ ...dipoles, column: v * strengthWidth + widths.charge, width: widths.dipole }] : []),
  ]);
  return { shape: { vectors: vectors.length, strengthWidth, fieldWidth }, strengths };
}

/** A chunk's part of each array of strengths, as a task receives it. */
export interface StrengthChunk {
  readonly shape: Shape;
  readonly chunk: Chunk;
  readonly layout: readonly Omit<StrengthSource, "rows">[];
  readonly arrays: readonly Float64Array[];
}

export function supplyStrengths(
  { shape, strengths }: Evaluation,
  chunk: Chunk,
): Omit<StrengthChunk, "arrays"> & { arrays: Ref<Float64Array>[] } {
  const layout = strengths.map(({ name, column, width }) => ({ name, column, width }));
  return { shape, chunk, layout, arrays: strengths.map(({ rows }) => supplyChunk(rows, chunk)) };
}

/** Checks a chunk's strengths and lays them side by side, in a work buffer. */
export function interleaveStrengths(input: StrengthChunk, { scratch }: TaskContext): Float64Array {
  const { shape, chunk, layout, arrays } = input;
  const toStride = shape.vectors * shape.strengthWidth;
  const table = scratch("fmm.strengths", chunk.count * toStride).fill(0);
  layout.forEach(({ name, column, width }, a) => {
    const [from, to] = [arrays[a], table.subarray(column)];
    if (firstBeyond(from, Number.MAX_VALUE) >= 0) checkFinite(name, from, chunk.first * width);
    loops().copyColumns({ from, fromStride: width, to, toStride, width, rows: chunk.count });
  });
  return table;
}

/** The same in the job's own process. */
export function readStrengths(
  { shape, strengths }: Pick<Evaluation, "shape" | "strengths">,
  chunk: Chunk,
  context: TaskContext,
): Float64Array {
  const arrays = strengths.map(({ rows }) => rows.read(chunk.first, chunk.first + chunk.count));
  return interleaveStrengths({ shape, chunk, layout: strengths, arrays }, context);
}

/** One checked vector of strengths for `count` sources, side by side. */
export function strengthTable(
  method: CheckedMethod,
  given: Strengths,
  count: number,
): { shape: Shape; table: Float64Array } {
  const { vectors, isList } = checkStrengths(given, method, count);
  if (isList) throw invalidArgument("charges or dipoles", [], "one vector of numbers, not a list of them");
  const layout = layOut(vectors, method);
  return { shape: layout.shape, table: readStrengths(layout, { first: 0, count }, createContext()) };
}

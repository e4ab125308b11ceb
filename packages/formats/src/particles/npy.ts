import type { RowSource } from "@farfield/core/internal";
import type { Input } from "../io/input.js";
import { invalidFile } from "../messages.js";
import { openArray } from "../npy/array.js";
import { describeShape } from "../npy/header.js";
import { isLongDouble } from "../npy/scalars.js";
import { asTable, selectColumns, type NpyTable } from "../npy/columns.js";
import { chooseColumns } from "./columns/choose-columns.js";
import { checkFrame } from "./frames.js";
import { ABSENT } from "./columns/given-columns.js";
import type { Contents } from "./particles.js";
import type { Request } from "./request.js";
import { chargeRoles } from "./columns/roles.js";
import { fromReal, TypeCharges } from "./type-charges.js";

const ROWS_TO_TRY = 1024;

function chargesByType(table: NpyTable, column: number, charges: ReadonlyMap<string, number>): RowSource {
  const types = selectColumns(table, [column]);
  const byType = new TypeCharges(charges);
  return {
    count: types.count,
    read: (begin, end) =>
      types
        .read(begin, end)
        .map((type, i) => byType.of(String(type), () => `${table.array.path}, row ${begin + i + 1}`)),
  };
}

/**
 * Stacking real coordinates beside complex charges makes them complex too. These are then the columns of their
 * imaginary parts, which are zero.
 */
function imaginaryCoordinates(table: NpyTable, { dim, chargeShape, columns: given }: Request): number[] {
  const { structured, shape } = table.array.header;
  const isComplex = !structured && table.columns.length === 2 * shape[1];
  if (given || !isComplex || shape[1] !== dim + chargeShape.components) return [];
  const imaginary = Array.from({ length: dim }, (_, axis) => 2 * axis + 1);
  const first = selectColumns(table, imaginary).read(0, Math.min(table.rows, ROWS_TO_TRY));
  return first.every((part) => part === 0) ? imaginary : [];
}

/** Opens an `.npy` matrix with a row for each particle, or a vector of records with named fields. */
export async function readNpyParticles(input: Input, request: Request): Promise<Contents> {
  const { path } = input;
  checkFrame(path, request, 1);
  const array = await openArray(input);
  const table = asTable(array, request.chargeShape.complex);
  const { rows, columns } = table;
  const width = columns.length;
  const skipped = imaginaryCoordinates(table, request);
  const numeric = [...columns.keys()].filter((column) => !skipped.includes(column));
  const { structured } = array.header;
  const shape = describeShape(array.header);
  if (
    !structured &&
    !request.columns &&
    rows >= request.dim &&
    rows <= request.dim + 1 &&
    numeric.length > request.dim + chargeRoles(request.chargeShape).length
  ) {
    const advice = "save the transpose, or say which column is which with --columns";
    throw invalidFile(path, `has shape ${shape}; expected a row for each particle, so ${advice}`);
  }
  const names = structured ? columns.map(({ name }) => name) : undefined;
  const selection = chooseColumns({ place: path, width, names, numeric }, request);
  const { point, charge, dipole, type = ABSENT } = selection;

  const notes = [...selection.notes];
  if (skipped.length > 0) notes.push(`${path}: the coordinates are the real parts of its first columns`);
  if (array.extraBytes > 0)
    notes.push(`${path}: left out the ${array.extraBytes} bytes that follow the first array`);
  if (columns.some(({ scalar }) => isLongDouble(scalar))) {
    notes.push(
      `${path}: long doubles differ between machines; read them as those of x86, and rounded to doubles`,
    );
  }
  const byType =
    request.charges && fromReal(chargesByType(table, type, request.charges), request.chargeShape);
  return {
    count: rows,
    points: selectColumns(table, point),
    charges: charge === undefined ? byType : selectColumns(table, charge),
    dipoles: dipole && selectColumns(table, dipole),
    notes,
  };
}

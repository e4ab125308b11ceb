import { invalidArgument } from "@farfield/core/internal";
import { counted, invalidFile, quote, quoteAll } from "../../messages.js";
import { plainName } from "../../text/plain-name.js";
import type { ColumnsOption, Reference, Request } from "../request.js";
import { axisRoles, chargeRoles, dipoleRoles, meaningOf, type Meaning, type Role } from "./roles.js";

/** The index of a column that the file does not have, and that is read as zeros. */
export const ABSENT = -1;

/** The columns of a file. */
export interface FileColumns {
  /** The file, with the line that names or first shows the columns. */
  readonly place: string;
  readonly width: number;
  readonly names?: readonly string[];
  /** What each named column holds, where the format knows better than the names. */
  readonly meanings?: readonly (Meaning | undefined)[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
}

function locate({ place, width, names }: FileColumns, reference: Reference): number {
  if (reference === null) return ABSENT;
  if (typeof reference === "number") {
    if (reference <= width) return reference - 1;
    throw invalidFile(place, `--columns asks for column ${reference}, but there are only ${width}`);
  }
  const asked = `--columns asks for ${quote(reference)}`;
  if (!names)
    throw invalidFile(place, `${asked}, but the columns have no names; give positions, counted from 1`);
  for (const spell of [(name: string) => name, (name: string) => name.toLowerCase(), plainName]) {
    const matches = [...names.keys()].filter((column) => spell(names[column]) === spell(reference));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1)
      throw invalidFile(place, `${asked}, which fits ${matches.length} columns; give a position`);
  }
  throw invalidFile(place, `${asked}, but the columns are ${quoteAll(names)}`);
}

/** For a file without names, a list of names such as "id,q,x,y,z" takes the place of the header. */
function nameColumns(file: FileColumns, { list }: ColumnsOption): FileColumns | undefined {
  const hasNames = list.some((entry) => typeof entry === "string");
  if (file.names || !hasNames || list.some((entry) => typeof entry === "number")) return undefined;
  if (list.length !== file.width) {
    const problem = `has ${counted(file.width, "column")} without names, but --columns names ${list.length}`;
    throw invalidFile(
      file.place,
      `${problem}; name them all in their order, or give positions, counted from 1`,
    );
  }
  return { ...file, names: list.map((entry) => String(entry ?? "")) };
}

/** A list selects the coordinates, the charge and the dipole moment, in that order. */
function keyList({ text, list, keyed }: ColumnsOption, { dim, chargeShape }: Request): [Role, Reference][] {
  const usual = [...axisRoles(dim), ...chargeRoles(chargeShape)];
  const roles = [...usual, ...dipoleRoles(dim, chargeShape)];
  if (
    ![0, dim, chargeShape.components === 1 ? dim + 1 : dim, usual.length, roles.length].includes(list.length)
  ) {
    const expected = `the columns of ${usual.join(",")} or of ${roles.join(",")}`;
    throw invalidArgument("--columns", text, `${expected}, or keys as in charge=5`);
  }
  return list.map((reference, slot) => {
    const role = roles[slot];
    if (keyed.has(role)) throw invalidArgument("--columns", text, `only one column for ${role}`);
    // "q,x,y,z" more likely describes the file than asks for the charge to be used as x.
    const meaning = typeof reference === "string" ? meaningOf(reference) : undefined;
    if (meaning && meaning !== role && axisRoles(dim).includes(meaning as Role)) {
      const expected = `the order ${usual.join(",")}, or keys as in ${role}=${reference}`;
      throw invalidArgument("--columns", text, expected);
    }
    return [role, reference];
  });
}

/** The columns that the user's option picks, and the file with any names that the option gives it. */
export function applyColumnsOption(
  columns: FileColumns,
  request: Request,
): { file: FileColumns; given: Map<Role, number> } {
  const { columns: option, dim } = request;
  const given = new Map<Role, number>();
  if (!option) return { file: columns, given };
  const named = nameColumns(columns, option);
  const file = named ?? columns;
  if (named) {
    // In a list of the user's own, these names cannot mean anything else.
    for (const role of dipoleRoles(dim, request.chargeShape))
      if (option.list.includes(role)) given.set(role, option.list.indexOf(role));
  }
  for (const [role, reference] of [...(named ? [] : keyList(option, request)), ...option.keyed]) {
    const column = locate(file, reference);
    if (column !== ABSENT && [...given.values()].includes(column)) {
      throw invalidArgument("--columns", option.text, `column ${column + 1} to be used only once`);
    }
    given.set(role, column);
  }
  return { file, given };
}

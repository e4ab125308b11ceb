import { FarfieldError } from "@farfield/core";
import { counted, invalidFile, quote, quoteAll } from "../messages.js";
import { ABSENT, applyColumnsOption, type FileColumns } from "./given-columns.js";
import type { Request } from "./request.js";
import { axisRoles, dipoleRoles, meaningOf, plainName, type Role } from "./roles.js";

/** The columns to read, counted from 0. A coordinate or a component of the dipole may be {@link ABSENT}. */
export interface Selection {
  readonly point: readonly number[];
  readonly charge?: number;
  readonly dipole?: readonly number[];
  /** The column by which `Request.charges` is looked up. */
  readonly type?: number;
  readonly notes: readonly string[];
}

type Chosen = Map<Role, number>;

/** The roles that must have a column. */
function requiredRoles({ dim, positionsOnly, charges }: Request): Role[] {
  if (positionsOnly) return axisRoles(dim);
  if (!charges) return [...axisRoles(dim), "charge"];
  return charges.size === 1 && charges.has("*") ? axisRoles(dim) : [...axisRoles(dim), "type"];
}

function unused(columns: Iterable<number>, chosen: Chosen): number[] {
  const used = new Set(chosen.values());
  return [...columns].filter((column) => !used.has(column));
}

/** A bare table has the coordinates and then the charge. With any other count of numbers the user must say. */
function chooseByPosition(file: FileColumns, request: Request, chosen: Chosen): void {
  const open = requiredRoles(request).filter((role) => !chosen.has(role));
  if (open.includes("type")) {
    const numeric = new Set(file.numeric);
    const labels = unused(Array(file.width).keys(), chosen).filter((column) => !numeric.has(column));
    if (labels.length !== 1) {
      throw invalidFile(
        file.place,
        "--charges needs each row's element or type; give its column, as in --columns type=1",
      );
    }
    chosen.set("type", labels[0]);
    open.pop();
  }
  if (open.length === 0) return;
  const free = unused(file.numeric, chosen);
  const mayHaveCharge = request.positionsOnly && !chosen.has("charge");
  if (free.length !== open.length && !(mayHaveCharge && free.length === open.length + 1)) {
    const found = `has ${counted(file.numeric.length, "column")} of numbers and no names`;
    const example =
      free.length < open.length
        ? "z=none, or give all the same charge with --charges '*=1'"
        : "x=2,y=3,z=4,charge=5";
    const expected = `expected ${requiredRoles(request).join(", ")}`;
    throw invalidFile(file.place, `${found}; ${expected}. Say which is which, as in --columns ${example}`);
  }
  open.forEach((role, index) => chosen.set(role, free[index]));
}

function missingColumn({ place, names = [] }: FileColumns, role: Role): Error {
  const advice: Partial<Record<Role, string>> = {
    z: ", or use z=none for points in a plane",
    charge: ", or give charges by element or type, as in --charges O=-0.8476,H=0.4238",
  };
  const problem = `found no ${role} column among ${quoteAll(names)}`;
  return invalidFile(
    place,
    `${problem}; give its name or position with --columns ${role}=...${advice[role] ?? ""}`,
  );
}

/** Returns notes on the choices that the user might not expect. */
function chooseByName(file: FileColumns, request: Request, chosen: Chosen, massIsCharge: boolean): string[] {
  const { place, names = [] } = file;
  const meanings = names.map(meaningOf);
  const having = (meaning: string): number[] =>
    unused(names.keys(), chosen).filter((column) => meanings[column] === meaning);
  const notes: string[] = [];
  function choose(role: Role, columns: readonly number[]): void {
    if (columns.length === 0) throw missingColumn(file, role);
    if (columns.length > 1) {
      const problem = `${role} could be any of ${quoteAll(columns.map((column) => names[column]))}`;
      throw invalidFile(place, `${problem}; choose one, as in --columns ${role}=${columns[0] + 1}`);
    }
    chosen.set(role, columns[0]);
  }
  function note(columns: readonly number[], what: string): void {
    if (columns.length > 0)
      notes.push(`${place}: ${quoteAll(columns.map((column) => names[column]))} ${what}`);
  }

  const dipole = dipoleRoles(request.dim);
  const findsDipoles =
    !request.positionsOnly && dipole.every((role) => !chosen.has(role) && having(role).length > 0);
  if (findsDipoles) {
    for (const role of dipole) choose(role, having(role));
    note(
      dipole.map((role) => chosen.get(role) ?? ABSENT),
      "are read as dipole moments",
    );
  } else if (!request.positionsOnly && !dipole.some((role) => chosen.has(role))) {
    const likely = unused(names.keys(), chosen).filter((column) =>
      /^(?:d|mu|dipole)[xyz]$/.test(plainName(names[column])),
    );
    note(likely, "left out; if these are dipole moments, give them with --columns dx=...,dy=...,dz=...");
  }
  for (const role of requiredRoles(request).filter((role) => !chosen.has(role))) {
    if (role !== "charge") choose(role, having(role));
    else if (having("charge").length > 0) {
      choose(role, having(role));
      if (massIsCharge)
        note(having("mass"), `left out, since ${quote(names[chosen.get(role) ?? 0])} gives the charges`);
    } else if (massIsCharge && having("mass").length > 0) choose(role, having("mass"));
    else if (!findsDipoles && !chosen.has("dx")) throw missingColumn(file, role);
  }
  if (request.charges) note(having("charge"), "left out, since --charges gives the charges");
  if (request.dim === 2) note(having("z"), "left out, since the points are in two dimensions");
  return notes;
}

function conflict(problem: string): Error {
  return new FarfieldError("INVALID_ARGUMENT", `--columns ${problem}`);
}

/**
 * Decides which columns to read: first those that the user gives, then the rest by name or, in a file without
 * names, by position. `massIsCharge` is false for formats in which masses do not stand for gravity.
 */
export function chooseColumns(columns: FileColumns, request: Request, massIsCharge = true): Selection {
  const { dim, positionsOnly, charges } = request;
  const { file, given: chosen } = applyColumnsOption(columns, request.columns, dim);
  const present = (role: Role): number | undefined =>
    chosen.get(role) === ABSENT ? undefined : chosen.get(role);
  if (charges && present("charge") !== undefined)
    throw conflict("and --charges both give the charges; drop one");
  if (chosen.get("type") === ABSENT) throw conflict("has type=none; expected a column");

  let notes: string[] = [];
  if (file.names) notes = chooseByName(file, request, chosen, massIsCharge);
  else chooseByPosition(file, request, chosen);
  const point = axisRoles(dim).map((role) => present(role) ?? ABSENT);
  if (point.every((column) => column === ABSENT)) throw conflict("leaves no coordinates");
  if (positionsOnly) return { point, notes };

  const components = dipoleRoles(dim);
  const hasDipoles = components.some((role) => present(role) !== undefined);
  if (hasDipoles && !components.every((role) => chosen.has(role))) {
    throw conflict(
      `gives part of a dipole moment; expected all of ${components.join(", ")}, with "none" for zero`,
    );
  }
  const charge = present("charge");
  if (charge === undefined && !charges && !hasDipoles) {
    throw conflict("leaves neither charges nor dipoles; for equal charges add --charges '*=1'");
  }
  const dipole = hasDipoles ? components.map((role) => present(role) ?? ABSENT) : undefined;
  return { point, charge, dipole, type: charges && present("type"), notes };
}

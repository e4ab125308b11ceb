import { FarfieldError } from "@farfield/core";
import { counted, invalidFile, quoteAll } from "../../messages.js";
import { plainName } from "../../text/plain-name.js";
import { ABSENT, applyColumnsOption, type FileColumns } from "./given-columns.js";
import type { Request } from "../request.js";
import {
  axisRoles,
  chargeRoles,
  dipoleRoles,
  isImaginary,
  leftOutIn,
  meaningOf,
  type Meaning,
  type Role,
} from "./roles.js";

/** The columns to read, counted from 0. A coordinate, or a part of the charge or the dipole, may be {@link ABSENT}. */
export interface Selection {
  readonly point: readonly number[];
  readonly charge?: readonly number[];
  readonly dipole?: readonly number[];
  /** The column by which `Request.charges` is looked up. */
  readonly type?: number;
  readonly notes: readonly string[];
}

type Chosen = Map<Role, number>;

/** The roles that must have a column. */
function requiredRoles({ dim, positionsOnly, charges, chargeShape }: Request): Role[] {
  if (positionsOnly) return axisRoles(dim);
  if (!charges) return [...axisRoles(dim), ...chargeRoles(chargeShape).filter((role) => !isImaginary(role))];
  return charges.size === 1 && charges.has("*") ? axisRoles(dim) : [...axisRoles(dim), "type"];
}

function unused(columns: Iterable<number>, chosen: Chosen): number[] {
  const used = new Set(chosen.values());
  return [...columns].filter((column) => !used.has(column));
}

/** A bare table has the coordinates and then the charge. With any other count of numbers the user must say. */
function chooseByPosition(file: FileColumns, request: Request, chosen: Chosen): void {
  let open = requiredRoles(request).filter((role) => !chosen.has(role));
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
  const parts = chargeRoles(request.chargeShape);
  const all = [...axisRoles(request.dim), ...parts].filter((role) => !chosen.has(role));
  if (!request.charges && free.length === all.length) open = all;
  const mayHaveCharge = request.positionsOnly && !chosen.has("charge");
  if (free.length !== open.length && !(mayHaveCharge && free.length === open.length + 1)) {
    const found = `has ${counted(file.numeric.length, "column")} of numbers and no names`;
    const roles = requiredRoles({ ...request, positionsOnly: false, charges: undefined });
    const example =
      free.length < open.length && request.dim === 3 && parts.length === 1
        ? "z=none, or give all the same charge with --charges '*=1', or sum in the plane with --dim 2"
        : roles.map((role, k) => `${role}=${k + 2}`).join(",");
    const expected = `expected ${requiredRoles(request).join(", ")}`;
    throw invalidFile(file.place, `${found}; ${expected}. Say which is which, as in --columns ${example}`);
  }
  open.forEach((role, index) => chosen.set(role, free[index]));
}

function missingColumn(place: string, names: readonly string[], role: Role): Error {
  const advice: Partial<Record<Role, string>> = {
    z: ", or use z=none for points in a plane, or --dim 2 for a sum in two dimensions",
    charge: ", or give charges by element or type, as in --charges O=-0.8476,H=0.4238",
  };
  const problem = `found no ${role} column among ${quoteAll(names)}`;
  return invalidFile(
    place,
    `${problem}; give its name or position with --columns ${role}=...${advice[role] ?? ""}`,
  );
}

/** Gives the roles that are still open to columns by their names, and notes what the user might not expect. */
class NameChooser {
  readonly notes: string[] = [];

  constructor(
    private readonly place: string,
    private readonly names: readonly string[],
    private readonly meanings: readonly (Meaning | undefined)[],
    private readonly chosen: Chosen,
  ) {}

  chooseAll(request: Request, massIsCharge: boolean): this {
    if (!request.positionsOnly) this.chooseDipoles(dipoleRoles(request.dim));
    if (this.chosen.has("dx")) this.chooseImaginaryDipoles(request);
    for (const role of requiredRoles(request)) {
      if (this.chosen.has(role)) continue;
      if (role === "charge") this.chooseCharge(massIsCharge, request.chargeShape.complex);
      else this.choose(role, this.having(role));
    }
    if (request.charges) this.note(this.having("charge"), "left out, since --charges gives the charges");
    else if (!request.positionsOnly)
      this.chooseImaginary(chargeRoles(request.chargeShape).filter(isImaginary));
    if (request.chargeShape.complex && !request.positionsOnly) this.noteUnreadParts();
    const beyond = axisRoles(3)
      .slice(request.dim)
      .flatMap((axis) => this.having(axis));
    this.note(beyond, leftOutIn(request.dim));
    return this;
  }

  private chooseImaginary(parts: readonly Role[]): void {
    for (const role of parts)
      if (!this.chosen.has(role) && this.having(role).length > 0) this.choose(role, this.having(role));
    if (parts.length === 0) this.note(this.having("imag"), "left out, since the kernel is real");
    const absent = parts.filter((role) => !this.chosen.has(role));
    if (absent.length > 0 && absent.length < parts.length)
      this.notes.push(`${this.place}: found no column for ${absent.join(", ")}, so zero is taken`);
  }

  /** An imaginary part that is not found is zero, so one under an unknown name would be lost unseen. */
  private noteUnreadParts(): void {
    const likely = this.free().filter(
      (column) => !this.meanings[column] && /(?<![a-z])im(?:ag|aginary)?(?![a-z])/i.test(this.names[column]),
    );
    this.note(likely, "left out; give an imaginary part by its key, as in --columns imag=...");
  }

  private chooseImaginaryDipoles({ dim, chargeShape }: Request): void {
    const parts = dipoleRoles(dim, { ...chargeShape, complexDipoles: true }).filter(isImaginary);
    if (chargeShape.complexDipoles) return this.chooseImaginary(parts);
    this.note(
      parts.flatMap((role) => this.having(role)),
      "left out, since the kernel's dipoles are real",
    );
  }

  private chooseDipoles(components: readonly Role[]): void {
    if (components.some((role) => this.chosen.has(role))) return;
    const columns = components.map((role) => this.having(role));
    if (columns.every((found) => found.length > 0)) {
      components.forEach((role, axis) => this.choose(role, columns[axis]));
      return this.note(columns.flat(), "are read as dipole moments");
    }
    const likely = this.free().filter(
      (column) =>
        /^(?:imag)?d[xyz]$/.test(this.meanings[column] ?? "") ||
        /^d[xyz](?:re|real)?$/.test(plainName(this.names[column])),
    );
    this.note(likely, "left out; if these are dipole moments, give them with --columns dx=...,dy=...,dz=...");
  }

  private chooseCharge(massIsCharge: boolean, complex: boolean): void {
    const charges = [...this.having("charge"), ...(complex ? this.having("real") : [])];
    const masses = massIsCharge ? this.having("mass") : [];
    if (charges.length + masses.length === 0 && this.chosen.has("dx")) return;
    this.choose("charge", charges.length > 0 ? charges : masses);
    if (charges.length > 0) this.note(masses, `left out, since ${this.list(charges)} gives the charges`);
  }

  private choose(role: Role, columns: readonly number[]): void {
    if (columns.length === 0) throw missingColumn(this.place, this.names, role);
    if (columns.length > 1) {
      const problem = `${role} could be any of ${this.list(columns)}`;
      throw invalidFile(this.place, `${problem}; choose one, as in --columns ${role}=${columns[0] + 1}`);
    }
    this.chosen.set(role, columns[0]);
  }

  private free(): number[] {
    return unused(this.names.keys(), this.chosen);
  }

  private having(meaning: Meaning): number[] {
    return this.free().filter((column) => this.meanings[column] === meaning);
  }

  private list(columns: readonly number[]): string {
    return quoteAll(columns.map((column) => this.names[column]));
  }

  private note(columns: readonly number[], what: string): void {
    if (columns.length > 0) this.notes.push(`${this.place}: ${this.list(columns)} ${what}`);
  }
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
  const { file, given: chosen } = applyColumnsOption(columns, request);
  const present = (role: Role): number | undefined =>
    chosen.get(role) === ABSENT ? undefined : chosen.get(role);
  const parts = chargeRoles(request.chargeShape);
  const hasCharge = (): boolean => parts.some((role) => present(role) !== undefined);
  if (charges && hasCharge()) throw conflict("and --charges both give the charges; drop one");
  if (chosen.get("type") === ABSENT) throw conflict("has type=none; expected a column");

  let notes: string[] = [];
  if (file.names) {
    const chooser = new NameChooser(
      file.place,
      file.names,
      file.meanings ?? file.names.map(meaningOf),
      chosen,
    );
    notes = chooser.chooseAll(request, massIsCharge).notes;
  } else chooseByPosition(file, request, chosen);
  const point = axisRoles(dim).map((role) => present(role) ?? ABSENT);
  if (point.every((column) => column === ABSENT)) throw conflict("leaves no coordinates");
  if (positionsOnly) return { point, notes };

  const components = dipoleRoles(dim);
  const dipoleParts = dipoleRoles(dim, request.chargeShape);
  const hasDipoles = dipoleParts.some((role) => present(role) !== undefined);
  if (hasDipoles && !components.every((role) => chosen.has(role))) {
    throw conflict(
      `gives part of a dipole moment; expected all of ${components.join(", ")}, with "none" for zero`,
    );
  }
  const charge = hasCharge() ? parts.map((role) => present(role) ?? ABSENT) : undefined;
  if (charge === undefined && !charges && !hasDipoles) {
    throw conflict("leaves neither charges nor dipoles; for equal charges add --charges '*=1'");
  }
  const dipole = hasDipoles ? dipoleParts.map((role) => present(role) ?? ABSENT) : undefined;
  return { point, charge, dipole, type: charges && present("type"), notes };
}

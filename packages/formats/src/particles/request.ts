import { checkChoice, checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { ParticleOptions } from "./particles.js";
import { axisRoles, dipoleRoles, type Role } from "./roles.js";

/** A column's name, its position counted from 1, or null for a column that is absent. */
export type Reference = string | number | null;

/** The `columns` option: first the entries without a key, then those with one. */
export interface ColumnsOption {
  readonly text: string;
  readonly list: readonly Reference[];
  readonly keyed: ReadonlyMap<Role, Reference>;
}

/** Checked options. */
export interface Request {
  readonly columns?: ColumnsOption;
  readonly charges?: ReadonlyMap<string, number>;
  readonly frame?: number;
  readonly dim: number;
  readonly positionsOnly: boolean;
}

function parseReference(text: string, entry: string): Reference {
  if (/^(?:none|-)$/i.test(entry)) return null;
  if (entry === "" || /^(?:0+|-\d+)$/.test(entry)) {
    throw invalidArgument("--columns", text, 'each column as a name, a position counted from 1, or "none"');
  }
  return /^\d+$/.test(entry) ? Number(entry) : entry;
}

function parseColumns(text: unknown, dim: number): ColumnsOption {
  if (typeof text !== "string")
    throw invalidArgument("--columns", text, "a string such as x=1,y=2,z=3,charge=4");
  const roles: Role[] = [...axisRoles(dim), "charge", ...dipoleRoles(dim), "type"];
  const list: Reference[] = [];
  const keyed = new Map<Role, Reference>();
  for (const entry of text.split(",")) {
    const equals = entry.indexOf("=");
    const reference = parseReference(text, entry.slice(equals + 1).trim());
    if (equals < 0) {
      list.push(reference);
      continue;
    }
    const key = entry.slice(0, equals).trim().toLowerCase();
    const role = checkChoice("a key of --columns", /^(?:q|m|mass)$/.test(key) ? "charge" : key, roles);
    if (keyed.has(role)) throw invalidArgument("--columns", text, `only one column for ${role}`);
    keyed.set(role, reference);
  }
  return { text, list, keyed };
}

function parseCharges(charges: unknown): Map<string, number> {
  const entries = typeof charges === "object" && !Array.isArray(charges) ? Object.entries(charges ?? {}) : [];
  if (entries.length === 0) throw invalidArgument("--charges", charges, "a charge for each element or type");
  for (const [type, charge] of entries) {
    if (!Number.isFinite(charge)) throw invalidArgument(`the charge of ${type}`, charge, "a finite number");
  }
  return new Map(entries as [string, number][]);
}

export function checkRequest(options: ParticleOptions): Request {
  checkOptions("options", options, ["columns", "charges", "frame", "dim", "need"]);
  const { columns, charges, frame } = options;
  const dim = checkChoice("dim", options.dim ?? 3, [2, 3]);
  const positionsOnly =
    checkChoice("need", options.need ?? "charges", ["charges", "positions"]) === "positions";
  return {
    columns: columns === undefined ? undefined : parseColumns(columns, dim),
    charges: charges === undefined || positionsOnly ? undefined : parseCharges(charges),
    frame: frame === undefined ? undefined : checkInteger("--frame", frame, 1),
    dim,
    positionsOnly,
  };
}

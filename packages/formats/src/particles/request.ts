import { FarfieldError } from "@farfield/core";
import { checkChoice, checkFlag, checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { ChargeShape, ParticleOptions } from "./particles.js";
import { axisRoles, chargeRoles, dipoleRoles, meaningOf, type Role } from "./columns/roles.js";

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
  readonly chargeShape: ChargeShape;
  readonly atomStyle?: string;
  readonly unwrap: boolean;
  readonly positionsOnly: boolean;
}

function parseReference(text: string, entry: string): Reference {
  if (/^(?:none|-)$/i.test(entry)) return null;
  if (entry === "" || /^(?:0+|-\d+)$/.test(entry)) {
    throw invalidArgument("--columns", text, 'each column as a name, a position counted from 1, or "none"');
  }
  return /^\d+$/.test(entry) ? Number(entry) : entry;
}

/** A part of the charge may also go by the name that a header would give it, as "q" or "fx". */
function roleOfKey(key: string): string {
  if (/^(?:q|m|mass|re|real)$/.test(key)) return "charge";
  return /^(?:im|f[xyz])$/.test(key) ? (meaningOf(key) ?? key) : key;
}

function parseColumns(text: unknown, dim: number, shape: ChargeShape): ColumnsOption {
  if (typeof text !== "string")
    throw invalidArgument("--columns", text, "a string such as x=1,y=2,z=3,charge=4");
  const roles: Role[] = [...axisRoles(dim), ...chargeRoles(shape), ...dipoleRoles(dim, shape), "type"];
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
    const role = checkChoice("a key of --columns", roleOfKey(key), roles);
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

/** Refuses a `source` of one number for each particle where a vector is needed. */
export function checkScalar(source: string, { components }: ChargeShape): void {
  if (components === 1) return;
  const message = `${source} gives one number for each particle, but the kernel takes ${components}; expected a column for each`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

export function checkRequest(options: ParticleOptions): Request {
  checkOptions("options", options, [
    "columns",
    "charges",
    "frame",
    "dim",
    "chargeShape",
    "atomStyle",
    "unwrap",
    "need",
  ]);
  const { columns, charges, frame, atomStyle } = options;
  const { chargeShape = { components: 1, complex: false } } = options;
  checkInteger("the components of a charge", chargeShape.components, 1);
  const dim = checkChoice("dim", options.dim ?? 3, [1, 2, 3]);
  const positionsOnly =
    checkChoice("need", options.need ?? "charges", ["charges", "positions"]) === "positions";
  if (charges !== undefined && !positionsOnly) checkScalar("--charges", chargeShape);
  return {
    columns: columns === undefined ? undefined : parseColumns(columns, dim, chargeShape),
    charges: charges === undefined || positionsOnly ? undefined : parseCharges(charges),
    frame: frame === undefined ? undefined : checkInteger("--frame", frame, 1),
    dim,
    chargeShape,
    atomStyle,
    unwrap: checkFlag("unwrap", options.unwrap),
    positionsOnly,
  };
}

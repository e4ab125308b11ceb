import { plainName } from "../../text/plain-name.js";
import type { ChargeShape } from "../particles.js";

/** A charge and its imaginary part, or those of each component of a vector, counted from 1. */
type ChargeRole = "charge" | "imag" | `q${number}` | `imag${number}`;

/** The dipole moment is (dx, dy, dz), and each of those may have an imaginary part. */
type DipoleRole = `${"" | "imag"}${"dx" | "dy" | "dz"}`;

/** What a column can stand for. `type` is an element or a label. */
export type Role = "x" | "y" | "z" | ChargeRole | DipoleRole | "type";

/** A mass serves as the charge where there is none, and a real part where the charges are complex. */
export type Meaning = Role | "mass" | "real";

/** In the order of a row of charges. */
export function chargeRoles({ components, complex }: ChargeShape): Role[] {
  const parts = (k: number): Role[] => (components === 1 ? ["charge", "imag"] : [`q${k}`, `imag${k}`]);
  return Array.from({ length: components }, (_, k) => parts(k + 1).slice(0, complex ? 2 : 1)).flat();
}

/** Such a part is zero unless the file has it. */
export const isImaginary = (role: Role): boolean => role.startsWith("imag");

export function axisRoles(dim: number): Role[] {
  return (["x", "y", "z"] as const).slice(0, dim);
}

/** The end of a note on the coordinates past `dim`. */
export const leftOutIn = (dim: number): string =>
  `left out, since the points are in ${dim === 1 ? "one dimension" : "two dimensions"}`;

/** In the order of a row of dipoles. Without a `shape`, their real parts. */
export function dipoleRoles(dim: number, shape?: ChargeShape): Role[] {
  const real = (["dx", "dy", "dz"] as const).slice(0, dim);
  return shape?.complexDipoles ? real.flatMap((role): Role[] => [role, `imag${role}`]) : real;
}

function axisName(axis: string, index: number): RegExp {
  const position = "(?:pos|positions?|coords?|coordinates?|points?)";
  return new RegExp(`^(?:${axis}u?|r${axis}|${axis}${position}|${position}(?:${axis}|${index}))$`);
}

/** Not "dx" or "px", which are as often a spacing or a momentum. */
function dipoleName(axis: string, index: number, part = "re|real|"): RegExp {
  return new RegExp(`^(?:mu|dipoles?)(?:${axis}|${index})(?:${part})$`);
}

const patterns: readonly (readonly [Meaning, RegExp])[] = [
  ["x", axisName("x", 0)],
  ["y", axisName("y", 1)],
  ["z", axisName("z", 2)],
  ["charge", /^(?:q|(?:initial|partial)?charges?)$/],
  ["mass", /^(?:m|mass|masses)$/],
  ["real", /^(?:(?:q|charge)?(?:re|real)|(?:re|real)(?:q|charge|part))$/],
  ["imag", /^(?:(?:q|charge)?(?:im|imag|imaginary)|(?:im|imag|imaginary)(?:q|charge|part))$/],
  ["dx", dipoleName("x", 0)],
  ["dy", dipoleName("y", 1)],
  ["dz", dipoleName("z", 2)],
  ["imagdx", dipoleName("x", 0, "im|imag|imaginary")],
  ["imagdy", dipoleName("y", 1, "im|imag|imaginary")],
  ["imagdz", dipoleName("z", 2, "im|imag|imaginary")],
  ["type", /^(?:type|atomtype|element|species|symbol)$/],
];

/** For "fx", "q1", "q1_imag" or "forces[0]". An index in brackets counts from 0. */
function componentOf(name: string): Role | undefined {
  const match = /^(?:q|f|forces?|charges?)(?:([xyz])|(\d{1,3}))(?:re|real|(im|imag))?$/.exec(plainName(name));
  if (!match) return undefined;
  const [, axis, index, imaginary] = match;
  const component = axis ? "xyz".indexOf(axis) + 1 : Number(index) + Number(name.includes(`[${index}]`));
  return imaginary ? `imag${component}` : `q${component}`;
}

/** What a column with this name holds. */
export function meaningOf(name: string): Meaning | undefined {
  const plain = plainName(name);
  return patterns.find(([, pattern]) => pattern.test(plain))?.[0] ?? componentOf(name);
}

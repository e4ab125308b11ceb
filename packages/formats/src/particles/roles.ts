/** What a column can stand for. The dipole moment is (dx, dy, dz), and `type` is an element or a label. */
export type Role = "x" | "y" | "z" | "charge" | "dx" | "dy" | "dz" | "type";

export function axisRoles(dim: number): Role[] {
  return (["x", "y", "z"] as const).slice(0, dim);
}

export function dipoleRoles(dim: number): Role[] {
  return (["dx", "dy", "dz"] as const).slice(0, dim);
}

/** A name without its case, punctuation or unit: "Pos_X (nm)" and "pos.x/Å" give "posx", "pos[0]" gives "pos0". */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/\[(\d+)\]/g, "$1")
    .replace(/(?<=.)[([/].*/s, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function axisName(axis: string, index: number): RegExp {
  const position = "(?:pos|positions?|coords?|coordinates?|points?)";
  return new RegExp(`^(?:${axis}u?|r${axis}|${axis}${position}|${position}(?:${axis}|${index}))$`);
}

/** Not "dx" or "px", which are as often a spacing or a momentum. */
function dipoleName(axis: string, index: number): RegExp {
  return new RegExp(`^(?:mu|dipoles?)(?:${axis}|${index})$`);
}

const patterns: readonly (readonly [Role | "mass", RegExp])[] = [
  ["x", axisName("x", 0)],
  ["y", axisName("y", 1)],
  ["z", axisName("z", 2)],
  ["charge", /^(?:q|(?:initial|partial)?charges?)$/],
  ["mass", /^(?:m|mass|masses)$/],
  ["dx", dipoleName("x", 0)],
  ["dy", dipoleName("y", 1)],
  ["dz", dipoleName("z", 2)],
  ["type", /^(?:type|atomtype|element|species|symbol)$/],
];

/** What a column with this name holds. A mass serves as the charge where there is none. */
export function meaningOf(name: string): Role | "mass" | undefined {
  const plain = plainName(name);
  return patterns.find(([, pattern]) => pattern.test(plain))?.[0];
}

// The far field around circles through the direction of the wave.
import type { Scattering } from "@farfield/boundary";
import { polarizationOf, toDirection } from "@farfield/boundary/internal";
import { AXES } from "../../words.js";
import type { ScatterFlags } from "./program.js";

/** The unit vectors that the directions are measured from. */
export interface Frame {
  readonly direction: Float64Array;
  /** What the angle turns toward, in each cut. In space they are the polarization p and d × p. */
  readonly sides: readonly Float64Array[];
}

/** The pattern at equal steps around one circle, from straight ahead. */
export interface Cut {
  readonly side: Float64Array;
  readonly directions: Float64Array;
  readonly pattern: Float64Array;
  readonly crossSections: Float64Array;
}

export function frameOf(dim: number, flags: ScatterFlags): Frame {
  const direction = toDirection("--direction", flags.direction ?? [1, 0, 0].slice(0, dim), dim);
  const [x, y, z] = direction;
  if (dim === 2) return { direction, sides: [Float64Array.of(-y, x)] };
  const p = polarizationOf(direction, flags.polarization);
  return {
    direction,
    sides: [p, Float64Array.of(y * p[2] - z * p[1], z * p[0] - x * p[2], x * p[1] - y * p[0])],
  };
}

/** The radar cross section 4π |F|² in each direction, or in the plane the echo width 2π |F|². */
function crossSectionsOf(pattern: Float64Array, count: number, dim: number): Float64Array {
  const width = pattern.length / count;
  const fullAngle = dim === 3 ? 4 * Math.PI : 2 * Math.PI;
  return Float64Array.from({ length: count }, (_, row) => {
    return fullAngle * Math.hypot(...pattern.subarray(width * row, width * (row + 1))) ** 2;
  });
}

/** The cross section straight back. */
export function backscatterOf(scattering: Scattering, { direction }: Frame): number {
  return crossSectionsOf(scattering.farField(direction.map((part) => -part)), 1, direction.length)[0];
}

/** Whole degrees or fractions of them, with about six to the narrowest lobe of a body of that k·radius. */
export function defaultAngles(size: number): number {
  return 360 * Math.min(Math.ceil(size / 30), 10);
}

export function cutsOf(scattering: Scattering, { direction, sides }: Frame, angles: number): Cut[] {
  const dim = direction.length;
  return sides.map((side) => {
    const directions = Float64Array.from({ length: dim * angles }, (_, at) => {
      const angle = (2 * Math.PI * Math.floor(at / dim)) / angles;
      return Math.cos(angle) * direction[at % dim] + Math.sin(angle) * side[at % dim];
    });
    const pattern = scattering.farField(directions);
    return { side, directions, pattern, crossSections: crossSectionsOf(pattern, angles, dim) };
  });
}

/** The names of the numbers in one complex value: a scalar of that name, or an electric field. */
export function complexColumns(name: string, { boundary }: ScatterFlags, dim: number): string[] {
  const names = boundary === "conductor" && dim === 3 ? ["ex", "ey", "ez"] : [name];
  return names.flatMap((quantity) => [`${quantity}_real`, `${quantity}_imag`]);
}

/** A row for each angle of each cut. */
export function patternTable(
  cuts: readonly Cut[],
  flags: ScatterFlags,
): { columns: string[]; values: Float64Array } {
  const dim = cuts[0].side.length;
  const patternColumns = complexColumns("pattern", flags, dim);
  const columns = ["cut", "degrees", ...AXES.slice(0, dim), ...patternColumns, "cross_section"];
  const width = patternColumns.length;
  const rows = cuts.flatMap(({ directions, pattern, crossSections }, cut) =>
    Array.from(crossSections, (crossSection, row) => [
      cut + 1,
      (360 * row) / crossSections.length,
      ...directions.subarray(dim * row, dim * (row + 1)),
      ...pattern.subarray(width * row, width * (row + 1)),
      crossSection,
    ]),
  );
  return { columns, values: Float64Array.from(rows.flat()) };
}

// What the formats that state a cell have in common.
import { counted, invalidFile } from "../messages.js";
import { describeBadNumber } from "../text/number-reader.js";
import { toNumber } from "../text/to-number.js";
import type { Cell } from "./particles.js";

/** The words as finite numbers, of which there must be one of the `counts`. `name` is what an error calls them. */
export function numbersOf(
  place: string,
  name: string,
  words: readonly string[],
  counts: readonly number[],
): number[] {
  const numbers = words.map((word, k) => {
    const value = toNumber(word);
    if (Number.isFinite(value)) return value;
    throw invalidFile(place, `entry ${k + 1} of ${name} ${describeBadNumber(word)}`);
  });
  if (counts.includes(numbers.length)) return numbers;
  throw invalidFile(
    place,
    `${name} has ${counted(numbers.length, "number")}; expected ${counts.join(" or ")}`,
  );
}

/** The edges of a box with the first along x and the second in the plane of x and y, as LAMMPS and FEASST have it. */
export function tiltedEdges(
  [lx, ly, lz]: readonly number[],
  [xy, xz, yz]: readonly number[] = [0, 0, 0],
): number[][] {
  return [
    [lx, 0, 0],
    [xy, ly, 0],
    [xz, yz, lz],
  ];
}

/** A cell in space without the edges and coordinates past `dim`. */
export function inDimension({ place, edges, origin, periodic }: Cell, dim: number): Cell {
  return {
    place,
    edges: edges.slice(0, dim).map((edge) => edge.slice(0, dim)),
    origin: origin.slice(0, dim),
    periodic: periodic.slice(0, dim),
  };
}

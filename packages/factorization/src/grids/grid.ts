import { FarfieldError } from "@farfield/core";
import { MAX_SPARSE_SIZE } from "@farfield/linalg/internal";

export type Triple = readonly [number, number, number];

/** The interior points of a box, numbered with x fastest. A plane grid has one layer. */
export interface Grid {
  readonly dim: 2 | 3;
  readonly counts: Triple;
  readonly spacing: Triple;
}

/**
 * Values half-way between neighbours, the boundary's points included: an array for each axis, whose shape is the
 * grid's with one more along that axis. Entry (i, j, k) lies just below point (i, j, k).
 */
export type Staggered = readonly Float64Array[];

export function volumeOf(counts: Triple): number {
  return counts[0] * counts[1] * counts[2];
}

export function stridesOf(counts: Triple): Triple {
  return [1, counts[0], counts[0] * counts[1]];
}

/** The triple with `change` added along one axis. */
export function along(axis: number, change: number, [x, y, z]: Triple): Triple {
  return [axis === 0 ? x + change : x, axis === 1 ? y + change : y, axis === 2 ? z + change : z];
}

export function axesOf({ dim }: Grid): number[] {
  return dim === 2 ? [0, 1] : [0, 1, 2];
}

/** The entries of the grid's matrix: one for each point, and two for each pair of neighbours. */
export function countEntries(grid: Grid): number {
  const pairs = axesOf(grid).map((axis) => volumeOf(along(axis, -1, grid.counts)));
  return pairs.reduce((total, count) => total + 2 * count, volumeOf(grid.counts));
}

/** The default spacing makes the box a unit square or cube. */
export function createGrid(shape: readonly number[], spacing = shape.map((count) => 1 / (count + 1))): Grid {
  const dim = shape.length === 2 ? 2 : 3;
  const grid: Grid = {
    dim,
    counts: [shape[0], shape[1], shape[2] ?? 1],
    spacing: [spacing[0], spacing[1], spacing[2] ?? 0],
  };
  if (countEntries(grid) > MAX_SPARSE_SIZE) {
    const found = `a grid of ${shape.join(" × ")} points has ${countEntries(grid)} matrix entries`;
    throw new FarfieldError("TOO_LARGE", `${found}; the limit is ${MAX_SPARSE_SIZE}`);
  }
  return grid;
}

/** The points row by row. The boundary's lower corner is the origin. */
export function coordinatesOf({ dim, counts, spacing }: Grid): Float64Array {
  const points = new Float64Array(dim * volumeOf(counts));
  for (let k = 1, at = 0; k <= counts[2]; k++) {
    for (let j = 1; j <= counts[1]; j++) {
      for (let i = 1; i <= counts[0]; i++) {
        points[at++] = i * spacing[0];
        points[at++] = j * spacing[1];
        if (dim === 3) points[at++] = k * spacing[2];
      }
    }
  }
  return points;
}

// Brings the caller's points into the cell.
import { invalidArgument, type RowSource } from "@farfield/core/internal";
import { checkCoordinates, firstBeyond } from "@farfield/tree/internal";
import { coordinatesOf, dualsOf, isPeriodic, isWall, type Domain } from "./domain.js";

/** A point may be this many cells away. Farther out, doubles no longer say where in the cell it lies. */
const MOST_CELLS = 1e12;
/** A point within this much of the box's size and place from a wall lies on it. */
const ON_THE_WALL = 4 * Number.EPSILON;

function checkCells(name: string, point: number, cells: number): void {
  if (Math.abs(cells) <= MOST_CELLS) return;
  throw invalidArgument(
    `point ${point} of ${name}`,
    Math.round(cells),
    `within ${MOST_CELLS} cells of the origin`,
  );
}

/** Puts points that rounding has left beside a wall on it, where they meet their own images, and refuses those beyond. */
function keepWithinWalls(name: string, { axes, origin }: Domain, points: Float64Array): void {
  axes.forEach(({ low, high, edge }, axis) => {
    if (!isWall(low) && !isWall(high)) return;
    const slack = ON_THE_WALL * (edge[axis] + Math.abs(origin[axis]));
    const [least, most] = [isWall(low) ? 0 : -Infinity, isWall(high) ? edge[axis] : Infinity];
    for (let k = axis; k < points.length; k += axes.length) {
      if (Math.abs(points[k] - least) <= slack) points[k] = least;
      if (Math.abs(points[k] - most) <= slack) points[k] = most;
      if (points[k] >= least && points[k] <= most) continue;
      const range = `${origin[axis] + least} to ${origin[axis] + most}`;
      throw invalidArgument(
        `${name}[${k}]`,
        points[k] + origin[axis],
        `a place within the walls, from ${range}`,
      );
    }
  });
}

/** All the points, measured from the origin and moved by whole periods into the cell. */
export function wrapAll(name: string, domain: Domain, rows: RowSource): Float64Array {
  const { origin, axes } = domain;
  const dim = axes.length;
  const given = rows.read(0, rows.count);
  checkCoordinates(name, given);
  const points = given.map((x, k) => x - origin[k % dim]);
  const [duals, coordinates] = [dualsOf(domain), new Float64Array(dim)];
  for (let i = 0; i < rows.count; i++) {
    coordinatesOf(duals, points, i, coordinates);
    for (let axis = 0; axis < dim; axis++) {
      const cells = Math.floor(coordinates[axis]);
      if (cells === 0 || !isPeriodic(axes[axis])) continue;
      checkCells(name, i, cells);
      for (let k = 0; k < dim; k++) points[i * dim + k] -= cells * axes[axis].edge[k];
    }
  }
  keepWithinWalls(name, domain, points);
  return points;
}

/** Expansions converge slowest on the faces of boxes, so these keep a crystal's planes off them; see `enclosingCube`. */
const OFFSETS = [1 / 5, 1 / 7, 1 / 6];

/** Writes points of a cubic cell as points of the cube of side 1 around the origin. */
export function wrapIntoUnitCube(
  points: Float64Array,
  dim: number,
  side: number,
  wrapped: Float64Array,
): Float64Array {
  for (let axis = 0; axis < dim; axis++) {
    const offset = OFFSETS[axis];
    for (let k = axis; k < points.length; k += dim) {
      const cells = points[k] / side;
      const shifted = cells - Math.floor(cells) + offset;
      wrapped[k] = shifted - Math.floor(shifted) - 0.5;
    }
  }
  return wrapped;
}

/** The same for rows that are read a piece at a time. */
export function inUnitCube(rows: RowSource, dim: number, side: number): RowSource {
  return {
    count: rows.count,
    read(begin, end) {
      const points = rows.read(begin, end);
      checkCoordinates("sources", points, begin * dim);
      const far = firstBeyond(points, MOST_CELLS * side);
      if (far >= 0) checkCells("sources", begin + Math.floor(far / dim), points[far] / side);
      return wrapIntoUnitCube(points, dim, side, new Float64Array(points.length));
    },
  };
}

// Seen from afar, the sources in a box act like a few on a grid of Chebyshev points, whose strengths are the
// transpose of interpolation applied to their own (Fong and Darve 2009). A mirror image of a grid is again one.
import { chebyshevPoints, Interpolant, multiplyOut, norm, type Points } from "@farfield/expansions/internal";
import { product, view } from "@farfield/linalg/internal";
import type { Bounds } from "@farfield/tree/internal";
import { coordinatesOf, dualsOf, type Domain } from "./domain.js";

/** Points whose weights are multiplied at once. */
const BATCH = 128;

/** The side of a box, given in the domain's coordinates, along each axis. */
export function sidesOf({ axes }: Domain, { low, high }: Bounds): number[] {
  return axes.map(({ edge }, axis) => (high[axis] - low[axis]) * norm(edge));
}

/**
 * The points along each axis that meet the tolerance at a distance of the box's longest side. Three at least keep
 * the second moments, which the background needs.
 */
export function gridOrders(domain: Domain, box: Bounds, tolerance: number): number[] {
  const sides = sidesOf(domain, box);
  const longest = Math.max(...sides);
  return sides.map((side) =>
    side > 0 ? Math.max(3, Math.ceil(-Math.log(tolerance) / Math.asinh((2 * longest) / side))) : 1,
  );
}

export const gridSize = (orders: readonly number[]): number => orders.reduce((size, order) => size * order);

/** The grid's points, with the first axis fastest. */
export function gridPositions(
  { axes }: Domain,
  { low, high }: Bounds,
  orders: readonly number[],
): Float64Array {
  const dim = axes.length;
  const positions = new Float64Array(gridSize(orders) * dim);
  for (let axis = 0, stride = 1; axis < dim; stride *= orders[axis++]) {
    const coordinates = chebyshevPoints(orders[axis]).map(
      (t) => low[axis] + ((1 + t) * (high[axis] - low[axis])) / 2,
    );
    for (let i = 0; i * dim < positions.length; i++) {
      const coordinate = coordinates[Math.floor(i / stride) % orders[axis]];
      for (let k = 0; k < dim; k++) positions[i * dim + k] += coordinate * axes[axis].edge[k];
    }
  }
  return positions;
}

/** The strengths on the grid of a box, for sources within it. The sum over the sources is one matrix product. */
export function anterpolate(
  domain: Domain,
  box: Bounds,
  orders: readonly number[],
  sources: Points,
): Float64Array {
  const { positions, values } = sources;
  const dim = orders.length;
  const count = positions.length / dim;
  const width = values.length / count;
  const along = orders.map((order, axis) => new Interpolant(order, box.low[axis], box.high[axis]));
  const [duals, coordinates] = [dualsOf(domain), new Float64Array(dim)];
  const grid = new Float64Array(gridSize(orders) * width);
  const [layers, layer] = [orders[dim - 1], grid.length / orders[dim - 1]];
  const [inLayers, acrossLayers] = [layer, layers].map((rows) => new Float64Array(rows * BATCH));

  function weigh(i: number, column: number): void {
    coordinatesOf(duals, positions, i, coordinates);
    for (let k = 0; k < width; k++) inLayers[column * layer + k] = values[i * width + k];
    for (let axis = 0, length = width; axis < dim - 1; axis++)
      length = multiplyOut(inLayers, column * layer, length, along[axis].evaluate(coordinates[axis]));
    acrossLayers.set(along[dim - 1].evaluate(coordinates[dim - 1]), column * layers);
  }
  for (let first = 0; first < count; first += BATCH) {
    const columns = Math.min(BATCH, count - first);
    for (let column = 0; column < columns; column++) weigh(first + column, column);
    const left = view(inLayers, 0, layer, columns, false);
    const right = view(acrossLayers, 0, layers, columns, false);
    product(view(grid, 0, layer, layers, false), left, right, { beta: 1, right: "transpose" });
  }
  return grid;
}

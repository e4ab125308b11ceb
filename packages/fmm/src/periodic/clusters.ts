// The sources and their images as nested clusters. Below the cell, a cluster is half of its parent's sources. Above
// it, a cluster is two copies of a smaller one, so a million images take twenty clusters.
import { FarfieldError } from "@farfield/core";
import { fillWithIndices } from "@farfield/core/internal";
import { norm, scaled, type Vector } from "@farfield/expansions/internal";
import { boundsOf, joinBounds, type Bounds } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import {
  coordinatesOf,
  dualsOf,
  isPeriodic,
  isWall,
  repeats,
  type Axis,
  type Domain,
  type Side,
} from "./domain.js";
import { gridOrders, gridSize, sidesOf } from "./proxies.js";

export interface Cluster {
  /** Of its sources, in the domain's coordinates. */
  readonly box: Bounds;
  readonly count: number;
  /** Of the grid that stands for it from afar. It has none unless that is smaller than itself. */
  readonly orders: readonly number[] | undefined;
  readonly parts: readonly Image[];
  /** Where it has no parts: the numbers of its sources. */
  readonly sources?: Int32Array;
}

/** A cluster whose coordinates u have become `mirror` u + `shift`, and whose charges are times `sign`. */
export interface Image {
  readonly cluster: Cluster;
  readonly mirror: readonly number[];
  readonly shift: readonly number[];
  readonly sign: number;
}

export function inPlace(cluster: Cluster): Image {
  const { low } = cluster.box;
  return { cluster, mirror: low.map(() => 1), shift: low.map(() => 0), sign: 1 };
}

/** The images of its parts. */
export function partsOf({ cluster, mirror, shift, sign }: Image): Image[] {
  return cluster.parts.map((part) => ({
    cluster: part.cluster,
    mirror: mirror.map((m, axis) => m * part.mirror[axis]),
    shift: shift.map((s, axis) => s + mirror[axis] * part.shift[axis]),
    sign: sign * part.sign,
  }));
}

export function boxOf({ cluster: { box }, mirror, shift }: Image): Bounds {
  return {
    low: shift.map((s, axis) => s + (mirror[axis] > 0 ? box.low[axis] : -box.high[axis])),
    high: shift.map((s, axis) => s + (mirror[axis] > 0 ? box.high[axis] : -box.low[axis])),
  };
}

/** The points in the domain's coordinates. */
export function inCoordinates(domain: Domain, points: Float64Array): Float64Array {
  const dim = domain.axes.length;
  const [duals, found, all] = [dualsOf(domain), new Float64Array(dim), new Float64Array(points.length)];
  for (let i = 0; i * dim < points.length; i++) {
    coordinatesOf(duals, points, i, found);
    for (let axis = 0; axis < dim; axis++) all[i * dim + axis] = found[axis];
  }
  return all;
}

function gridFor(domain: Domain, box: Bounds, count: number, tolerance: number): Cluster["orders"] {
  const orders = gridOrders(domain, box, tolerance);
  return gridSize(orders) < count ? orders : undefined;
}

/** The cell's own sources, halved across their longest side for as long as a grid is the smaller. */
export function clusterOf(domain: Domain, points: Float64Array, tolerance: number): Cluster {
  const dim = domain.axes.length;
  const coordinates = inCoordinates(domain, points);
  const gathered = new Float64Array(coordinates.length);
  function split(sources: Int32Array): Cluster {
    const count = sources.length;
    const box = boundsOf(gatherRows(coordinates, sources, dim, gathered).subarray(0, count * dim), dim);
    const orders = gridFor(domain, box, count, tolerance);
    const sides = sidesOf(domain, box);
    const axis = sides.indexOf(Math.max(...sides));
    const middle = (box.low[axis] + box.high[axis]) / 2;
    if (!orders || !(box.low[axis] < middle)) return { box, count, orders, parts: [], sources };
    const halves = [true, false].map((isLow) =>
      sources.filter((i) => coordinates[i * dim + axis] < middle === isLow),
    );
    return { box, count, orders, parts: halves.map((half) => inPlace(split(half))) };
  }
  return split(fillWithIndices(new Int32Array(points.length / dim)));
}

const signOf = (side: Side): number => (side === "dirichlet" ? -1 : 1);

/** The fewest cells along an axis that hold one of each kind of image (Greengard 1987, section 2.4.2). */
function leastCells({ low, high }: Axis): number {
  const walls = [low, high].filter(isWall).length;
  return walls === 0 ? 1 : walls === 2 && low !== high ? 4 : 2;
}

/** The copy that doubles a cluster of so many cells along an axis. */
function nextImage(cluster: Cluster, cells: number, { axes }: Domain, axis: number): Image {
  const { low, high } = axes[axis];
  const image = inPlace(cluster);
  if (isPeriodic(axes[axis]) || cells > 1) {
    const sign = cells === 2 ? signOf(low) * signOf(high) : 1;
    return { ...image, shift: image.shift.with(axis, cells), sign };
  }
  const [wall, shift] = isWall(high) ? [high, 2] : [low, 0];
  return {
    cluster,
    mirror: image.mirror.with(axis, -1),
    shift: image.shift.with(axis, shift),
    sign: signOf(wall),
  };
}

export interface Supercell {
  readonly cluster: Cluster;
  /** Its periods, of which there are none beside a lone wall. */
  readonly vectors: readonly Vector[];
  /** The same in the domain's coordinates. */
  readonly periods: readonly Vector[];
}

/** Each doubling is a level of clusters, and beyond this many the cell is lost in the rounding of the whole. */
const MOST_CELLS = 2 ** 40;

/**
 * The cell with its mirror images, and with copies until each period is about as long as the whole is wide. Whatever
 * the cell's shape, the lattice of supercells then has few near images, and its sums converge quickly.
 */
export function supercellOf(domain: Domain, cell: Cluster, targets: Bounds, tolerance: number): Supercell {
  const { axes } = domain;
  const cells = axes.map(() => 1);
  let cluster = cell;
  function double(axis: number): void {
    const parts = [inPlace(cluster), nextImage(cluster, cells[axis], domain, axis)];
    const [box, count] = [joinBounds(parts.map(boxOf)), 2 * cluster.count];
    cluster = { box, count, orders: gridFor(domain, box, count, tolerance), parts };
    cells[axis] *= 2;
  }
  axes.forEach((one, axis) => {
    while (cells[axis] < leastCells(one)) double(axis);
  });

  const repeating = [...axes.keys()].filter((axis) => repeats(axes[axis]));
  const periodOf = (axis: number): number => cells[axis] * norm(axes[axis].edge);
  const widest = Math.max(...sidesOf(domain, joinBounds([cluster.box, targets])), ...repeating.map(periodOf));
  for (;;) {
    const [shortest] = repeating.toSorted((a, b) => periodOf(a) - periodOf(b));
    if (shortest === undefined || periodOf(shortest) * Math.SQRT2 >= widest) break;
    if (cells[shortest] >= MOST_CELLS) {
      const message = `the points span ${widest}, which is over ${MOST_CELLS} periods; expected them nearer to the cell`;
      throw new FarfieldError("TOO_LARGE", message);
    }
    double(shortest);
  }
  return {
    cluster,
    vectors: repeating.map((axis) => scaled(axes[axis].edge, cells[axis])),
    periods: repeating.map((axis) => cells.map((count, k) => (k === axis ? count : 0))),
  };
}

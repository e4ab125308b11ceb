// The images near the targets, as ordinary sources. Those that touch the targets come point by point, and the others
// as their clusters' grids, ever coarser with distance.
import { norm, plusTimes, scaled, type Points } from "@farfield/expansions/internal";
import type { Bounds } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import { boxOf, inPlace, partsOf, type Cluster, type Image } from "./clusters.js";
import type { Domain } from "./domain.js";
import { anterpolate, gridPositions, gridSize, sidesOf } from "./proxies.js";

/** An image that comes as its cluster's grid, or as its own sources. */
export interface Ghost extends Image {
  readonly isGrid: boolean;
}

/** Cuts images into ghosts. One comes as a grid where `isFar` says that its box lets it. */
function cut(images: readonly Image[], isFar: (box: Bounds) => boolean): Ghost[] {
  return images.flatMap((image) => {
    const isGrid = image.cluster.orders !== undefined && isFar(boxOf(image));
    return isGrid || image.cluster.sources ? [{ ...image, isGrid }] : cut(partsOf(image), isFar);
  });
}

/** The ghosts that stand for these images at the targets, whose box is given. */
export function ghostsAround(domain: Domain, images: readonly Image[], targets: Bounds): Ghost[] {
  return cut(images, (box) => {
    const gaps = domain.axes.map(({ dual }, axis) => {
      const gap = Math.max(box.low[axis] - targets.high[axis], targets.low[axis] - box.high[axis]);
      return gap / norm(dual);
    });
    return Math.max(...gaps) > Math.max(...sidesOf(domain, box));
  });
}

/** The fewest ghosts that stand for a cluster from afar. */
export const ghostsOfWhole = (cluster: Cluster): Ghost[] => cut([inPlace(cluster)], () => true);

const sizeOf = ({ cluster, isGrid }: Ghost): number =>
  isGrid ? gridSize(cluster.orders ?? []) : cluster.count;

/** Writes one column of a ghost's rows: its cluster's, times `factor`, plus `offset`. */
function placeColumn(
  from: Float64Array,
  to: Float64Array,
  column: number,
  width: number,
  [factor, offset]: number[],
): void {
  for (let k = column; k < from.length; k += width) to[k] = factor * from[k] + offset;
}

/** The positions or the strengths of ghosts. Each cluster's own are made once, when they are first needed. */
abstract class GhostTable {
  readonly #ofSources: Float64Array;
  readonly #width: number;
  readonly #made = [new Map<Cluster, Float64Array>(), new Map<Cluster, Float64Array>()];

  constructor(ofSources: Float64Array, width: number) {
    this.#ofSources = ofSources;
    this.#width = width;
  }

  protected abstract ofGrid(cluster: Cluster, orders: readonly number[]): Float64Array;
  /** For each column, the factor and the offset that take a cluster's rows to an image's. */
  protected abstract mapTo(image: Image): number[][];

  #ofCluster({ cluster, isGrid }: Ghost): Float64Array {
    const made = this.#made[Number(isGrid)];
    const { orders = [], sources = new Int32Array(0) } = cluster;
    const rows =
      made.get(cluster) ??
      (isGrid ? this.ofGrid(cluster, orders) : gatherRows(this.#ofSources, sources, this.#width));
    made.set(cluster, rows);
    return rows;
  }

  /** The rows of these ghosts, one after another. */
  of(ghosts: readonly Ghost[]): Float64Array {
    const width = this.#width;
    const table = new Float64Array(width * ghosts.reduce((count, ghost) => count + sizeOf(ghost), 0));
    let end = 0;
    for (const ghost of ghosts) {
      const rows = this.#ofCluster(ghost);
      const own = table.subarray(end, (end += rows.length));
      this.mapTo(ghost)
        .slice(0, width)
        .forEach((map, column) => placeColumn(rows, own, column, width, map));
    }
    return table;
  }
}

export class GhostPositions extends GhostTable {
  readonly domain: Domain;

  constructor(domain: Domain, sources: Float64Array) {
    super(sources, domain.axes.length);
    this.domain = domain;
  }

  protected ofGrid({ box }: Cluster, orders: readonly number[]): Float64Array {
    return gridPositions(this.domain, box, orders);
  }

  protected mapTo({ mirror, shift }: Image): number[][] {
    const { axes } = this.domain;
    const offset = axes.reduce((sum, { edge }, axis) => plusTimes(sum, shift[axis], edge), scaled(shift, 0));
    return mirror.map((factor, axis) => [factor, offset[axis]]);
  }
}

/** A charge for each ghost, and a dipole if the sources have them. */
export class GhostStrengths extends GhostTable {
  readonly #positions: GhostPositions;

  constructor(positions: GhostPositions, strengths: Float64Array, width: number) {
    super(strengths, width);
    this.#positions = positions;
  }

  pointsOf(ghosts: readonly Ghost[]): Points {
    return { positions: this.#positions.of(ghosts), values: this.of(ghosts) };
  }

  protected ofGrid(cluster: Cluster, orders: readonly number[]): Float64Array {
    const ghosts = cluster.sources
      ? [{ ...inPlace(cluster), isGrid: false }]
      : cut(cluster.parts, () => true);
    return anterpolate(this.#positions.domain, cluster.box, orders, this.pointsOf(ghosts));
  }

  protected mapTo({ mirror, sign }: Image): number[][] {
    return [1, ...mirror].map((factor) => [sign * factor, 0]);
  }
}

/** A kernel's projection T on the splines of one grid, and the band within which K - T matters (Cramer 1996, 3.4). */
import { seededRandom } from "@farfield/core/internal";
import { norm2 } from "@farfield/linalg/internal";
import { byAxis, place, toCloud, type Pair, type PlacedCloud, type Splines } from "./cloud.js";
import { indexOf, projectKernel, type OffsetTable, type PlaneKernel } from "./coefficients.js";

/** The pairs of points that are tried at each distance. */
const PROBES = 16;
/** About the distance, in cells, between neighbouring points. Errors are small beside the kernel there. */
const NEIGHBOUR_DISTANCE = 3;
const ROUNDING = 4 * Number.EPSILON;

export interface BandRequest {
  /** The relative error to allow beyond the band. */
  readonly tolerance: number;
  /** 0 for a smooth kernel. */
  readonly widest: number;
}

/** to_d = Σ_a u_a v_{a-d+order-1}: the weight that a pair's splines give each offset along an axis. */
function correlate(u: Float64Array, i: number, v: Float64Array, j: number, to: Float64Array): void {
  const order = (to.length + 1) >> 1;
  for (let d = 0; d < to.length; d++) {
    const shift = j * order + order - 1 - d;
    let sum = 0;
    for (let a = Math.max(0, d - order + 1), end = Math.min(order, d + 1); a < end; a++) {
      sum += u[i * order + a] * v[shift + a];
    }
    to[d] = sum;
  }
}

export class Projection implements Splines {
  readonly spacing: Pair;
  readonly orders: Pair;
  /** B, in cells. Further apart than this, T is as good as K. */
  readonly band: number = 0;
  readonly kernel: PlaneKernel;
  #core: OffsetTable;
  readonly #offsetWeights: Pair<Float64Array>;

  constructor(kernel: PlaneKernel, { spacing, orders }: Splines, { tolerance, widest }: BandRequest) {
    this.kernel = kernel;
    this.spacing = spacing;
    this.orders = orders;
    this.#offsetWeights = byAxis((axis) => new Float64Array(2 * orders[axis] - 1));
    this.#core = this.#coreFor(widest);
    if (widest === 0) return;
    this.band = this.#findBand(tolerance, widest);
    this.#core = this.#coreFor(this.band);
  }

  /** The t_n. Those that only pairs within the band use are set to 0, since they are huge, and would have to cancel. */
  coefficients(reach: Pair): OffsetTable {
    const { band, orders } = this;
    const table = projectKernel(this.kernel, this, reach);
    const [spreadX, spreadY] = byAxis((axis) => (orders[axis] === 1 ? 0 : orders[axis]));
    const [width, height] = byAxis((axis) => Math.min(reach[axis], band));
    for (let j = -height; j <= height; j++) {
      for (let i = -width; i <= width; i++) {
        if (Math.hypot(Math.abs(i) + spreadX, Math.abs(j) + spreadY) < band)
          table.values[indexOf(table, i, j)] = 0;
      }
    }
    return table;
  }

  /** T between target i and source j, which are within the band. O(order²). */
  at(targets: PlacedCloud, i: number, sources: PlacedCloud, j: number): number {
    const alongX = this.#offsetWeights[0];
    const alongY = this.#offsetWeights[1];
    correlate(targets.weights[0], i, sources.weights[0], j, alongX);
    correlate(targets.weights[1], i, sources.weights[1], j, alongY);
    const { values, reach } = this.#core;
    const firstX = targets.cells[0][i] - sources.cells[0][j] - (this.orders[0] - 1);
    const firstY = targets.cells[1][i] - sources.cells[1][j] - (this.orders[1] - 1);
    let sum = 0;
    for (let b = 0, row = indexOf(this.#core, firstX, firstY) | 0; b < alongY.length; b++) {
      let ofRow = 0;
      for (let a = 0; a < alongX.length; a++) ofRow += alongX[a] * values[row + a];
      sum += alongY[b] * ofRow;
      row += 2 * reach[0] + 1;
    }
    return sum;
  }

  #coreFor(band: number): OffsetTable {
    return this.coefficients(byAxis((axis) => (this.orders[axis] === 1 ? 0 : band + this.orders[axis] + 1)));
  }

  /** The norms of K and of K - T, over seeded pairs that are up to one cell further apart than `distance`. */
  #probe(distance: number): { size: number; error: number } {
    const random = seededRandom(distance);
    const [hx, hy] = this.spacing;
    const isPlane = this.orders[1] > 1;
    const from = new Float64Array(2 * PROBES);
    const to = new Float64Array(2 * PROBES);
    for (let p = 0; p < PROBES; p++) {
      const length = distance + (p % 4) / 4;
      const angle = isPlane ? (2 * Math.PI * p) / PROBES + (p % 2) * random() : Math.PI * (p >> 3);
      const [x, y] = [random(), isPlane ? random() : 0];
      from.set([hx * x, hy * y], 2 * p);
      to.set([hx * (x + length * Math.cos(angle)), isPlane ? hy * (y + length * Math.sin(angle)) : 0], 2 * p);
    }
    const [targets, sources] = [to, from].map((points) => place(toCloud(points, 2), this));
    const exact = new Float64Array(PROBES).map((_, p) =>
      this.kernel(to[2 * p] - from[2 * p], to[2 * p + 1] - from[2 * p + 1]),
    );
    return {
      size: norm2(exact),
      error: norm2(exact.map((value, p) => value - this.at(targets, p, sources, p))),
    };
  }

  /** The least distance at which two probes in a row pass. */
  #findBand(tolerance: number, widest: number): number {
    const { size: nearSize } = this.#probe(NEIGHBOUR_DISTANCE);
    for (let distance = NEIGHBOUR_DISTANCE, passes = 0; distance <= widest; distance++) {
      const { size, error } = this.#probe(distance);
      passes = error <= Math.max(tolerance * Math.max(size, nearSize), ROUNDING * size) ? passes + 1 : 0;
      if (passes === 2) return distance - 1;
    }
    return widest;
  }
}

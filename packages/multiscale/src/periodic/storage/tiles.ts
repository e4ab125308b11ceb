/** Sparse parts of periodic grids. A grid is cut into cubic tiles, which are stored or left out whole. */

export interface Grid {
  readonly dim: number;
  /** The points along each axis: a power of 2. */
  readonly side: number;
}

/** Tiles that follow each other along an axis. */
export interface Run {
  readonly firstKey: number;
  count: number;
}

/** The side of a tile, by dimension. Smaller tiles would fit a mask more closely, and cost more to look up. */
const TILE_SIDES = [32, 16, 8];

/** A tile's key is its index among all tiles of the grid. There and within a tile, the last axis varies fastest. */
export class TileSet implements Grid {
  readonly dim: number;
  readonly side: number;
  readonly tileSide: number;
  /** The points in a tile. */
  readonly volume: number;
  /** The tiles along an axis of the whole grid. */
  readonly across: number;
  /** Ascending. A tile's place here is its slot. */
  readonly keys: Float64Array;
  readonly #slots = new Map<number, number>();
  readonly #lines: Run[][][] = [];

  constructor({ dim, side }: Grid, keys: Iterable<number> = []) {
    this.dim = dim;
    this.side = side;
    this.tileSide = Math.min(side, TILE_SIDES[dim - 1]);
    this.volume = this.tileSide ** dim;
    this.across = side / this.tileSide;
    this.keys = Float64Array.from(new Set(keys)).sort();
    this.keys.forEach((key, slot) => this.#slots.set(key, slot));
  }

  static full(grid: Grid): TileSet {
    const { across, dim } = new TileSet(grid);
    return new TileSet(grid, new Array<number>(across ** dim).keys());
  }

  /** The points in all the tiles. */
  get length(): number {
    return this.keys.length * this.volume;
  }

  /** Where a tile's values start, or -1 if it is left out. */
  startOf(key: number): number {
    const slot = this.#slots.get(key);
    return slot === undefined ? -1 : slot * this.volume;
  }

  keyStride(axis: number): number {
    return this.across ** (this.dim - 1 - axis);
  }

  pointStride(axis: number): number {
    return this.tileSide ** (this.dim - 1 - axis);
  }

  /** The number of tiles that precede this one along an axis. */
  positionOf(key: number, axis: number): number {
    return Math.floor(key / this.keyStride(axis)) % this.across;
  }

  /** The key that lies some tiles further along an axis, around the period. */
  shifted(key: number, axis: number, tiles: number): number {
    const position = this.positionOf(key, axis);
    return key + (((position + tiles) & (this.across - 1)) - position) * this.keyStride(axis);
  }

  /** The key of the tile that holds a place, whose coordinates are fractions of the period from 0 to under 1. */
  keyAt(fractions: Float64Array): number {
    return fractions.reduce((key, fraction) => key * this.across + Math.floor(fraction * this.across), 0);
  }

  /** The key of the tile that covers this one on the grid of half the side. */
  parentOf(key: number): number {
    const across = Math.max(1, this.across / 2);
    let parent = 0;
    for (let axis = 0; axis < this.dim; axis++) parent = parent * across + (this.positionOf(key, axis) >> 1);
    return parent;
  }

  union(...others: readonly TileSet[]): TileSet {
    const keys = [this, ...others].flatMap((set) => [...set.keys]);
    return new TileSet(this, keys);
  }

  /** With every point within `reach` points along one axis. */
  widened(axis: number, reach: number): TileSet {
    const halo = Math.min(Math.ceil(reach / this.tileSide), this.across >> 1);
    const keys: number[] = [];
    for (const { firstKey, count } of this.lines(axis).flat()) {
      for (let step = -halo; step < count + halo; step++) keys.push(this.shifted(firstKey, axis, step));
    }
    return new TileSet(this, keys);
  }

  /** Widened along each axis alone: what a sum of one-dimensional filters reads. */
  cross(reach: number): TileSet {
    return this.union(...axesOf(this).map((axis) => this.widened(axis, reach)));
  }

  /** Widened along the axes in turn: what a product of one-dimensional filters reads. */
  box(reach: number): TileSet {
    return axesOf(this).reduce<TileSet>((set, axis) => set.widened(axis, reach), this);
  }

  parents(): TileSet {
    const keys = this.keys.map((key) => this.parentOf(key));
    return new TileSet({ dim: this.dim, side: this.side / 2 }, keys);
  }

  children(): TileSet {
    const finer = new TileSet({ dim: this.dim, side: 2 * this.side });
    const axes = axesOf(this);
    let keys = Array.from(this.keys, (key) =>
      axes.reduce((child, axis) => child * finer.across + 2 * this.positionOf(key, axis), 0),
    );
    for (const axis of axes) keys = keys.flatMap((key) => [key, finer.shifted(key, axis, 1)]);
    return new TileSet(finer, keys);
  }

  /** The runs along an axis, grouped by the line of tiles that they lie on. */
  lines(axis: number): readonly (readonly Run[])[] {
    return (this.#lines[axis] ??= this.#findLines(axis));
  }

  #findLines(axis: number): Run[][] {
    const stride = this.keyStride(axis);
    const lines = new Map<number, Run[]>();
    for (const key of this.keys) {
      const origin = key - this.positionOf(key, axis) * stride;
      const runs = lines.get(origin) ?? [];
      const last = runs.at(-1);
      if (last !== undefined && last.firstKey + last.count * stride === key) last.count++;
      else runs.push({ firstKey: key, count: 1 });
      lines.set(origin, runs);
    }
    return [...lines.values()];
  }
}

export function axesOf({ dim }: Pick<Grid, "dim">): number[] {
  return [0, 1, 2].slice(0, dim);
}

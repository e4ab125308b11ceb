import { memoize } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import type { Banded } from "./banded.js";
import type { Field } from "../storage/fields.js";
import type { Run, TileSet } from "../storage/tiles.js";

/** The even rows along an axis, and the odd ones. A row is a tile's cross-section. */
type Planes = readonly Float64Array[];

export interface FilterOptions {
  readonly scale?: number;
  /** Add to the values that are there, in place of overwriting them. */
  readonly accumulate?: boolean;
}

/** The offsets of a tile's points in the order of its two planes, for the axis with this stride. */
const planeOffsets = memoize(32, (volume: number, tileSide: number, stride: number) => {
  const planes: number[][] = [[], []];
  for (let row = 0; row < tileSide; row++) {
    for (let outer = 0; outer < volume; outer += tileSide * stride) {
      for (let inner = 0; inner < stride; inner++) planes[row % 2].push(outer + row * stride + inner);
    }
  }
  return planes.map((offsets) => Int32Array.from(offsets));
});

function gather(
  values: Float64Array,
  start: number,
  offsets: Int32Array,
  to: Float64Array,
  at: number,
): void {
  if (start < 0) to.fill(0, at, at + offsets.length);
  else for (let p = 0; p < offsets.length; p++) to[at + p] = values[start + offsets[p]];
}

function scatter(
  values: Float64Array,
  start: number,
  offsets: Int32Array,
  from: Float64Array,
  at: number,
): void {
  for (let p = 0; p < offsets.length; p++) values[start + offsets[p]] = from[at + p];
}

/**
 * Applies a banded matrix along one axis of sparse fields, where a missing tile counts as zeros. Each line of tiles is
 * copied out with its halos, so that one vector loop serves every axis and dimension, and a field can be its own result.
 */
export class LineFilter {
  readonly reach: number;
  /** The four convolutions from a plane to a plane. */
  readonly #blocks: { to: number; from: number; rows: Int32Array; weights: Float64Array }[] = [];
  #workspace = new Float64Array(0);

  constructor({ reach, at }: Banded) {
    this.reach = reach;
    const diagonals = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
    for (const to of [0, 1]) {
      for (const from of [0, 1]) {
        const own = diagonals.filter((m) => ((to + m) & 1) === from && at(to, m) !== 0);
        const rows = Int32Array.from(own, (m) => (to + m) >> 1);
        this.#blocks.push({ to, from, rows, weights: Float64Array.from(own, (m) => at(to, m)) });
      }
    }
  }

  apply(from: Field, to: Field, axis: number, { scale = 1, accumulate = false }: FilterOptions = {}): void {
    const { tiles } = to;
    const { volume, tileSide } = tiles;
    const halo = Math.ceil(this.reach / tileSide);
    const offsets = planeOffsets(volume, tileSide, tiles.pointStride(axis));
    const blocks = this.#blocks.map((block) => ({ ...block, weights: block.weights.map((w) => scale * w) }));

    for (const runs of tiles.lines(axis)) {
      const line = { tiles, axis, runs, halo, offsets };
      const length = (runs.reduce((count, run) => count + run.count + 2 * halo, 0) * volume) / 2;
      const [input, output] = this.#planes(length);
      moveLine(gather, line, from, input, halo);
      if (accumulate) moveLine(gather, line, to, output, 0);
      for (const { to: row, from: column, rows, weights } of blocks) {
        loops().sumShifts({
          from: input[column],
          to: output[row],
          lines: 1,
          shifts: rows.map((m) => ((m * volume) / tileSide + length) % length),
          weights,
          accumulate: accumulate || column === 1,
        });
      }
      moveLine(scatter, line, to, output, 0);
    }
  }

  #planes(length: number): Planes[] {
    if (this.#workspace.length < 4 * length) this.#workspace = new Float64Array(4 * length);
    const plane = (k: number): Float64Array => this.#workspace.subarray(k * length, (k + 1) * length);
    return [0, 2].map((first) => [plane(first), plane(first + 1)]);
  }
}

/** How a line of tiles lies in the planes: run after run, each between two halos. */
interface Line {
  readonly tiles: TileSet;
  readonly axis: number;
  readonly runs: readonly Run[];
  readonly halo: number;
  readonly offsets: readonly Int32Array[];
}

/** Moves the runs between a field and the planes, with `margin` tiles of each halo. */
function moveLine(move: typeof gather, line: Line, field: Field, planes: Planes, margin: number): void {
  const { tiles, axis, runs, halo, offsets } = line;
  let first = halo;
  for (const { firstKey, count } of runs) {
    for (let step = -margin; step < count + margin; step++) {
      const start = field.tiles.startOf(tiles.shifted(firstKey, axis, step));
      const at = ((first + step) * tiles.volume) / 2;
      move(field.values, start, offsets[0], planes[0], at);
      move(field.values, start, offsets[1], planes[1], at);
    }
    first += count + 2 * halo;
  }
}

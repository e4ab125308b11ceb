/**
 * The exact sparse factorization, from the matrix alone. Given `--peer sparse:NAME=COMMAND`, it runs
 *
 *     COMMAND sparse DIM SIDE
 *
 * On one thread, the peer orders and factors the five- or seven-point Laplacian with SIDE unknowns along each of DIM
 * axes, without coordinates. It replies as in harness/peer.ts. Its `measures` may hold the `entries` of L and the `flops`.
 */
import { chosenCases, type Benchmark, type Figure } from "../harness/benchmark.js";
import { askPeer, type Measurement } from "../harness/peer.js";
import { probe } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";

interface Grid {
  readonly dim: number;
  readonly side: number;
}

/** `--only` names them by their sides. */
const grids: Readonly<Record<string, Grid>> = {
  63: { dim: 3, side: 63 },
  95: { dim: 3, side: 95 },
  1023: { dim: 2, side: 1023 },
};

function nameOf({ dim, side }: Grid): string {
  return `${side}${dim === 2 ? "²" : "³"}`;
}

function rowOf({ seconds, peakBytes, settings, measures = {} }: Measurement): Record<string, Cell> {
  const cells = {
    seconds,
    entries: measures.entries,
    GFLOP: measures.flops / 1e9,
    "peak MB": (peakBytes ?? NaN) / 1e6,
    "backward error": measures.backwardError,
  };
  const known = Object.entries(cells).filter(([, value]) => Number.isFinite(value));
  return { ...Object.fromEntries(known), settings: settings ?? null };
}

function compare(grid: Grid, ours: Measurement, theirs: Measurement, peer: string): Figure[] {
  const isCube = grid.dim === 3;
  const entries = (ours.measures?.entries ?? NaN) / (theirs.measures?.entries ?? NaN);
  const memory = (ours.peakBytes ?? NaN) / (theirs.peakBytes ?? NaN);
  return [
    { name: "speed", value: theirs.seconds / ours.seconds, atLeast: isCube ? 1.3 : 1 },
    { name: "entries", value: entries, atMost: 1.15 },
    { name: "peak memory", value: memory, atMost: isCube ? 1 : undefined },
  ]
    .filter(({ value }) => Number.isFinite(value))
    .map((figure) => ({ ...figure, name: `${nameOf(grid)}: ${figure.name} over ${peer}'s` }));
}

export const sparse: Benchmark = {
  name: "sparse",
  summary: "ordering and Cholesky factorization of the 63³, 95³ and 1023² grids on one thread, in up to 7 GB",
  onRequest: true,
  peerTopic: "sparse",
  async run({ count, repeats, peers, only }) {
    const rows = [];
    const figures = [];
    for (const { dim, side } of chosenCases(grids, { only })) {
      const grid = { dim, side: Math.round(side * (count / 1e6) ** (1 / dim)) };
      const [ours, ...others] = await alternate<Measurement>(
        [
          () => probe("firstFactorization", grid),
          ...peers.map((peer) => () => askPeer(peer, ["sparse", dim, grid.side])),
        ],
        repeats,
      );
      rows.push({ grid: nameOf(grid), program: "Farfield", ...rowOf(ours) });
      for (const [i, { name }] of peers.entries()) {
        rows.push({ grid: nameOf(grid), program: name, ...rowOf(others[i]) });
        figures.push(...compare(grid, ours, others[i], name));
      }
    }
    return { tables: [{ title: "Seconds, entries of L and memory", rows }], figures };
  },
};

/**
 * The mean time of one Bessel function of real order. Given `--peer bessel:NAME=COMMAND`, it runs
 *
 *     COMMAND FILE COUNT
 *
 * FILE holds groups of COUNT pairs (order, x), as bare little-endian doubles. On one thread, the peer evaluates J, Y and
 * H1 on each group. It replies as in harness/peer.ts, with the seconds for each in `measures`, under "J 0", "Y 0", "H1 0", "J 1"…
 */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { seededRandom } from "@farfield/core/internal";
import { besselJ, besselY, hankel1 } from "@farfield/special";
import type { Benchmark, Figure } from "../harness/benchmark.js";
import { askPeer, type Measurement } from "../harness/peer.js";
import { alternate, timed } from "../harness/statistics.js";

const functions: Readonly<Record<string, (order: number, x: number) => number>> = {
  J: besselJ,
  Y: besselY,
  H1: (order, x) => hankel1(order, x).im,
};

/** Each draws an order from a number in [0, 1). The first is Matviyenko's range. */
const orderRanges: Readonly<Record<string, (x: number, u: number) => number>> = {
  "0 to x + 16 ∛x": (x, u) => u * (x + 16 * Math.cbrt(x)),
  "within 8 ∛x of x": (x, u) => Math.abs(x + (16 * u - 8) * Math.cbrt(x)),
  "0 to 10": (_, u) => 10 * u,
};
const sizes = [10, 100, 1000, 10_000, 100_000];

/** A group of pairs for each range of orders and each size. Arguments lie within 5% of the size. */
function drawGroups(count: number): Float64Array[] {
  const random = seededRandom(1);
  return Object.values(orderRanges).flatMap((draw) =>
    sizes.map((size) => {
      const xs = Array.from({ length: count }, () => size * (0.95 + 0.1 * random()));
      return Float64Array.from(xs.flatMap((x) => [draw(x, random()), x]));
    }),
  );
}

function sumOver(f: (order: number, x: number) => number, pairs: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < pairs.length; i += 2) sum += f(pairs[i], pairs[i + 1]);
  return sum;
}

function timeGroups(groups: readonly Float64Array[]): Measurement {
  const measures: Record<string, number> = {};
  for (const [name, f] of Object.entries(functions)) {
    groups.forEach((pairs, group) => (measures[`${name} ${group}`] = timed(() => sumOver(f, pairs)).seconds));
  }
  return { seconds: Object.values(measures).reduce((a, b) => a + b), measures };
}

/** For each function and range of orders, the nanoseconds of one value at each size. */
function seriesOf(
  { measures = {} }: Measurement,
  count: number,
): { name: string; orders: string; times: number[] }[] {
  return Object.keys(functions).flatMap((name) =>
    Object.keys(orderRanges).map((orders, range) => {
      const times = sizes.map((_, i) => (1e9 * measures[`${name} ${range * sizes.length + i}`]) / count);
      return { name, orders, times };
    }),
  );
}

export const bessel: Benchmark = {
  name: "bessel",
  summary: "the mean time of J, Y and H of real order, for arguments from 10 to 1e5",
  peerTopic: "bessel",
  async run({ count: points, repeats, peers, scratch }) {
    const count = Math.ceil(points / 100);
    const groups = drawGroups(count);
    const file = join(scratch, "pairs");
    await writeFile(file, groups);
    // The first pass is for the compiler.
    timeGroups(groups);
    const runs = await alternate<Measurement>(
      [() => timeGroups(groups), ...peers.map((peer) => () => askPeer(peer, [file, count]))],
      repeats,
    );
    const programs = ["Farfield", ...peers.map(({ name }) => name)];
    const [ours, ...others] = runs.map((run) => seriesOf(run, count));
    const rows = ours.flatMap(({ name, orders }, row) =>
      [ours, ...others].map((series, p) => ({
        function: name,
        orders,
        program: programs[p],
        ...Object.fromEntries(sizes.map((size, i) => [`x = ${size}`, series[row].times[i]])),
      })),
    );
    const spreads = ours.map(({ times }) => Math.max(...times) / Math.min(...times));
    const figures: Figure[] = others.map((theirs, p) => ({
      name: `time over ${peers[p].name}'s, in the worst cell`,
      value: Math.max(
        ...ours.flatMap(({ times }, row) => times.map((time, i) => time / theirs[row].times[i])),
      ),
      atMost: 2,
    }));
    figures.unshift({
      name: "slowest argument over quickest, in the worst row",
      value: Math.max(...spreads),
      atMost: 5,
    });
    return { tables: [{ title: "Nanoseconds for one value", rows }], figures };
  },
};

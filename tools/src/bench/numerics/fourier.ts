/**
 * Uniform and nonuniform Fourier transforms. Given `--peer fourier:NAME=COMMAND`, it runs
 *
 *     COMMAND CALLS LENGTH…
 *
 * On one thread, the peer transforms a complex table of that shape once, and then CALLS times more. It replies as in
 * harness/peer.ts, with the mean seconds of those calls.
 */
import { seededRandom } from "@farfield/core/internal";
import { fft, nufft1, nufft2, nufft3 } from "@farfield/linalg";
import type { Benchmark } from "../harness/benchmark.js";
import { askPeer, type Measurement } from "../harness/peer.js";
import { alternate, timed } from "../harness/statistics.js";
import type { Table } from "../harness/table.js";

const shapes = [[1024], [65_536], [65_537], [1_000_000], [1024, 1024], [32, 32, 32], [128, 128, 128]];

const random = seededRandom(1);
const uniform = (count: number, radius = 1): Float64Array =>
  new Float64Array(count).map(() => radius * (2 * random() - 1));
const countOf = (shape: readonly number[]): number => shape.reduce((a, b) => a * b);

function timeFft(values: Float64Array, shape: readonly number[], calls: number): Measurement {
  fft(values, { shape });
  const { seconds } = timed(() => {
    for (let call = 0; call < calls; call++) fft(values, { shape });
  });
  return { seconds: seconds / calls };
}

async function nonuniformTable(count: number, repeats: number): Promise<Table> {
  const side = Math.round(Math.sqrt(count));
  const [line, plane] = [uniform(count, Math.PI), uniform(2 * count, Math.PI)];
  const frequencies = uniform(count, count / 2);
  const strengths = uniform(2 * count);
  const coefficients = uniform(2 * side * side);
  const transforms: Record<string, (eps: number) => Float64Array> = {
    "type 1, 1D": (eps) => nufft1({ points: line, strengths, modes: count, eps }),
    "type 2, 1D": (eps) => nufft2({ points: line, coefficients, eps }),
    "type 3, 1D": (eps) => nufft3({ points: line, strengths, frequencies, eps }),
    "type 1, 2D": (eps) => nufft1({ points: plane, strengths, modes: [side, side], eps }),
    "type 2, 2D": (eps) => nufft2({ points: plane, coefficients, modes: [side, side], eps }),
  };
  const rows = [];
  for (const [transform, run] of Object.entries(transforms)) {
    const contenders = [1e-6, 1e-12].map((eps) => () => ({ seconds: timed(() => run(eps)).seconds }));
    const [coarse, fine] = await alternate(contenders, repeats);
    rows.push({ transform, "eps 1e-6": coarse.seconds, "eps 1e-12": fine.seconds });
  }
  return { title: `Seconds for ${count} points and as many modes`, rows };
}

export const fourier: Benchmark = {
  name: "fourier",
  summary: "FFTs in one to three dimensions, and the nonuniform transforms",
  peerTopic: "fourier",
  async run({ count, repeats, peers }) {
    const programs = ["Farfield", ...peers.map(({ name }) => name)];
    const rows = [];
    for (const shape of shapes.filter((each) => countOf(each) <= 4 * count)) {
      const values = uniform(2 * countOf(shape));
      const calls = Math.ceil((8 * count) / countOf(shape));
      const runs = await alternate<Measurement>(
        [() => timeFft(values, shape, calls), ...peers.map((peer) => () => askPeer(peer, [calls, ...shape]))],
        repeats,
      );
      const times = runs.map(({ seconds }, p) => [programs[p], (1e9 * seconds) / countOf(shape)] as const);
      rows.push({ shape: shape.join(" × "), ...Object.fromEntries(times) });
    }
    const table = { title: "Nanoseconds for each complex entry", rows };
    return { tables: [table, await nonuniformTable(count, repeats)], figures: [] };
  },
};

/**
 * The dense matrix product, and the decompositions on it. Given `--peer product:NAME=COMMAND`, it runs
 *
 *     COMMAND product KIND M N K CALLS
 *
 * On one thread, the peer does C -= A Bᴴ for random matrices stored by columns, where C is M × N and A is M × K. KIND is
 * "real", "complex", or "lower" for the lower triangle of a real C -= A Aᵀ. It times three rounds of CALLS products,
 * and replies as in harness/peer.ts, with the `seconds` for one product in the best round.
 */
import { chosenCases, type Benchmark, type BenchOptions, type Figure } from "../harness/benchmark.js";
import { askPeer } from "../harness/peer.js";
import { probe } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { ProductRequest } from "./dense-probes.js";

type Shape = Omit<ProductRequest, "calls">;

/** By the names that `--only` takes. The last four are what a sparse factorization and its solves ask for. */
const shapes: Readonly<Record<string, Shape>> = {
  large: { kind: "real", m: 2000, n: 2000, k: 2000 },
  complex: { kind: "complex", m: 1000, n: 1000, k: 1000 },
  deep: { kind: "lower", m: 4000, n: 4000, k: 256 },
  shallow: { kind: "lower", m: 4000, n: 4000, k: 32 },
  small: { kind: "lower", m: 200, n: 200, k: 48 },
  vector: { kind: "real", m: 2000, n: 1, k: 2000 },
};

/** A side of a matrix, which a small `--count` shortens. */
function scaled(side: number, { count }: BenchOptions): number {
  return Math.ceil(side * Math.cbrt(count / 1e6));
}

function flopsOf({ kind, m, n, k }: Shape): number {
  return { real: 2, complex: 8, lower: 1 }[kind] * m * n * k;
}

/** Our GFLOP/s, and then the peers'. */
async function race(shape: Shape, { count, repeats, peers }: BenchOptions): Promise<number[]> {
  const request = { ...shape, calls: Math.min(Math.ceil((1000 * count) / flopsOf(shape)), count / 1000) | 0 };
  const contenders = [(): Promise<{ seconds: number }> => probe("productTime", request)];
  const { kind, m, n, k, calls } = request;
  for (const peer of peers) contenders.push(() => askPeer(peer, ["product", kind, m, n, k, calls]));
  return (await alternate(contenders, repeats)).map(({ seconds }) => flopsOf(shape) / seconds / 1e9);
}

export const product: Benchmark = {
  name: "product",
  summary: "the dense matrix product on one thread, beside a BLAS",
  peerTopic: "product",
  async run(options) {
    const rows = [];
    const figures: Figure[] = [];
    for (const shape of chosenCases(shapes, options)) {
      const { kind } = shape;
      const [m, n, k] = [shape.m, shape.n, shape.k].map((side) => scaled(side, options));
      const [ours, ...theirs] = await race({ kind, m, n, k }, options);
      const rates = options.peers.map(({ name }, i) => [name, theirs[i] || null] as const);
      rows.push({ kind, m, n, k, Farfield: ours, ...Object.fromEntries(rates) });
      for (const [name, rate] of shape === shapes.large ? rates : []) {
        if (rate !== null)
          figures.push({ name: `The large product's rate over ${name}'s`, value: ours / rate, atLeast: 1 });
      }
    }
    return { tables: [{ title: "GFLOP/s", rows }], figures };
  },
};

/** Flops over n³, for real matrices. */
const costs = {
  triangular: 1,
  cholesky: 1 / 3,
  ldl: 1 / 3,
  lu: 2 / 3,
  qr: 4 / 3,
  pivotedQr: 4 / 3,
  singularValues: 8 / 3,
};

export const decompositions: Benchmark = {
  name: "dense",
  summary: "the dense decompositions on one thread",
  async run(options) {
    const rows = [];
    for (const complex of [false, true]) {
      const order = scaled(complex ? 1000 : 1500, options);
      const seconds = await probe("decompositionTimes", { order, complex });
      const rates = Object.entries(costs).map(
        ([name, cost]) => [name, ((complex ? 4 : 1) * cost * order ** 3) / seconds[name] / 1e9] as const,
      );
      rows.push({ matrix: complex ? "complex" : "real", order, ...Object.fromEntries(rates) });
    }
    return { tables: [{ title: "GFLOP/s, by the usual counts of flops", rows }], figures: [] };
  },
};

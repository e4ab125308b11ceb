/**
 * The compressed factorization of the Laplacian on a grid, on one thread. Grids have their stated sides at the
 * default count, and scale with it. `hif-3d` takes the exact peers of sparse.ts. Given `--peer hif:NAME=COMMAND`,
 * `hif-peer` runs
 *
 *     COMMAND DIM SIDE EPS
 *
 * which factors the same Laplacian to the tolerance EPS, and replies as in harness/peer.ts.
 */
import type { Benchmark, BenchOptions, Figure } from "../harness/benchmark.js";
import { askPeer, type Measurement } from "../harness/peer.js";
import { probe, type Probed } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";
import type { HifRequest } from "./hif-probes.js";

type Ours = Probed<"hif">;

/** The tolerance that reaches 1e-12 soonest on a large 3D grid. */
const BEST_EPS = 0.01;

function grid(dim: 2 | 3, side: number, eps: number, { count }: BenchOptions): HifRequest {
  return { dim, side: Math.max(1, Math.round((side + 1) * (count / 1e6) ** (1 / dim)) - 1), eps };
}

function nameOf({ dim, side, eps }: HifRequest): string {
  return `${side}${dim === 2 ? "²" : "³"} at ${eps.toExponential()}`;
}

function cellsOf(run: Ours): Record<string, Cell> {
  return {
    "factor s": run.seconds,
    "iterate s": run.iterationSeconds,
    iterations: run.iterations,
    "backward error": run.backwardError,
    "top skeleton": run.topSkeleton,
    "factor MB": run.factorBytes / 1e6,
    "peak MB": run.peakBytes / 1e6,
  };
}

async function runAll(requests: readonly HifRequest[], repeats: number): Promise<Ours[]> {
  return alternate(
    requests.map((request) => () => probe("hif", request)),
    repeats,
  );
}

/** Ours and each peer in turn. */
async function race(
  request: HifRequest,
  peerArguments: readonly (string | number)[],
  { peers, repeats }: BenchOptions,
): Promise<{ ours: Ours; theirs: Measurement[]; rows: Record<string, Cell>[] }> {
  const contenders = peers.map((peer) => () => askPeer(peer, peerArguments));
  const [first, ...theirs] = await alternate<Measurement>(
    [() => probe("hif", request), ...contenders],
    repeats,
  );
  const ours = first as Ours;
  const rows = theirs.map(({ seconds, peakBytes, settings = null }, k) => ({
    grid: nameOf(request),
    program: peers[k].name,
    "factor s": seconds,
    "peak MB": peakBytes === undefined ? null : peakBytes / 1e6,
    settings,
  }));
  return { ours, theirs, rows: [{ grid: nameOf(request), program: "Farfield", ...cellsOf(ours) }, ...rows] };
}

const growth: Benchmark = {
  name: "hif-2d",
  summary: "time and memory per unknown from 511² to 2047², at 1e-9",
  async run(options) {
    const requests = [511, 1023, 2047].map((side) => grid(2, side, 1e-9, options));
    const runs = await runAll(requests, options.repeats);
    const growthOf = (name: string, key: "seconds" | "peakBytes" | "factorBytes"): Figure => ({
      name: `growth of ${name} per unknown`,
      value: (runs[2][key] / runs[0][key]) * (requests[0].side / requests[2].side) ** 2,
      atMost: 1.3,
    });
    const rows = runs.map((run, k) => ({ grid: nameOf(requests[k]), ...cellsOf(run) }));
    return {
      tables: [{ title: "Growth in 2D", rows }],
      figures: [
        growthOf("time", "seconds"),
        growthOf("peak memory", "peakBytes"),
        growthOf("the factor", "factorBytes"),
      ],
    };
  },
};

const againstCompressed: Benchmark = {
  name: "hif-peer",
  summary: "factoring 255² at 1e-9 and 31³ at 1e-6, beside another HIF-DE",
  peerTopic: "hif",
  async run(options) {
    const rows = [];
    const figures: Figure[] = [];
    for (const request of [grid(2, 255, 1e-9, options), grid(3, 31, 1e-6, options)]) {
      const { ours, theirs, ...table } = await race(
        request,
        [request.dim, request.side, request.eps],
        options,
      );
      rows.push(...table.rows);
      theirs.forEach(({ seconds }, k) => {
        const name = `speed over ${options.peers[k].name}, ${nameOf(request)}`;
        figures.push({ name, value: seconds / ours.seconds, atLeast: 10 });
      });
    }
    return { tables: [{ title: "Each in a new process", rows }], figures };
  },
};

const againstExact: Benchmark = {
  name: "hif-3d",
  summary: "factoring 95³ and iterating to 1e-12, beside an exact solver",
  peerTopic: "sparse",
  async run(options) {
    const request = grid(3, 95, BEST_EPS, options);
    const { ours, theirs, rows } = await race(request, ["sparse", request.dim, request.side], options);
    const figures = theirs.flatMap(({ seconds, peakBytes = NaN }, k) => [
      {
        name: `time over ${options.peers[k].name}'s`,
        value: (ours.seconds + ours.iterationSeconds) / seconds,
        atMost: 0.5,
      },
      { name: `peak memory over ${options.peers[k].name}'s`, value: ours.peakBytes / peakBytes, atMost: 0.5 },
    ]);
    return { tables: [{ title: "A preconditioner in 3D", rows }], figures };
  },
};

const largest: Benchmark = {
  name: "hif-127",
  summary: "solving 127³ to 1e-12, with the paper's faces and edges at 1e-3",
  async run(options) {
    const request = { ...grid(3, 127, 1e-3, options), edges: true, estimate: true };
    const [run] = await runAll([request], options.repeats);
    const rows = [{ grid: nameOf(request), ...cellsOf(run), "apply error": run.applyError ?? null }];
    return {
      tables: [{ title: "Two million unknowns", rows }],
      figures: [{ name: "peak memory in GB", value: run.peakBytes / 1e9, atMost: 12 }],
    };
  },
};

const bare: Benchmark = {
  name: "hif-bare",
  summary: "a randomly permuted 63³ with no coordinates, beside the geometric version",
  async run(options) {
    const request = grid(3, 63, 1e-3, options);
    const runs = await runAll([request, { ...request, bare: true }], options.repeats);
    const [geometric, permuted] = runs;
    const rows = runs.map((run, k) => ({ coordinates: k === 0 ? "given" : "none", ...cellsOf(run) }));
    return {
      tables: [{ title: nameOf(request), rows }],
      figures: [
        { name: "ratio of iterations", value: permuted.iterations / geometric.iterations, atMost: 2 },
        {
          name: "ratio of the factors' bytes",
          value: permuted.factorBytes / geometric.factorBytes,
          atMost: 1.5,
        },
        { name: "ratio of peak memory", value: permuted.peakBytes / geometric.peakBytes, atMost: 1.5 },
      ],
    };
  },
};

const decomposition: Benchmark = {
  name: "id",
  summary: "the interpolative decomposition's rate, beside the matrix product's",
  async run({ count, repeats }) {
    const n = Math.ceil(Math.sqrt(count));
    const m = 4 * n;
    const rows = [];
    for (const eps of [1e-6, 1e-10]) {
      const { rank: k, seconds, productSeconds } = await probe("id", { rows: m, columns: n, eps, repeats });
      const flops = 4 * m * n * k - 2 * k * k * (m + n) + (4 * k ** 3) / 3;
      const rates = { "GFLOP/s": flops / seconds / 1e9, "product's": (2 * m * n * n) / productSeconds / 1e9 };
      rows.push({ matrix: `${m} × ${n}`, eps, rank: k, seconds, ...rates });
    }
    return { tables: [{ title: "Counting the flops of a pivoted QR to the same rank", rows }], figures: [] };
  },
};

export const hifBenchmarks: readonly Benchmark[] = [
  growth,
  againstCompressed,
  againstExact,
  largest,
  bare,
  decomposition,
].map((benchmark) => ({ ...benchmark, onRequest: true }));

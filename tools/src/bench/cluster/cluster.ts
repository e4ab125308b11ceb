/** What a cluster costs in time, traffic and memory, with real workers and a real Redis on this machine. */
import { join } from "node:path";
import { Testbed, type TestbedOptions } from "../../soak/testbed.js";
import type { Benchmark } from "../harness/benchmark.js";
import { runCommand, writeCube } from "../harness/run-command.js";
import { alternate } from "../harness/statistics.js";
import { partitionSeconds } from "./balance.js";

async function runSum(path: string, ...flags: string[]): Promise<{ seconds: number; peakBytes: number }> {
  type Report = { seconds: { compute: number } };
  const { report, peakBytes } = await runCommand<Report>("sum", path, "--eps", "1e-6", ...flags);
  return { seconds: report.seconds.compute, peakBytes };
}

/** A sum on workers that are started for it, so that they are as cold as the command's own threads. */
async function sumOnWorkers(
  path: string,
  options: TestbedOptions,
  ...flags: string[]
): Promise<{ seconds: number; peakBytes: number; workerBytes: number; written: number; read: number }> {
  const bed = await Testbed.start(options);
  try {
    const run = await runSum(path, ...bed.flags, "--min-workers", String(bed.workers.length), ...flags);
    return {
      ...run,
      workerBytes: Math.max(...bed.workers.map((worker) => worker.peakBytes)),
      written: await bed.servers[0].statistic("total_net_input_bytes"),
      read: await bed.servers[0].statistic("total_net_output_bytes"),
    };
  } finally {
    await bed.close();
  }
}

export const cluster: Benchmark = {
  name: "cluster",
  summary: "two workers against two threads, the bytes through the store, and the balance of partitions",
  onRequest: true,
  async run({ count: unit, repeats, scratch }) {
    const count = 4 * unit;
    const path = await writeCube(scratch, count);
    const contenders = {
      "two threads": () => runSum(path, "--threads", "2"),
      "two workers, Redis store": () => sumOnWorkers(path, { store: "redis" }),
      "two workers, directory store": () => sumOnWorkers(path, { store: "directory" }),
    };
    const runs = await alternate<{ seconds: number; written?: number; read?: number }>(
      Object.values(contenders),
      repeats,
    );
    const rows = Object.keys(contenders).map((runner, i) => ({
      runner,
      seconds: runs[i].seconds,
      "over two threads": runs[i].seconds / runs[0].seconds,
      "bytes a point into Redis": (runs[i].written ?? 0) / count,
      "out of Redis": (runs[i].read ?? 0) / count,
    }));
    const times = partitionSeconds({ distribution: "plummer", count }, 64, repeats);
    const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
    return {
      tables: [{ title: `${count} points in a cube at 1e-6`, rows }],
      figures: [
        ...rows.slice(1).map((row) => ({
          name: `${row.runner}, over two threads`,
          value: row["over two threads"],
          atMost: 1.5,
        })),
        { name: "bytes a point through the store", value: rows[1]["bytes a point into Redis"], atMost: 250 },
        {
          name: "heaviest of 64 Plummer partitions over the mean",
          value: Math.max(...times) / mean,
          atMost: 1.3,
        },
      ],
    };
  },
};

export const spread: Benchmark = {
  name: "spread",
  summary: "the memory of an orchestrator and four workers against one process, for 20 times the points",
  onRequest: true,
  async run({ count, scratch }) {
    const path = await writeCube(scratch, 20 * count);
    const output = ["-o", join(scratch, "cluster-results.npy")];
    const alone = await runSum(path, "--threads", "1", ...output);
    const { peakBytes, workerBytes } = await sumOnWorkers(
      path,
      { store: "directory", workers: 4 },
      ...output,
    );
    const peaks = {
      "one process": alone.peakBytes,
      orchestrator: peakBytes,
      "largest of four workers": workerBytes,
    };
    const rows = Object.entries(peaks).map(([process, bytes]) => ({ process, "peak MB": bytes / 1e6 }));
    return {
      tables: [{ title: `${20 * count} points in a cube at 1e-6, from and to .npy, directory store`, rows }],
      figures: [
        { name: "the orchestrator's peak, MB", value: peakBytes / 1e6, atMost: 300 },
        { name: "the largest worker over one process", value: workerBytes / alone.peakBytes, atMost: 0.4 },
      ],
    };
  },
};

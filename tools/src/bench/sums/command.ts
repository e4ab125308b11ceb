/** What the `farfield` command costs around the sum itself. */
import { basename, join } from "node:path";
import { farfield } from "../../soak/testbed.js";
import type { Benchmark, Figure } from "../harness/benchmark.js";
import { runProgram } from "../harness/process.js";
import { writeCube } from "../harness/run-command.js";
import { alternate } from "../harness/statistics.js";

const runFarfield = (...args: string[]): ReturnType<typeof runProgram> =>
  runProgram(farfield[0], [farfield[1], ...args]);

export const startup: Benchmark = {
  name: "startup",
  summary: "the whole command on a small file against an empty Node.js; see --particles",
  async run({ particles, repeats, scratch }) {
    // Without a file, as many points as a large protein has atoms.
    const path = particles ?? (await writeCube(scratch, 16_000, "csv"));
    const contenders = {
      "node -e 0": () => runProgram(process.execPath, ["-e", "0"]),
      [`farfield sum ${basename(path)}`]: () => runFarfield("sum", path),
      [`farfield sum ${basename(path)} -o results.csv`]: () =>
        runFarfield("sum", path, "-o", join(scratch, "results.csv")),
    };
    const runs = await alternate(Object.values(contenders), 5 * repeats);
    const rows = Object.keys(contenders).map((command, i) => ({
      command,
      milliseconds: 1000 * runs[i].seconds,
      "over Node.js": runs[i].seconds / runs[0].seconds,
    }));
    return {
      tables: [{ title: "From start to exit", rows }],
      figures: rows
        .slice(1)
        .map((row) => ({ name: `${row.command} over node -e 0`, value: row["over Node.js"], atMost: 10 })),
    };
  },
};

/** The command's own account of a sum from one file to another. `seconds` is the reading and writing. */
async function sumFiles(
  from: string,
  to: string,
): Promise<{ seconds: number; read: number; write: number; compute: number }> {
  const { stdout } = await runFarfield("sum", from, "-o", to, "--eps", "1e-6", "--threads", "1", "--json");
  const { read, write, compute } = (JSON.parse(stdout) as { seconds: Record<string, number> }).seconds;
  return { seconds: read + write, read, write, compute };
}

export const files: Benchmark = {
  name: "files",
  summary: "reading and writing .npy and CSV against the sum",
  async run({ count, repeats, scratch }) {
    const rows = [];
    const figures: Figure[] = [];
    for (const [format, atMost] of Object.entries({ npy: 0.2, csv: 2 })) {
      const from = await writeCube(scratch, count, format);
      const [{ seconds, ...parts }] = await alternate(
        [() => sumFiles(from, join(scratch, `results.${format}`))],
        repeats,
      );
      rows.push({ format, ...parts });
      figures.push({
        name: `reading and writing .${format} over the sum`,
        value: seconds / parts.compute,
        atMost,
      });
    }
    return { tables: [{ title: "Seconds, cube at 1e-6, one thread", rows }], figures };
  },
};

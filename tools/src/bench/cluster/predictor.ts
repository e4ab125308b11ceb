/** The predictions of `farfield scale`, beside real workers and a real Redis on this machine. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Testbed } from "../../soak/testbed.js";
import type { Benchmark } from "../harness/benchmark.js";
import { runCommand, writeCube } from "../harness/run-command.js";
import { alternate } from "../harness/statistics.js";

/** Bytes a second. The slow store then takes longer than the tasks do. */
const STORES = { plain: undefined, slowed: 100e6 };

interface Case {
  readonly store: keyof typeof STORES;
  readonly workers: number;
}

const cases = (["plain", "slowed"] as const).flatMap((store) =>
  [1, 2].map((workers): Case => ({ store, workers })),
);

/** The trace's own seconds, and those predicted for a case. */
async function replay(trace: string, { store, workers }: Case): Promise<number[]> {
  const speed = STORES[store] ? ["--store-speed", `${STORES[store]}`] : [];
  const hardware = ["--predict", `${workers}`, "--shared-cores", `${availableParallelism()}`, ...speed];
  type Report = { rows: { seconds: number }[] };
  const { report } = await runCommand<Report>("scale", "sum", "--from", trace, ...hardware);
  return report.rows.map(({ seconds }) => seconds);
}

async function measure(input: string, trace: string, one: Case): Promise<{ seconds: number; trace: string }> {
  const speed = STORES[one.store];
  const bed = await Testbed.start({ workers: 0, cables: speed !== undefined });
  try {
    bed.cables.at(0)?.slow(speed ?? Infinity);
    await bed.addWorkers(one.workers, ["--log-level", "info"]);
    await runCommand(
      "sum",
      input,
      "--check",
      "0",
      ...bed.flags,
      "--min-workers",
      `${one.workers}`,
      "--trace",
      trace,
    );
  } finally {
    await bed.close();
  }
  return { seconds: (await replay(trace, one))[0], trace };
}

export const predictor: Benchmark = {
  name: "predictor",
  summary: "a sum on 1 and 2 workers, with and without a slowed store, as predicted from the first",
  onRequest: true,
  async run({ count, repeats, scratch }) {
    const input = await writeCube(scratch, count);
    let traces = 0;
    const contenders = cases.map((one) => () => measure(input, join(scratch, `trace-${traces++}.json`), one));
    const runs = await alternate(contenders, repeats);
    const rows = [];
    for (const [k, one] of cases.entries()) {
      const [, predicted] = await replay(runs[0].trace, one);
      rows.push({ ...one, measured: runs[k].seconds, predicted, ratio: predicted / runs[k].seconds });
    }
    const worst = Math.max(...rows.map(({ ratio }) => Math.abs(ratio - 1)));
    return {
      tables: [{ title: `${count} points in a cube at 1e-6, in seconds`, rows }],
      figures: [{ name: "the largest relative error of a prediction", value: worst, atMost: 0.2 }],
    };
  },
};

import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { usageOf } from "@farfield/runtime/trace";
import { activeInstructionSet } from "@farfield/simd";
import { writePlot } from "../../plot/render.js";
import { version } from "../../version.js";
import { counted, describeBytes } from "../../words.js";
import { readTrace } from "../engine/trace.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import { timeChart } from "./charts.js";
import { experiment } from "./experiment.js";
import { toHtml } from "./html.js";
import { Laboratory } from "./laboratory.js";
import type { ScaleFlags, Subject } from "./program.js";
import { hardwareOf, measuredFinding, predictedFinding, seriesOf, type Row } from "./rows.js";
import { openSite } from "./site.js";
import { toCsv, toText } from "./tables.js";

interface Outcome {
  /** What was run, and where. */
  readonly input: string;
  readonly runner: string;
  readonly rows: readonly Row[];
}

async function fromRuns(subject: Subject, flags: ScaleFlags, interruption: Interruption): Promise<Outcome> {
  interruption.watch();
  const folder = mkdtempSync(join(tmpdir(), "farfield-scale-"));
  try {
    const site = await openSite(flags, folder);
    const laboratory = new Laboratory(subject, flags, { site, folder }, interruption);
    const rows = await experiment(subject, flags, laboratory).finally(site.close);
    return { input: laboratory.kind, runner: site.name, rows };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function fromTrace(path: string, flags: ScaleFlags): Promise<Outcome> {
  const recording = await readTrace(path);
  const run = { recording, size: null, analysisSeconds: 0 };
  const own = measuredFinding([run], { workers: Math.max(1, usageOf(recording).work.length) });
  const predicted = (flags.predict ?? []).map((workers) => predictedFinding(run, { workers }, flags));
  const runner = recording.processes.length > 1 ? "cluster" : "threads";
  return { input: path, runner, rows: seriesOf(basename(path), [own, ...predicted], false) };
}

function describeHardware(flags: ScaleFlags): string {
  const { networkSpeed, store, storeSpeed, sharedCores } = hardwareOf(flags);
  const nodes = sharedCores
    ? `on ${counted(sharedCores, "shared core")}`
    : `with links of ${describeBytes(networkSpeed)}/s`;
  const storage = `a ${store} store of ${describeBytes(storeSpeed)}/s`;
  return `Predicted rows are simulated, not measured: one-thread workers ${nodes}, and ${storage}.`;
}

export async function runScale(
  subject: Subject,
  flags: ScaleFlags,
  interruption: Interruption,
): Promise<void> {
  const { output = [], plot, from, predict } = flags;
  for (const path of output) checkOutputs({ output: path }, [from]);
  checkOutputs({ plot }, [from]);

  const start = secondsSinceStart();
  const outcome =
    from === undefined ? await fromRuns(subject, flags, interruption) : await fromTrace(from, flags);
  const { input, runner, rows } = outcome;
  const scaling = flags.weak ? "weak" : "strong";
  const machine = {
    processor: cpus().at(0)?.model ?? "",
    cores: availableParallelism(),
    simd: activeInstructionSet(),
  };
  const seconds = { total: secondsSinceStart(), compute: secondsSinceStart() - start };
  const hardware = predict ? hardwareOf(flags) : null;
  const json = JSON.stringify({ subject, scaling, version, machine, hardware, ...outcome, seconds }, null, 2);
  const here = `${machine.processor}, ${counted(machine.cores, "core")}, ${machine.simd}`;
  const remarks = [
    from === undefined
      ? `Measured with Farfield ${version} on ${runner === "cluster" ? "a cluster" : runner}. This machine: ${here}.`
      : `Measured in ${from}.`,
    ...(predict ? [describeHardware(flags)] : []),
  ];
  // An experiment may have taken hours, so its rows are shown before anything else can fail.
  if (flags.json) console.log(json);
  else if (!flags.quiet) console.log([toText(rows), "", ...remarks].join("\n"));

  const title = `${flags.weak ? "Weak" : "Strong"} scaling of a ${subject}: ${input}`;
  const encoders: Record<string, () => string | Promise<string>> = {
    ".json": () => `${json}\n`,
    ".csv": () => toCsv(rows),
    ".html": () => toHtml(title, remarks, rows),
  };
  await writeOutputs(interruption, async (staging) => {
    for (const path of output)
      staging.open(path).write(Buffer.from(await encoders[extname(path).toLowerCase()]()));
  });
  if (plot !== undefined) await writePlot(plot, timeChart(rows));
}

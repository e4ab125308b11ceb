import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { invalidArgument } from "@farfield/core/internal";
import { usageOf } from "@farfield/runtime/trace";
import { activeInstructionSet } from "@farfield/simd";
import { checkPlotPath, writePlot } from "../../plot/file.js";
import { timeChart } from "./charts.js";
import type { Interruption } from "../shared/interruption.js";
import { counted, describeBytes, secondsSinceStart } from "../shared/report.js";
import { checkOutputs, Staging } from "../shared/outputs.js";
import { readTrace } from "../engine/trace.js";
import { version } from "../../version.js";
import { experiment } from "./experiment.js";
import { toHtml } from "./html.js";
import { Laboratory } from "./laboratory.js";
import type { ScaleFlags, Subject } from "./options.js";
import { hardwareOf, measuredFinding, predictedFinding, seriesOf, type Row } from "./rows.js";
import { openSite } from "./site.js";
import { toCsv, toText } from "./tables.js";

interface Outcome {
  /** What was run, and where. */
  readonly input: string;
  readonly runner: string;
  readonly rows: readonly Row[];
}

async function fromRuns(
  subject: Subject,
  options: ScaleFlags,
  interruption: Interruption,
): Promise<Outcome> {
  interruption.watch();
  const folder = mkdtempSync(join(tmpdir(), "farfield-scale-"));
  try {
    const site = await openSite(options, folder);
    const laboratory = new Laboratory(subject, options, { site, folder }, interruption);
    const rows = await experiment(subject, options, laboratory).finally(site.close);
    return { input: laboratory.kind, runner: site.name, rows };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function fromTrace(path: string, options: ScaleFlags): Promise<Outcome> {
  const recording = await readTrace(path);
  const run = { recording, size: null, analysisSeconds: 0 };
  const own = measuredFinding([run], { workers: Math.max(1, usageOf(recording).work.length) });
  const predicted = (options.predict ?? []).map((workers) => predictedFinding(run, { workers }, options));
  const runner = recording.processes.length > 1 ? "cluster" : "threads";
  return { input: path, runner, rows: seriesOf(basename(path), [own, ...predicted], false) };
}

function describeHardware(options: ScaleFlags): string {
  const { networkSpeed, store, storeSpeed, sharedCores } = hardwareOf(options);
  const nodes = sharedCores
    ? `on ${counted(sharedCores, "shared core")}`
    : `with links of ${describeBytes(networkSpeed)}/s`;
  const storage = `a ${store} store of ${describeBytes(storeSpeed)}/s`;
  return `Predicted rows are simulated, not measured: one-thread workers ${nodes}, and ${storage}.`;
}

function formatOf(path: string): string {
  const format = extname(path).toLowerCase();
  if ([".json", ".csv", ".html"].includes(format)) return format;
  throw invalidArgument("--output", path, "a name that ends in .json, .csv or .html");
}

export async function runScale(
  subject: Subject,
  options: ScaleFlags,
  interruption: Interruption,
): Promise<void> {
  const { output = [], plot, from, predict } = options;
  for (const path of output) {
    formatOf(path);
    checkOutputs({ "--output": path }, [from]);
  }
  if (plot !== undefined) checkPlotPath(plot, [from]);

  const start = secondsSinceStart();
  const outcome =
    from === undefined ? await fromRuns(subject, options, interruption) : await fromTrace(from, options);
  const { input, runner, rows } = outcome;
  const scaling = options.weak ? "weak" : "strong";
  const machine = {
    processor: cpus().at(0)?.model ?? "",
    cores: availableParallelism(),
    simd: activeInstructionSet(),
  };
  const seconds = { total: secondsSinceStart(), compute: secondsSinceStart() - start };
  const hardware = predict ? hardwareOf(options) : null;
  const json = JSON.stringify({ subject, scaling, version, machine, hardware, ...outcome, seconds }, null, 2);
  const here = `${machine.processor}, ${counted(machine.cores, "core")}, ${machine.simd}`;
  const remarks = [
    from === undefined
      ? `Measured on ${runner}, from ${here}, with Farfield ${version}.`
      : `Measured in ${from}.`,
    ...(predict ? [describeHardware(options)] : []),
  ];
  // An experiment may have taken hours, so its rows are shown before anything else can fail.
  if (options.json) console.log(json);
  else if (!options.quiet) console.log([toText(rows), "", ...remarks].join("\n"));

  const title = `${options.weak ? "Weak" : "Strong"} scaling of a ${subject}: ${input}`;
  const encoders: Record<string, () => string | Promise<string>> = {
    ".json": () => `${json}\n`,
    ".csv": () => toCsv(rows),
    ".html": () => toHtml(title, remarks, rows),
  };
  const staging = new Staging(interruption);
  try {
    for (const path of output) await staging.write(path, [Buffer.from(await encoders[formatOf(path)]())]);
    await staging.commit();
  } finally {
    staging.abort();
  }
  if (plot !== undefined) await writePlot(plot, timeChart(rows));
}

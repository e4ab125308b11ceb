import { dirname, resolve } from "node:path";
import { FarfieldError } from "@farfield/core";
import { writeWhole } from "@farfield/formats";
import { counted } from "../../words.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs } from "../shared/outputs.js";
import { report, warn } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import { argumentsOf, expand, type Run } from "./expand.js";
import { readList } from "./list.js";
import { Manifest, type RunRecord } from "./manifest.js";
import { Performer } from "./performer.js";
import type { BatchFlags } from "./program.js";
import { toCsv } from "./table.js";

type Tally = Record<"done" | "skipped" | "failed" | "stopped" | "waiting", number>;

const titleOf = (run: Run): string => [run.command, ...argumentsOf(run)].join(" ");

function describeEnd({ command, status, seconds, error, message }: RunRecord): string {
  if (status !== "done") return message === undefined ? status : `${status}: ${message}`;
  const measure = command === "sum" ? "error" : "residual";
  return `done in ${seconds.toFixed(2)} s${error === null ? "" : `, ${measure} ${error.toExponential(1)}`}`;
}

/** Goes through the runs until all are done or a signal has come. */
async function performAll(
  runs: readonly Run[],
  manifest: Manifest,
  performer: Performer,
  flags: BatchFlags,
  signal: AbortSignal,
): Promise<Tally> {
  const tally = { done: 0, skipped: 0, failed: 0, stopped: 0, waiting: runs.length };
  for (const [k, run] of runs.entries()) {
    const earlier = flags.force ? undefined : manifest.find(run);
    const isFinished = await performer.isFinished(run, earlier);
    if (signal.aborted) break;
    const title = `[${k + 1}/${runs.length}] ${titleOf(run)}`;
    if (!isFinished && flags.dryRun) {
      if (!flags.quiet) console.error(`${title}: ${performer.foresee(run)}`);
      continue;
    }
    tally.waiting--;
    if (isFinished) {
      tally.skipped++;
      continue;
    }
    const record = await performer.perform(run, earlier);
    manifest.add(record);
    tally[record.status]++;
    if (!flags.quiet || record.status === "failed") console.error(`${title}: ${describeEnd(record)}`);
    record.warnings.forEach((warning) => warn(warning));
  }
  return tally;
}

export async function runBatch(path: string, flags: BatchFlags, interruption: Interruption): Promise<void> {
  const { output = `${path.replace(/\.(json|ya?ml)(\.gz)?$/i, "")}.manifest.json`, table, dryRun } = flags;
  const folder = dirname(path);
  const runs = await expand(await readList(path), folder, [path, output, table ?? []].flat());
  const inputs = new Set(runs.flatMap((run) => run.inputs.map((input) => resolve(folder, input))));
  checkOutputs({ output, table }, [path, ...inputs]);
  const manifest = await Manifest.open(output);

  const [start, signal] = [secondsSinceStart(), interruption.watch()];
  const performing = performAll(runs, manifest, new Performer(folder, flags, signal), flags, signal);
  const tally = await performing.finally(() => dryRun || manifest.save());
  if (table !== undefined && !dryRun)
    writeWhole(table, toCsv(runs.flatMap((run) => manifest.find(run) ?? [])));

  const seconds = { total: secondsSinceStart(), compute: secondsSinceStart() - start };
  const counts = Object.entries(tally).flatMap(([name, count]) => (count > 0 ? `${count} ${name}` : []));
  report(
    flags,
    { runs: runs.length, ...tally, manifest: output, seconds },
    { Batch: `${counted(runs.length, "run")}: ${counts.join(", ")}`, Manifest: dryRun ? undefined : output },
  );
  await interruption.checkpoint();
  const unfinished = tally.failed + tally.stopped;
  if (unfinished > 0)
    throw new FarfieldError(
      "TASK_FAILED",
      `${unfinished} of ${counted(runs.length, "run")} did not finish; see ${output}`,
    );
}

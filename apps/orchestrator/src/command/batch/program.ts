import type { Command } from "commander";
import { withRunnerOptions, type RunnerFlags } from "../engine/flags.js";
import type { Interruption } from "../shared/interruption.js";
import { parseFileName } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

export interface BatchFlags extends RunnerFlags, ReportFlags {
  readonly output?: string;
  readonly table?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

export function defineBatch(program: Command, interruption: Interruption): void {
  const command = program
    .command("batch")
    .description("run a list of sums, solves and scattering problems, and skip those that are done")
    .argument("<file>", "the list, in JSON or YAML")
    .option("-o, --output <file>", "the manifest (default: NAME.manifest.json beside the list)")
    .option("--table <file>", "write each run's options and results as .csv", parseFileName([".csv"]))
    .option("--dry-run", "check the list, and say what would run")
    .option("--force", "run even what is finished and unchanged");
  withReportOptions(withRunnerOptions(command)).action(async (path: string, flags: BatchFlags) =>
    (await import("./run.js")).runBatch(path, flags, interruption),
  );
}

// The options of `batch`. Its action imports its own file, so that a run loads only what it uses.
import type { Command } from "commander";
import type { BatchFlags } from "./run.js";
import { withClusterOptions } from "../cluster/program.js";
import type { Interruption } from "../shared/interruption.js";
import { parseInteger } from "../shared/parse.js";
import { withReportOptions } from "../shared/report.js";

export function defineBatch(program: Command, interruption: Interruption): void {
  const command = program
    .command("batch")
    .description("run a list of sums, solves and scattering problems, and skip those that are done")
    .argument("<file>", "the list, in JSON or YAML")
    .option("-o, --output <file>", "the manifest (default: NAME.manifest.json beside the list)")
    .option("--table <file>", "write each run's options and results as .csv")
    .option("--dry-run", "check the list, and say what would run")
    .option("--force", "run even what is finished and unchanged")
    .option("--threads <count>", "most threads to use (default: the cores available)", parseInteger(1));
  withReportOptions(withClusterOptions(command)).action(async (path: string, flags: BatchFlags) => {
    const { runBatch } = await import("./run.js");
    await runBatch(path, flags, interruption);
  });
}

// The cluster's commands and options. Each action imports its own file, so that a run loads only what it uses.
import { Option, type Command } from "commander";
import { recipeOf, type ClusterFlags, type RunFlags } from "../engine/flags.js";
import { parseInteger, parseSeconds } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";
import type { WorkerFlags } from "./worker.js";

export function withConnectionOptions(command: Command, { store = true } = {}): Command {
  const storeHelp = "a shared directory, or Redis URLs with commas between (default: the same Redis)";
  command.addOption(new Option("--redis <url>", "the cluster's Redis").env("FARFIELD_REDIS"));
  if (store) command.addOption(new Option("--store <place>", storeHelp).env("FARFIELD_STORE"));
  return command.option("--timeout <seconds>", "wait for Redis or for workers (default: 30)", parseSeconds);
}

function withRunOptions(command: Command): Command {
  const help = "start once this many workers are there (default: 1)";
  return withConnectionOptions(command)
    .option("--min-workers <count>", help, parseInteger(1))
    .option("--max-workers <count>", "use no more workers than this (default: all)", parseInteger(1))
    .hook("preAction", () => {
      const { minWorkers = 1, maxWorkers = Infinity } = command.opts<RunFlags>();
      if (minWorkers > maxWorkers) command.error("error: --min-workers is greater than --max-workers");
    });
}

/** Lets a command run its job on a cluster, where it can be resumed. */
export function withClusterOptions(command: Command): Command {
  return withRunOptions(command).hook("preAction", () => {
    const { redis, run } = command.opts<RunFlags>();
    const stray = ["store", "timeout", "minWorkers", "maxWorkers"].some(
      (name) => command.getOptionValueSource(name) === "cli",
    );
    if (!redis && stray)
      command.error("error: --store, --timeout, --min-workers and --max-workers need --redis");
    command.setOptionValue("run", run ?? { recipe: recipeOf(command.parent?.args ?? []) });
  });
}

function defineWorker(program: Command): void {
  const level = new Option("--log-level <level>", "debug logs every task").choices(["debug", "info", "warn"]);
  withConnectionOptions(program.command("worker"))
    .description("compute for the runs of a cluster")
    .option("--threads <count>", "threads to compute on (default: the cores available)", parseInteger(1))
    .option("--kernel-module <file>", "a module whose kernels the sums of a run may use")
    .option("--idle-exit <seconds>", "stop after this long with nothing to do", parseSeconds)
    .option("--lock <seconds>", "count as dead after this long a silence (default: 10)", parseSeconds)
    .addOption(level.default("info"))
    .action(async (flags: WorkerFlags) => {
      const { runWorkerCommand } = await import("./worker.js");
      await runWorkerCommand(flags);
    });
}

function defineStatus(program: Command): void {
  withReportOptions(withConnectionOptions(program.command("status"), { store: false }))
    .description("list a cluster's workers and runs")
    .action(async (flags: ClusterFlags & ReportFlags) => {
      const { runStatus } = await import("./status.js");
      await runStatus(flags);
    });
}

function defineCancel(program: Command): void {
  withReportOptions(withConnectionOptions(program.command("cancel")))
    .description("stop a run on a cluster, and remove its data")
    .argument("<run>", "its id, as status lists it")
    .action(async (id: string, flags: ClusterFlags & ReportFlags) => {
      const { runCancel } = await import("./cancel.js");
      await runCancel(id, flags);
    });
}

function defineResume(program: Command): void {
  withReportOptions(withRunOptions(program.command("resume")))
    .description("finish a run whose command was killed")
    .argument("<run>", "its id, as status lists it")
    .action(async (id: string, flags: RunFlags & ReportFlags) => {
      const { runResume } = await import("./resume.js");
      await runResume(id, flags, program);
    });
}

export function defineClusterCommands(program: Command): void {
  for (const define of [defineWorker, defineStatus, defineCancel, defineResume]) define(program);
}

import { Option, type Command } from "commander";
import {
  withClusterOptions,
  withConnectionOptions,
  type ClusterFlags,
  type ConnectionFlags,
} from "../engine/flags.js";
import { parseInteger, parseSeconds } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

export interface WorkerFlags extends ConnectionFlags {
  readonly threads?: number;
  readonly kernelModule?: string;
  readonly idleExit?: number;
  readonly lock?: number;
  readonly logLevel: string;
}

export function defineClusterCommands(program: Command): void {
  const level = new Option("--log-level <level>", "debug logs every task").choices(["debug", "info", "warn"]);
  withConnectionOptions(program.command("worker"))
    .description("compute for the runs of a cluster")
    .option("--threads <count>", "threads to compute on (default: the cores available)", parseInteger(1))
    .option("--kernel-module <file>", "a module whose kernels the sums of a run may use")
    .option("--idle-exit <seconds>", "stop after this long with nothing to do", parseSeconds)
    .option("--lock <seconds>", "count as dead after this long a silence (default: 10)", parseSeconds)
    .addOption(level.default("info"))
    .action(async (flags: WorkerFlags) => (await import("./worker.js")).runWorkerCommand(flags));

  withReportOptions(withConnectionOptions(program.command("status"), { store: false }))
    .description("list a cluster's workers and runs")
    .action(async (flags: ConnectionFlags & ReportFlags) => (await import("./status.js")).runStatus(flags));

  withReportOptions(withConnectionOptions(program.command("cancel")))
    .description("stop a run on a cluster, and remove its data")
    .argument("<run>", "its id, as status lists it")
    .action(async (id: string, flags: ConnectionFlags & ReportFlags) =>
      (await import("./cancel.js")).runCancel(id, flags),
    );

  withReportOptions(withClusterOptions(program.command("resume")))
    .description("finish a run whose command was killed")
    .argument("<run>", "its id, as status lists it")
    .action(async (id: string, flags: ClusterFlags & ReportFlags) =>
      (await import("./resume.js")).runResume(id, flags, program),
    );
}

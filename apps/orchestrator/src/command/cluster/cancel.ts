import { cancelRun } from "@farfield/runtime/cluster";
import { toConnectionOptions, type ConnectionFlags } from "../engine/flags.js";
import { report, type ReportFlags } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";

export async function runCancel(id: string, flags: ConnectionFlags & ReportFlags): Promise<void> {
  await cancelRun(toConnectionOptions(flags), id);
  const seconds = { total: secondsSinceStart(), compute: 0 };
  report(flags, { cancelled: id, seconds }, { Cancelled: `run ${id}` });
}

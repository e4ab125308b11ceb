import { cancelRun } from "@farfield/runtime/cluster";
import { toConnectionOptions, type ClusterFlags } from "../engine/flags.js";
import { report, secondsSinceStart, type ReportFlags } from "../shared/report.js";

export async function runCancel(id: string, flags: ClusterFlags & ReportFlags): Promise<void> {
  await cancelRun(toConnectionOptions(flags), id);
  report(
    flags,
    { cancelled: id, seconds: { total: secondsSinceStart(), compute: 0 } },
    { Cancelled: `run ${id}` },
  );
}

import { cancelRun } from "@farfield/runtime/cluster";
import { toConnectionOptions, type ClusterFlags } from "./cluster-flags.js";
import { report, secondsSinceStart, type ReportOptions } from "./report.js";

export async function runCancel(id: string, flags: ClusterFlags & ReportOptions): Promise<void> {
  await cancelRun(toConnectionOptions(flags), id);
  report(
    flags,
    { cancelled: id, seconds: { total: secondsSinceStart(), compute: 0 } },
    { Cancelled: `run ${id}` },
  );
}

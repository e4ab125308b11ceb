import { clusterStatus, type ClusterStatus } from "@farfield/runtime/cluster";
import { counted } from "../../words.js";
import { toConnectionOptions, type ConnectionFlags } from "../engine/flags.js";
import { report, type ReportFlags } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";

function describeWorker(worker: ClusterStatus["workers"][number]): string {
  const { host, threads, instructionSets, build, busy, finished, residentBytes } = worker;
  const machine = `${host}, ${counted(threads, "thread")}, ${instructionSets[0]}, build ${build}`;
  return `${machine}; ${counted(busy, "task")} in hand, ${finished} done, ${Math.round(residentBytes / 1e6)} MB held`;
}

function describeRun({ job, fraction, started, attended, recipe }: ClusterStatus["runs"][number]): string {
  const abandoned = recipe === undefined ? "abandoned" : "abandoned, can be resumed";
  return `${job}, ${Math.floor(100 * fraction)}% done, ${attended ? "running" : abandoned}, since ${started}`;
}

export async function runStatus(flags: ConnectionFlags & ReportFlags): Promise<void> {
  const { workers, runs } = await clusterStatus(toConnectionOptions(flags));
  const lines = [
    ["Cluster", `${counted(workers.length, "worker")}, ${counted(runs.length, "run")}`],
    ...workers.map((worker) => [`Worker ${worker.id}`, describeWorker(worker)] as const),
    ...runs.map((run) => [`Run ${run.id}`, describeRun(run)] as const),
  ] as const;
  const seconds = { total: secondsSinceStart(), compute: 0 };
  report(flags, { workers, runs, seconds }, Object.fromEntries(lines));
}

import { predict, usageOf, type Bottleneck, type Recording, type Usage } from "@farfield/runtime/trace";
import { counted } from "../../words.js";
import { warn } from "../shared/report.js";
import type { Run, Trial } from "./laboratory.js";
import type { PredictFlags } from "./program.js";

/** One Redis serves about a gigabyte a second, and a parallel file system tens of them. */
const STORE_SPEEDS = { redis: 1e9, directory: 50e9 };

export interface Row {
  /** Names the rows that differ only in their workers. */
  readonly series: string;
  readonly size: number | null;
  readonly eps: number | null;
  readonly workers: number;
  /** False for a prediction. */
  readonly measured: boolean;
  /** The median of the repeats. */
  readonly seconds: number;
  readonly spread: { readonly least: number; readonly most: number; readonly repeats: number } | null;
  /** Against the first row of its series. */
  readonly efficiency: number;
  /** The busiest worker's time in tasks over the mean. */
  readonly balance: number;
  /** The mean worker's seconds in each task, and outside all. They add up to `seconds`. */
  readonly phases: Readonly<Record<string, number>>;
  readonly bytesMoved: number;
  /** Of the largest process. */
  readonly peakBytes: number | null;
  readonly bottleneck: Bottleneck | null;
}

export type Finding = Omit<Row, "series" | "efficiency">;
type Setting = Pick<Trial, "eps" | "workers">;

const total = (numbers: Iterable<number>): number => [...numbers].reduce((sum, number) => sum + number, 0);
const secondsOf = ({ recording, analysisSeconds }: Run): number => recording.seconds + analysisSeconds;

function findingOf(run: Run, { eps, workers }: Setting, { seconds, work, bytesMoved }: Usage): Finding {
  // A worker of a running cluster may have several threads, and a small problem leaves some workers idle.
  const threads = Math.max(workers, work.length);
  const tasks = new Map<string, number>();
  for (const [task, own] of work.flatMap((thread) => [...thread]))
    tasks.set(task, (tasks.get(task) ?? 0) + own / threads);
  const mean = total(tasks.values());
  const analysis: Row["phases"] = run.analysisSeconds > 0 ? { analysis: run.analysisSeconds } : {};
  return {
    size: run.size,
    eps: eps ?? null,
    workers,
    measured: false,
    seconds: seconds + run.analysisSeconds,
    spread: null,
    balance: mean > 0 ? Math.max(...work.map((thread) => total(thread.values()))) / mean : 1,
    phases: { ...analysis, ...Object.fromEntries(tasks), waiting: Math.max(seconds - mean, 0) },
    bytesMoved,
    peakBytes: null,
    bottleneck: null,
  };
}

/** The run of median time, and the faster of two if the count is even. */
export function typicalOf(runs: readonly Run[]): Run {
  return runs.toSorted((a, b) => secondsOf(a) - secondsOf(b))[(runs.length - 1) >> 1];
}

export function measuredFinding(runs: readonly Run[], setting: Setting): Finding {
  const [run, times] = [typicalOf(runs), runs.map(secondsOf)];
  return {
    ...findingOf(run, setting, usageOf(run.recording)),
    measured: true,
    spread: { least: Math.min(...times), most: Math.max(...times), repeats: runs.length },
    peakBytes: Math.max(...run.recording.processes.map(({ peakBytes }) => peakBytes)),
  };
}

export function hardwareOf(flags: PredictFlags): Omit<Parameters<typeof predict>[1], "workers"> {
  const { networkSpeed, storeKind: store, storeSpeed = STORE_SPEEDS[store], sharedCores } = flags;
  return { networkSpeed, store, storeSpeed, sharedCores };
}

/** The most calls of one task that hold data, which is about how many workers the graph can keep busy. */
export function widthOf({ calls, values }: Recording): number {
  const counts = new Map<string, number>();
  const holders = values.flatMap(({ call, resident }) => (resident && call !== undefined ? call : []));
  for (const call of new Set(holders)) counts.set(calls[call].task, (counts.get(calls[call].task) ?? 0) + 1);
  return Math.max(1, ...counts.values());
}

export function predictedFinding(run: Run, setting: Setting, flags: PredictFlags): Finding {
  const width = widthOf(run.recording);
  if (width < setting.workers) {
    const found = `the recorded run has ${counted(width, "partition")}, so some of ${setting.workers} workers stay idle`;
    warn(
      `${found}; record one with --partitions ${setting.workers} or more, of a problem that is large enough`,
    );
  }
  const prediction = predict(run.recording, { ...hardwareOf(flags), workers: setting.workers });
  const finding = findingOf(run, setting, prediction);
  const share = prediction.seconds / finding.seconds;
  const { busy, causeBusy } = prediction.bottleneck;
  const inJob = { ...prediction.bottleneck, busy: busy * share, causeBusy: causeBusy * share };
  const before = {
    resource: "the orchestrator",
    busy: 1 - share,
    cause: "the analysis",
    causeBusy: 1 - share,
  };
  return { ...finding, bottleneck: before.busy > inJob.busy ? before : inJob };
}

/** In weak scaling the ideal time is constant, and in strong scaling the ideal work is. */
export function seriesOf(series: string, findings: readonly Finding[], isWeak: boolean): Row[] {
  const costOf = ({ seconds, workers }: Finding): number => (isWeak ? seconds : seconds * workers);
  return findings.map((finding) => ({
    series,
    ...finding,
    efficiency: costOf(findings[0]) / costOf(finding),
  }));
}

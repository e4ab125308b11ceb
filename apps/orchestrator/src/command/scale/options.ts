import type { ClusterFlags } from "../engine/flags.js";
import type { ReportFlags } from "../shared/report.js";

export type Subject = "sum" | "solve";

export interface PredictFlags {
  readonly predict?: readonly number[];
  readonly networkSpeed: number;
  readonly storeKind: "redis" | "directory";
  readonly storeSpeed?: number;
  readonly sharedCores?: number;
}

export interface ScaleFlags extends ClusterFlags, ReportFlags, PredictFlags {
  readonly count?: readonly number[];
  readonly eps?: readonly number[];
  readonly workers?: readonly number[];
  readonly weak?: boolean;
  readonly repeats: number;
  /** A kind of `generate`. */
  readonly input?: string;
  readonly method?: string;
  readonly partitions?: number;
  readonly local?: boolean;
  /** A trace to predict from, in place of runs. */
  readonly from?: string;
  readonly output?: readonly string[];
  readonly plot?: string;
}

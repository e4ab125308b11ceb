import { invalidArgument } from "@farfield/core/internal";
import type { Signal, StoredBands } from "@farfield/formats/signals";
import type { BoundaryMode, ThresholdRule } from "@farfield/wavelets";
import type { PlotFlags } from "../shared/plot-flags.js";
import type { ReportFlags, Summary } from "../shared/report.js";
import type { Stopwatch } from "../shared/stopwatch.js";

export interface WaveletFlags extends ReportFlags, PlotFlags<"wavelet"> {
  readonly output?: string;
  readonly wavelet?: string;
  readonly mode?: BoundaryMode;
  readonly levels?: number;
  readonly axes?: readonly number[];
  readonly undecimated?: boolean;
  readonly array?: string;
  readonly columns?: readonly string[];
  readonly shape?: readonly number[];
  readonly rule?: ThresholdRule;
  readonly threshold?: string;
  readonly sigma?: number;
}

/** What `--plot` can draw of an action. */
interface Views {
  readonly usual: WaveletFlags["picture"];
  readonly signal: Signal;
  /** The signal before it was denoised. */
  readonly noisy?: Signal;
  /** The transform of `signal`, which not every action has at hand. */
  readonly bands: () => Pick<StoredBands, "bands" | "bandShapes">;
}

/** What an action did. */
export interface Outcome<Result> {
  readonly result: Result;
  readonly wavelet: string;
  readonly mode: string;
  readonly levels: number;
  readonly shape: readonly number[];
  readonly axes: readonly number[];
  readonly views: Views;
  /** The action's own keys of `--json`, and its own lines of the summary. */
  readonly facts?: object;
  readonly summary?: Summary;
}

export type Action<Result> = (
  path: string,
  options: WaveletFlags,
  stopwatch: Stopwatch<"compute">,
) => Promise<Outcome<Result>>;

/** It stands in a file and a report where the boundary mode does, since the undecimated transform has no other. */
export const UNDECIMATED = "undecimated";

/** The mode that the flags ask for, if they do. */
export function modeOf({ mode, undecimated }: WaveletFlags): BoundaryMode | typeof UNDECIMATED | undefined {
  if (!undecimated) return mode;
  if (mode === undefined || mode === "periodic" || mode === "periodization") return UNDECIMATED;
  throw invalidArgument("--mode", mode, 'none, or "periodic", since the undecimated transform is periodic');
}

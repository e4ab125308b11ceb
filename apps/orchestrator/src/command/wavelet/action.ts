// What transform, inverse and denoise have in common.
import { invalidArgument } from "@farfield/core/internal";
import type { Signal, StoredBands } from "@farfield/formats/signals";
import type { BoundaryMode } from "@farfield/wavelets";
import type { Summary } from "../shared/report.js";
import type { Stopwatch } from "../shared/stopwatch.js";
import type { WaveletFlags } from "./program.js";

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
  flags: WaveletFlags,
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

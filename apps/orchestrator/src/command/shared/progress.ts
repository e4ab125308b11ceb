import { createRequire } from "node:module";
import type { Progress } from "@farfield/core";
import type { SingleBar } from "cli-progress";
import type { ReportFlags } from "./report.js";

/** A run that is over sooner shows no bar, and never loads the library. */
const DELAY_MILLISECONDS = 500;
const STEPS = 1000;

/** Work that has several stages names the present one, whose fraction it gives. */
export type ShowProgress = (progress: Pick<Progress, "fraction"> & { readonly stage?: string }) => void;

/** How far an iteration has come, if its residual falls geometrically from 1. */
export function convergedFraction(residual: number, tolerance: number): number {
  return Math.min(Math.max(Math.log(residual) / Math.log(tolerance), 0), 1);
}

function startBar(label: string): SingleBar {
  // An import would have to wait for the event loop, which an inline run holds until it is over.
  const { SingleBar } = createRequire(import.meta.url)("cli-progress") as typeof import("cli-progress");
  // The terminal's modes are left alone, since a signal may end the process before they could be restored.
  const bar = new SingleBar({
    format: "{stage} [{bar}] {percentage}%",
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(STEPS, 0, { stage: label });
  return bar;
}

/** Does `work`, with a bar on standard error if that is a terminal and the work takes long. */
export async function withProgress<Result>(
  label: string,
  { quiet }: ReportFlags,
  work: (onProgress?: ShowProgress) => Promise<Result>,
): Promise<Result> {
  if (quiet || !process.stderr.isTTY) return work();
  const start = performance.now();
  let bar: SingleBar | undefined;
  try {
    return await work(({ fraction, stage = label }) => {
      if (performance.now() - start < DELAY_MILLISECONDS) return;
      bar ??= startBar(stage);
      bar.update(Math.floor(fraction * STEPS), { stage });
    });
  } finally {
    bar?.stop();
  }
}

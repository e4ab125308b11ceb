import { bandEncoder, signalEncoder } from "@farfield/formats/signals";
import { activeInstructionSet } from "@farfield/simd";
import { counted } from "../../words.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { report } from "../shared/report.js";
import { warnOfSlowPath } from "../shared/slow-path.js";
import { secondsSinceStart, Stopwatch } from "../shared/stopwatch.js";
import type { Action, Outcome } from "./action.js";
import { denoiseFile } from "./denoise.js";
import { invertFile } from "./inverse.js";
import type { WaveletFlags } from "./program.js";
import { transformFile } from "./transform.js";

type Run = (path: string, flags: WaveletFlags, interruption: Interruption) => Promise<void>;

function reportOutcome(flags: WaveletFlags, outcome: Outcome<unknown>, compute: number): void {
  const { wavelet, mode, levels, shape, axes, facts, summary } = outcome;
  const { output } = flags;
  const seconds = { total: secondsSinceStart(), compute };
  const size = shape.length === 1 ? counted(shape[0], "sample") : shape.join(" × ");
  const along =
    axes.length === shape.length ? "" : `, along ${axes.length === 1 ? "axis" : "axes"} ${axes.join(", ")}`;
  report(
    flags,
    { wavelet, mode, levels, shape, axes, ...facts, simd: activeInstructionSet(), output, seconds },
    {
      Signal: size + along,
      Transform: `${wavelet}, ${mode}, ${counted(levels, "level")}`,
      ...summary,
      Output: output ?? "none; add -o FILE to keep it",
    },
  );
}

function runOf<Result>(
  action: Action<Result>,
  encoderFor: (path: string) => (result: Result) => Iterable<Uint8Array>,
): Run {
  return async (path, flags, interruption) => {
    const { output, plot } = flags;
    const file = output === undefined ? undefined : { path: output, encode: encoderFor(output) };
    checkOutputs({ output, plot }, [path]);
    warnOfSlowPath();

    const stopwatch = new Stopwatch(["compute"]);
    const outcome = await action(path, flags, stopwatch);
    if (file)
      await writeOutputs(interruption, (staging) => staging.write(file.path, file.encode(outcome.result)));
    if (plot !== undefined) await (await import("./picture.js")).drawOutcome(plot, outcome, flags.picture);
    reportOutcome(flags, outcome, stopwatch.seconds.compute);
  };
}

export const waveletRuns = {
  transform: runOf(transformFile, bandEncoder),
  inverse: runOf(invertFile, signalEncoder),
  denoise: runOf(denoiseFile, signalEncoder),
};

import { bandEncoder, signalEncoder } from "@farfield/formats/signals";
import { activeInstructionSet } from "@farfield/simd";
import { checkPlotPath } from "../../plot/file.js";
import type { Interruption } from "../shared/interruption.js";
import { counted, report, secondsSinceStart, warn } from "../shared/report.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { checkOutputs, Staging } from "../shared/outputs.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { denoiseFile } from "./denoise.js";
import { invertFile } from "./inverse.js";
import type { Action, Outcome, WaveletFlags } from "./action.js";
import { transformFile } from "./transform.js";

type Run = (path: string, options: WaveletFlags, interruption: Interruption) => Promise<void>;

function reportOutcome(options: WaveletFlags, outcome: Outcome<unknown>, compute: number): void {
  const { wavelet, mode, levels, shape, axes, facts, summary } = outcome;
  const { output } = options;
  const seconds = { total: secondsSinceStart(), compute };
  const size = shape.length === 1 ? counted(shape[0], "sample") : shape.join(" × ");
  const along =
    axes.length === shape.length ? "" : `, along ${axes.length === 1 ? "axis" : "axes"} ${axes.join(", ")}`;
  report(
    options,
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
  return async (path, options, interruption) => {
    const { output, plot } = options;
    const file = output === undefined ? undefined : { path: output, encode: encoderFor(output) };
    checkOutputs({ "--output": output }, [path]);
    if (plot !== undefined) checkPlotPath(plot, [path]);
    const advice = slowPathAdvice();
    if (advice !== undefined) warn(advice);

    const stopwatch = new Stopwatch(["compute"]);
    const outcome = await action(path, options, stopwatch);
    const staging = new Staging(interruption);
    try {
      if (file) await staging.write(file.path, file.encode(outcome.result));
      await staging.commit();
    } finally {
      staging.abort();
    }
    if (plot !== undefined) await (await import("./picture.js")).drawOutcome(plot, outcome, options.picture);
    reportOutcome(options, outcome, stopwatch.seconds.compute);
  };
}

export const waveletRuns = {
  transform: runOf(transformFile, bandEncoder),
  inverse: runOf(invertFile, signalEncoder),
  denoise: runOf(denoiseFile, signalEncoder),
};

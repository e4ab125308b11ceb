// The library checks the names of wavelets, modes and rules, since it knows the lists.
import type { BoundaryMode, ThresholdRule } from "@farfield/wavelets";
import type { Command } from "commander";
import type { Interruption } from "../shared/interruption.js";
import { withPlotOptions, type PlotFlags } from "../shared/options.js";
import { parseInteger, parseList, parseNumber } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

const PICTURES = ["coefficients", "signal"] as const;

export interface WaveletFlags extends ReportFlags, PlotFlags<typeof PICTURES> {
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

function withTransformOptions(command: Command): Command {
  return command
    .option(
      "--wavelet <name>",
      "haar, db1-38, sym2-20, coif1-17, or such as bior2.2 and rbio2.2 (default: db4)",
    )
    .option(
      "--mode <name>",
      "the boundary: symmetric (the default), reflect, zero, constant, smooth, periodic, periodization, antisymmetric or antireflect",
    )
    .option(
      "--levels <count>",
      "how many levels (default: as many as the filter's length suits)",
      parseInteger(1),
    )
    .option(
      "--axes <list>",
      "the axes to transform, from 0 (default: all, but 0 for named columns)",
      parseList(parseInteger(-64)),
    )
    .option("--undecimated", "keep every sample at every level, and take the signal as periodic");
}

function withSignalArgument(command: Command): Command {
  return command
    .argument("<signal>", "a table, .npy or .npz file, which may be gzipped")
    .option("--array <name>", "the array to read from an .npz file")
    .option("--columns <list>", "the columns to take as signals, by name or from 1", parseList(String));
}

export function defineWavelet(program: Command, interruption: Interruption): void {
  const wavelet = program
    .command("wavelet")
    .description("transform, invert or denoise a signal, image or volume");
  const signalOutput = "write the signal as .csv, .tsv, .txt, .npy or .npz";
  const transform = withSignalArgument(wavelet.command("transform"))
    .description("compute the wavelet coefficients")
    .option("-o, --output <file>", "write them as .npz: a3, d3, d2 and d1 for three levels");
  const inverse = wavelet
    .command("inverse")
    .description("restore the signal; a file from `transform` needs no options")
    .argument("<coefficients>", "an .npz file of bands")
    .option("-o, --output <file>", signalOutput)
    .option(
      "--shape <list>",
      "the signal's lengths, for a file without them (default: even ones)",
      parseList(parseInteger(1)),
    );
  const denoise = withSignalArgument(wavelet.command("denoise"))
    .description("remove white noise")
    .option("-o, --output <file>", signalOutput)
    .option("--rule <name>", "soft (the default), hard or garrote")
    .option(
      "--threshold <name|number>",
      "bayes (the default for soft), sure, universal (for the others), or a number",
    )
    .option("--sigma <deviation>", "the noise's standard deviation (default: estimated)", parseNumber);

  for (const command of [transform, inverse, denoise]) {
    withPlotOptions(command, PICTURES, command === transform ? "the coefficients" : "the signal");
    withReportOptions(withTransformOptions(command)).action(async (path: string, flags: WaveletFlags) => {
      const { waveletRuns } = await import("./run.js");
      await waveletRuns[command.name() as keyof typeof waveletRuns](path, flags, interruption);
    });
  }
}

// `--plot` and `--picture`, for the commands that can draw several things. What draws is loaded only if it is asked for.
import { Option, type Command } from "commander";

export const PICTURES = {
  sum: ["potential", "slice", "partitions"],
  solve: ["dissection", "matrix", "convergence"],
  wavelet: ["coefficients", "signal"],
} as const;

export interface PlotFlags<Name extends keyof typeof PICTURES> {
  readonly plot?: string;
  readonly picture?: (typeof PICTURES)[Name][number];
}

/** `usual` tells the user which picture is the default. */
export function withPlotOptions(command: Command, pictures: readonly string[], usual: string): Command {
  return command
    .option("--plot <file>", "draw a picture as .svg or .png")
    .addOption(new Option("--picture <name>", `what --plot draws; by default ${usual}`).choices(pictures))
    .hook("preAction", () => {
      const { plot, picture } = command.opts<{ plot?: string; picture?: string }>();
      if (picture !== undefined && plot === undefined) command.error("error: --picture needs --plot FILE");
    });
}

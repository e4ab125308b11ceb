// Options that several commands have.
import { Option, type Command } from "commander";
import { parseFileName, parseInteger, parseNumber } from "./parse.js";

export interface PlotFlags<Pictures extends readonly string[]> {
  readonly plot?: string;
  readonly picture?: Pictures[number];
}

export function epsOption(description: string): Option {
  return new Option("--eps <error>", description).argParser(parseNumber).default(1e-6, "1e-6");
}

export function refineOption(): Option {
  const option = new Option("--refine <times>", "cut each triangle into four, so many times (default: 0)");
  return option.argParser(parseInteger(0));
}

export function plotOption(subject: string): Option {
  const option = new Option("--plot <file>", `draw ${subject}, as .svg or .png`);
  return option.argParser(parseFileName([".svg", ".png"]));
}

/** For a command that can draw several things. `usual` tells the user which is the default. */
export function withPlotOptions(command: Command, pictures: readonly string[], usual: string): Command {
  return command
    .addOption(plotOption("a picture"))
    .addOption(new Option("--picture <name>", `what --plot draws; by default ${usual}`).choices(pictures))
    .hook("preAction", () => {
      const { plot, picture } = command.opts<PlotFlags<string[]>>();
      if (picture !== undefined && plot === undefined) command.error("error: --picture needs --plot FILE");
    });
}

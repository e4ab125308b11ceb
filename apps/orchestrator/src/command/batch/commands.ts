// What a batch knows of the commands, it learns from their own definitions.
import { InvalidArgumentError, type Option } from "commander";
import type { ENGINE_COMMANDS } from "../engine/flags.js";
import { createProgram } from "../program.js";
import { Interruption } from "../shared/interruption.js";

export type CommandName = (typeof ENGINE_COMMANDS)[number];

/** As on a command line, by their long names. A switch that is on is `true`. */
export type Options = Record<string, string | true>;

/** These say where and how the whole batch runs. */
const OF_THE_BATCH = ["threads", "redis", "store", "timeout", "min-workers", "max-workers", "json", "quiet"];
const OUTPUTS = ["output", "save", "plot", "pattern", "surface", "trace"];

const { commands } = createProgram(new Interruption());

/** Those that an entry may give. */
export function optionsOf(name: CommandName): Option[] {
  const options = commands.find((command) => command.name() === name)?.options ?? [];
  return options.filter((option) => !OF_THE_BATCH.includes(option.name()));
}

export const namesFile = (option: Option): boolean => option.flags.endsWith("<file>");

/** The options of a command that name files to read, and files to write. */
export interface FileOptions {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export function fileOptionsOf(name: CommandName): FileOptions {
  const files = optionsOf(name).flatMap((option) => (namesFile(option) ? option.name() : []));
  const isOutput = (option: string): boolean => OUTPUTS.includes(option);
  return { inputs: files.filter((option) => !isOutput(option)), outputs: files.filter(isOutput) };
}

/** What the command's parsers say against these options. */
export function objectionsTo(name: CommandName, given: Partial<Options>): string[] {
  return optionsOf(name).flatMap((option) => {
    const text = given[option.name()];
    if (text === undefined) return option.mandatory ? `${name} needs the option ${option.name()}` : [];
    try {
      if (text !== true) option.parseArg?.(text, undefined);
      return [];
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      return `option '${option.flags}' argument '${text}' is invalid. ${error.message}`;
    }
  });
}

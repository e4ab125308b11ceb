// What a batch knows of the commands, it learns from their own definitions.
import { CommanderError, type Command, type Option } from "commander";
import { Interruption } from "../shared/interruption.js";
import { createProgram } from "../program.js";

export const COMMANDS = ["sum", "solve", "capacitance", "scatter"] as const;
export type CommandName = (typeof COMMANDS)[number];

/** These say where and how the whole batch runs. */
const OF_THE_BATCH = ["threads", "redis", "store", "timeout", "min-workers", "max-workers", "json", "quiet"];
const OUTPUTS = ["output", "save", "plot", "pattern", "surface", "trace"];

function commandNamed(name: CommandName): Command {
  return createProgram(new Interruption()).commands.find((command) => command.name() === name) as Command;
}

/** Those that an entry may give. */
export function optionsOf(name: CommandName): Option[] {
  return commandNamed(name).options.filter((option) => !OF_THE_BATCH.includes(option.name()));
}

/** The options of a command that name files to read, and files to write. */
export function fileOptionsOf(name: CommandName): { inputs: string[]; outputs: string[] } {
  const files = optionsOf(name).flatMap((option) => (option.flags.endsWith("<file>") ? option.name() : []));
  const isOutput = (option: string): boolean => OUTPUTS.includes(option);
  return { inputs: files.filter((option) => !isOutput(option)), outputs: files.filter(isOutput) };
}

/** What the command's parsers say against these options, if anything. */
export function objectionTo(name: CommandName, args: readonly string[]): string | undefined {
  const command = commandNamed(name).configureOutput({ writeErr: () => undefined });
  try {
    command.parseOptions([...args]);
  } catch (error) {
    if (error instanceof CommanderError) return error.message.replace(/^error: /, "");
    throw error;
  }
  const isMissing = (option: Option): boolean => command.getOptionValue(option.attributeName()) === undefined;
  const missing = command.options.find((option) => option.mandatory && isMissing(option));
  return missing && `${name} needs the option ${missing.name()}`;
}

// The options that say where a command's jobs run.
import type { ConnectionOptions } from "@farfield/runtime/cluster";
import { Option, type Command } from "commander";
import { usageError } from "../shared/errors.js";
import { parseFileName, parseInteger, parseSeconds } from "../shared/parse.js";
import { warn, withReportOptions, type ReportFlags } from "../shared/report.js";

/** Those that take {@link withEngineOptions}, which are those that a batch may list and a cluster may resume. */
export const ENGINE_COMMANDS = ["sum", "solve", "capacitance", "scatter"] as const;

/** How to reach a cluster. */
export interface ConnectionFlags {
  readonly redis?: string;
  readonly store?: string;
  readonly timeout?: number;
}

/** How a command was called, which is all that `resume` needs to call it again. */
export interface Recipe {
  readonly directory: string;
  /** The command's name and arguments, without those that say how to reach the cluster. */
  readonly args: readonly string[];
}

/** How to run a job on a cluster. */
export interface ClusterFlags extends ConnectionFlags {
  readonly minWorkers?: number;
  readonly maxWorkers?: number;
}

/** A cluster, or else threads. */
export interface RunnerFlags extends ClusterFlags {
  readonly threads?: number;
}

export interface EngineFlags extends RunnerFlags, ReportFlags {
  readonly partitions?: number;
  readonly trace?: string;
  /** A module of kernels, which each thread loads too. */
  readonly kernelModule?: string;
  /** No user gives this: the program adds it, and `resume` adds the id. */
  readonly run?: { readonly recipe: Recipe; readonly id?: string };
}

export function toConnectionOptions({ redis, store, timeout }: ConnectionFlags): ConnectionOptions {
  if (!redis) throw usageError("no Redis is named; give --redis URL or set FARFIELD_REDIS");
  return { redis, store: store || undefined, timeoutSeconds: timeout, onWarning: warn };
}

/** Whether any of these options is on the command line, and not just in the environment or a default. */
export function isAnyGiven(command: Command, ...names: string[]): boolean {
  return names.some((name) => command.getOptionValueSource(name) === "cli");
}

export function withConnectionOptions(command: Command, { store = true } = {}): Command {
  const storeHelp = "a shared directory, or Redis URLs with commas between (default: the same Redis)";
  command.addOption(new Option("--redis <url>", "the cluster's Redis").env("FARFIELD_REDIS"));
  if (store) command.addOption(new Option("--store <place>", storeHelp).env("FARFIELD_STORE"));
  return command.option("--timeout <seconds>", "wait for Redis or for workers (default: 30)", parseSeconds);
}

export function withClusterOptions(command: Command): Command {
  return withConnectionOptions(command)
    .option("--min-workers <count>", "start once this many workers are there (default: 1)", parseInteger(1))
    .option("--max-workers <count>", "use no more workers than this (default: all)", parseInteger(1))
    .hook("preAction", () => {
      const { minWorkers = 1, maxWorkers = Infinity } = command.opts<ClusterFlags>();
      if (minWorkers > maxWorkers) command.error("error: --min-workers is greater than --max-workers");
    });
}

export function withRunnerOptions(command: Command): Command {
  command.option("--threads <count>", "most threads to use (default: the cores available)", parseInteger(1));
  return withClusterOptions(command).hook("preAction", () => {
    const { redis, threads } = command.opts<RunnerFlags>();
    if (redis && threads !== undefined) warn("--threads has no effect with --redis; give it to the workers");
    if (!redis && isAnyGiven(command, "store", "timeout", "minWorkers", "maxWorkers"))
      command.error("error: --store, --timeout, --min-workers and --max-workers need --redis");
  });
}

/** A recipe is stored in Redis, so it must not hold these options: they may have passwords. */
function recipeOf(args: readonly string[]): Recipe {
  const option = /^--(redis|store|timeout|min-workers|max-workers)(=|$)/;
  const isValue = (index: number): boolean => option.exec(args[index - 1] ?? "")?.[2] === "";
  return {
    directory: process.cwd(),
    args: args.filter((arg, index) => !option.test(arg) && !isValue(index)),
  };
}

/** For a command whose work is a job. */
export function withEngineOptions(command: Command): Command {
  command
    .option(
      "--partitions <count>",
      "most pieces to cut the work into (default: by its size)",
      parseInteger(1),
    )
    .option(
      "--trace <file>",
      "write the timeline of the tasks as .json, for Perfetto and for scale --from",
      parseFileName([".json"], { gzip: true }),
    )
    .hook("preAction", () => {
      const { run = { recipe: recipeOf(command.parent?.args ?? []) } } = command.opts<EngineFlags>();
      command.setOptionValue("run", run);
    });
  return withReportOptions(withRunnerOptions(command));
}

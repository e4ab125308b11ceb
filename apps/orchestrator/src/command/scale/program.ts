import { Argument, InvalidArgumentError, Option, type Command } from "commander";
import { isAnyGiven, withConnectionOptions, type ConnectionFlags } from "../engine/flags.js";
import { CLOUDS, MATRICES } from "../generate/program.js";
import type { Interruption } from "../shared/interruption.js";
import { plotOption } from "../shared/options.js";
import { parseBytes, parseFileName, parseInteger, parseList, parseTolerance } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

export type Subject = "sum" | "solve";

export interface PredictFlags {
  readonly predict?: readonly number[];
  readonly networkSpeed: number;
  readonly storeKind: "redis" | "directory";
  readonly storeSpeed?: number;
  readonly sharedCores?: number;
}

export interface ScaleFlags extends ConnectionFlags, ReportFlags, PredictFlags {
  readonly count?: readonly number[];
  readonly eps?: readonly number[];
  readonly workers?: readonly number[];
  readonly weak?: boolean;
  readonly repeats: number;
  /** A kind of `generate`. */
  readonly input?: string;
  readonly method?: string;
  readonly partitions?: number;
  readonly local?: boolean;
  /** A trace to predict from, in place of runs. */
  readonly from?: string;
  readonly output?: readonly string[];
  readonly plot?: string;
}

const MOST_PREDICTED = 16_384;
const OF_RUNS = ["count", "eps", "workers", "weak", "repeats", "input", "method", "partitions", "local"];
const OF_PREDICTIONS = ["from", "networkSpeed", "storeKind", "storeSpeed", "sharedCores"];

const parseOutput = parseFileName([".json", ".csv", ".html"]);

/** Links are sold by the bit, so "10Gb" must not pass for ten gigabytes. */
function parseSpeed(text: string): number {
  if (/b(it|ps|\/s|it\/s)?$/.test(text))
    throw new InvalidArgumentError("Expected bytes with a capital B, not bits: 10 Gb/s is 1.25GB.");
  return parseBytes(text);
}

function withExperimentOptions(command: Command): Command {
  const counts = parseList(parseInteger(1));
  return command
    .option("-n, --count <list>", "points (default: 1e6) or unknowns (default: 1e5), as in 1e5,1e6", counts)
    .option("--eps <list>", "tolerances, of a sum or of hif", parseList(parseTolerance(1e-15)))
    .option("--workers <list>", "threads or workers (default: 1, 2, 4 … up to the cores)", counts)
    .option("--weak", "make -n the size for each worker")
    .option("--repeats <count>", "runs for each row", parseInteger(1), 3)
    .option("--input <kind>", "a kind of generate (default: cube, or poisson3d)")
    .addOption(new Option("--method <name>", "of a solve").choices(["multifrontal", "hif"]))
    .option("--partitions <count>", "most pieces to cut the work into", parseInteger(1))
    .option("--local", "start worker processes and a Redis on this machine, in place of threads");
}

function withPredictionOptions(command: Command): Command {
  const speed = new Option("--network-speed <bytes>", "a second, for each node's link").argParser(parseSpeed);
  const store = new Option("--store-kind <kind>", "the predicted store").choices(["redis", "directory"]);
  const from = new Option("--from <trace>", "predict from a file of --trace, and run nothing");
  return command
    .option(
      "--predict <list>",
      "counts of workers to predict for",
      parseList(parseInteger(1, MOST_PREDICTED)),
    )
    .addOption(from.conflicts(OF_RUNS))
    .addOption(speed.default(1.25e9, "1.25GB"))
    .addOption(store.default("redis"))
    .option(
      "--store-speed <bytes>",
      "a second, in all (default: 1GB for redis, 50GB for a directory)",
      parseSpeed,
    )
    .option("--shared-cores <count>", "predict for one machine with these cores", parseInteger(1));
}

function objectionTo(command: Command, subject: Subject, flags: ScaleFlags): string | undefined {
  if (!flags.predict && isAnyGiven(command, ...OF_PREDICTIONS))
    return "--from, --network-speed, --store-kind, --store-speed and --shared-cores need --predict";
  if (flags.local && isAnyGiven(command, "redis")) return "--local starts its own Redis; leave out --redis";
  if (!flags.local && !flags.redis && isAnyGiven(command, "store", "timeout"))
    return "--store and --timeout need --redis or --local";
  const kinds: readonly string[] = subject === "sum" ? CLOUDS : MATRICES;
  if (flags.input !== undefined && !kinds.includes(flags.input))
    return `the --input of a ${subject} is one of ${kinds.join(", ")}. For a file of your own, record a --trace and give it to --from`;
  if (subject === "sum" && flags.method) return "--method is only for a solve";
  if (subject === "solve" && flags.eps && flags.method !== "hif")
    return "the --eps of a solve needs --method hif";
  return undefined;
}

export function defineScale(program: Command, interruption: Interruption): void {
  const command = program
    .command("scale")
    .description("measure and predict how a sum or a solve scales")
    .addArgument(new Argument("<subject>", "what to run").choices(["sum", "solve"]))
    .option(
      "-o, --output <file>",
      "write the rows as .json, .csv or .html; may be repeated",
      (path: string, earlier: string[] = []) => [...earlier, parseOutput(path)],
    )
    .addOption(plotOption("the times"));
  withConnectionOptions(withPredictionOptions(withExperimentOptions(command)));
  withReportOptions(command).action(async (subject: Subject, flags: ScaleFlags) => {
    const objection = objectionTo(command, subject, flags);
    if (objection) command.error(`error: ${objection}`);
    await (await import("./run.js")).runScale(subject, flags, interruption);
  });
}

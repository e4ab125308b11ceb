// The options of `scale`. Its action imports its own file, so that a run loads only what it uses.
import { Argument, Option, type Command } from "commander";
import { withConnectionOptions } from "../cluster/program.js";
import type { Interruption } from "../shared/interruption.js";
import { parseBytes, parseInteger, parseList, parseTolerance } from "../shared/parse.js";
import { withReportOptions } from "../shared/report.js";
import type { ScaleFlags, Subject } from "./options.js";

const MOST_PREDICTED = 16_384;
const OF_RUNS = ["count", "eps", "workers", "weak", "repeats", "input", "method", "partitions", "local"];
const OF_PREDICTIONS = ["from", "networkSpeed", "storeKind", "storeSpeed", "sharedCores"];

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
  const speed = new Option("--network-speed <bytes>", "a second, for each node's link").argParser(parseBytes);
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
      parseBytes,
    )
    .option("--shared-cores <count>", "predict for one machine with these cores", parseInteger(1));
}

export function defineScale(program: Command, interruption: Interruption): void {
  const command = program
    .command("scale")
    .description("measure and predict how a sum or a solve scales")
    .addArgument(new Argument("<subject>", "what to run").choices(["sum", "solve"]))
    .option(
      "-o, --output <file>",
      "write the rows as .json, .csv or .html; may be repeated",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option("--plot <file>", "draw the times, as .svg or .png");
  withReportOptions(withConnectionOptions(withPredictionOptions(withExperimentOptions(command)))).action(
    async (subject: Subject, options: ScaleFlags) => {
      const isGiven = (name: string): boolean => command.getOptionValueSource(name) === "cli";
      if (!options.predict && OF_PREDICTIONS.some(isGiven))
        command.error(
          "error: --from, --network-speed, --store-kind, --store-speed and --shared-cores need --predict",
        );
      if (options.local && isGiven("redis"))
        command.error("error: --local starts its own Redis; leave out --redis");
      if (!options.local && !options.redis && ["store", "timeout"].some(isGiven))
        command.error("error: --store and --timeout need --redis or --local");
      if (subject === "sum" && options.method) command.error("error: --method is only for a solve");
      if (subject === "solve" && options.eps && options.method !== "hif")
        command.error("error: the --eps of a solve needs --method hif");
      const { runScale } = await import("./run.js");
      await runScale(subject, options, interruption);
    },
  );
}

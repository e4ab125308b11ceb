// The commands and their options. Each action imports its own file, so that a run loads only what it uses.
import { Argument, Command, Option } from "commander";
import { defineClusterCommands, withClusterOptions } from "./cluster-program.js";
import type { GenerateOptions, Kind } from "./generate.js";
import type { Interruption } from "./interruption.js";
import { parseCharges, parseDimension, parseInteger, parseNumber } from "./parse.js";
import { withoutPasswords, withReportOptions, type ReportOptions } from "./report.js";
import type { SumOptions } from "./sum.js";
import { version } from "./version.js";

function defineSum(program: Command, interruption: Interruption): void {
  const kernel = new Option("--kernel <name>", "1/r or 1/(4πr)").choices(["coulomb", "laplace"]);
  const eps = new Option("--eps <tolerance>", "relative error allowed, down to 1e-12").argParser(parseNumber);
  const command = program
    .command("sum")
    .description("compute the potential and its gradient at every particle")
    .argument("<particles>", "a table, .npy, .pqr or .xyz file, which may be gzipped")
    .option("-o, --output <file>", "write the results, in input order, as .csv, .tsv, .txt or .npy")
    .addOption(kernel.default("coulomb"))
    .addOption(eps.default(1e-6, "1e-6"))
    .option("--derivatives <order>", "0: potential, 1: and gradient, 2: and Hessian", parseInteger(0, 2), 1)
    .option("--dim <dimension>", "coordinates of a point; only 3", parseDimension, 3)
    .option("--targets <file>", "evaluate at these points instead of at the particles")
    .option("--columns <list>", "where the particles' columns are, as in x=1,y=2,z=3,q=5")
    .option("--charges <list>", "charges by element or type, as in O=-0.8476,H=0.4238", parseCharges)
    .option("--frame <number>", "the frame or model to read, from 1 (default: the first)", parseInteger(1))
    .option("--check <count>", "targets to check against the direct sum (default: up to 32)", parseInteger(0))
    .option("--threads <count>", "most threads to use (default: the cores available)", parseInteger(1))
    .option(
      "--partitions <count>",
      "most pieces to cut the work into (default: by its size)",
      parseInteger(1),
    );
  withReportOptions(withClusterOptions(command)).action(async (path: string, options: SumOptions) => {
    const { runSum } = await import("./sum.js");
    await runSum(path, options, interruption);
  });
}

function defineGenerate(program: Command, interruption: Interruption): void {
  const kinds: Kind[] = ["cube", "sphere", "cylinder", "plummer", "grid", "salt"];
  const command = program
    .command("generate")
    .description("write a file of example particles")
    .addArgument(new Argument("<kind>", "their distribution").choices(kinds))
    .requiredOption("-o, --output <file>", "a .csv, .tsv, .txt or .npy file, with the columns x, y, z, q")
    .option("-n, --count <count>", "how many particles", parseInteger(1), 100_000)
    .option("--seed <integer>", "the same seed gives the same particles", parseInteger(0), 1);
  withReportOptions(command).action(async (kind: Kind, options: GenerateOptions) => {
    const { runGenerate } = await import("./generate.js");
    await runGenerate(kind, options, interruption);
  });
}

function defineDoctor(program: Command): void {
  const command = program
    .command("doctor")
    .description("describe this installation and test it")
    .option("--build", "first compile the native addon, with $CC or cc");
  withReportOptions(command).action(async (options: ReportOptions & { build?: boolean }) => {
    if (options.build) await (await import("./build-addon.js")).buildAddon();
    const { runDoctor } = await import("./doctor.js");
    await runDoctor(options);
  });
}

export function createProgram(interruption: Interruption): Command {
  const program = new Command("farfield")
    .description("Fast multipole sums over all pairs of particles, to the accuracy asked.")
    .version(version)
    .showHelpAfterError("Add --help for usage.")
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  defineSum(program, interruption);
  defineGenerate(program, interruption);
  defineClusterCommands(program);
  defineDoctor(program);
  return program;
}

// The commands and their options. Each action imports its own file, so that a run loads only what it uses.
import type { GridExample } from "@farfield/factorization";
import { Argument, Command, Option } from "commander";
import type { CapacitanceFlags } from "./capacitance/run.js";
import { defineBatch } from "./batch/program.js";
import { defineClusterCommands, withClusterOptions } from "./cluster/program.js";
import type { GenerateMatrixFlags } from "./generate/matrix.js";
import type { Kind } from "./generate/particles.js";
import type { Interruption } from "./shared/interruption.js";
import { createCapacitance } from "./capacitance/program.js";
import { parseBytes, parseInteger, parseTolerance } from "./shared/parse.js";
import { PICTURES, withPlotOptions } from "./shared/plot-flags.js";
import { withoutPasswords, withReportOptions, type ReportFlags } from "./shared/report.js";
import { defineScale } from "./scale/program.js";
import type { ScatterFlags } from "./scatter/obstacle.js";
import { createScatter } from "./scatter/program.js";
import type { SolveFlags } from "./solve/options.js";
import { createSum } from "./sum/program.js";
import type { SumFlags } from "./sum/run.js";
import { version } from "../version.js";
import { defineWavelet } from "./wavelet/program.js";

/** Lets a command choose where its job runs. */
function withEngineOptions(command: Command): Command {
  command
    .option("--threads <count>", "most threads to use (default: the cores available)", parseInteger(1))
    .option(
      "--partitions <count>",
      "most pieces to cut the work into (default: by its size)",
      parseInteger(1),
    )
    .option("--trace <file>", "write the timeline of the tasks as .json, for Perfetto and for scale --from")
    .hook("preAction", async () => {
      const { trace, ...others } = command.opts<{ trace?: string }>();
      if (trace === undefined) return;
      const texts = [...command.args, ...Object.values<unknown>(others)].filter(
        (one) => typeof one === "string",
      );
      (await import("./engine/trace.js")).checkTracePath(trace, texts);
    });
  return withClusterOptions(command);
}

function defineSum(program: Command, interruption: Interruption): void {
  withReportOptions(withEngineOptions(createSum(program))).action(
    async (path: string, options: SumFlags) => {
      const { runSum } = await import("./sum/run.js");
      await runSum(path, options, interruption);
    },
  );
}

function defineSolve(program: Command, interruption: Interruption): void {
  const method = new Option("--method <name>", "exact (the default), or compressed and iterated");
  const compression = new Option("--compression <name>", "hif: interpolative (the default) or by the SVD");
  const command = program
    .command("solve")
    .description("solve a sparse linear system Ax = b")
    .argument("<matrix>", "a .mtx, .npz or .npy file, which may be gzipped, or a factor from --save")
    .option("-o, --output <file>", "write x as .csv, .tsv, .txt, .npy or .mtx")
    .option("--rhs <file>", "a column for each b, as a table, .npy or .mtx (default: b = A·1)")
    .option("--transpose", "solve with the transpose of A")
    .option("--coordinates <file>", "a point for each unknown, for a geometric ordering")
    .option("--save <file>", "save the factor, to give later in place of the matrix")
    .option("--memory-limit <size>", "refuse to start an exact factor that needs more, as in 8GB", parseBytes)
    .addOption(method.choices(["multifrontal", "hif"]))
    .option(
      "--eps <tolerance>",
      "hif: the relative error of each compression (default: 1e-3)",
      parseTolerance(1e-15),
    )
    .option("--edges", "hif: in 3D, compress edges as well as faces")
    .addOption(compression.choices(["id", "svd"]))
    .option(
      "--tolerance <residual>",
      "hif: iterate to this relative residual (default: 1e-12)",
      parseTolerance(1e-15),
    )
    .option("--max-iterations <count>", "hif: give up after this many (default: 500)", parseInteger(1));
  withPlotOptions(command, PICTURES.solve, "the dissection, or for hif the convergence");
  withReportOptions(withEngineOptions(command)).action(async (path: string, options: SolveFlags) => {
    const { runSolve } = await import("./solve/run.js");
    await runSolve(path, options, interruption);
  });
}

function defineCapacitance(program: Command, interruption: Interruption): void {
  withReportOptions(withEngineOptions(createCapacitance(program))).action(
    async (path: string, options: CapacitanceFlags) => {
      const { runCapacitance } = await import("./capacitance/run.js");
      await runCapacitance(path, options, interruption);
    },
  );
}

function defineScatter(program: Command, interruption: Interruption): void {
  withReportOptions(withEngineOptions(createScatter(program))).action(
    async (path: string, flags: ScatterFlags) => {
      const { runScatter } = await import("./scatter/run.js");
      await runScatter(path, flags, interruption);
    },
  );
}

function defineGenerate(program: Command, interruption: Interruption): void {
  const clouds: Kind[] = ["cube", "sphere", "cylinder", "plummer", "grid", "salt"];
  const matrices = ["poisson", "contrast", "helmholtz"].flatMap((name) => [`${name}2d`, `${name}3d`]);
  const command = program
    .command("generate")
    .description("write example particles, or an example matrix with its coordinates")
    .addArgument(new Argument("<kind>", "a distribution or an operator").choices([...clouds, ...matrices]))
    .requiredOption("-o, --output <file>", "particles: .csv, .tsv, .txt or .npy; a matrix: .mtx or .npz")
    .option(
      "-n, --count <count>",
      "particles (default: 100000), or a grid's side (255 in 2D, 31 in 3D)",
      parseInteger(1),
    )
    .option("--dim <dimension>", "coordinates of a particle (default: 3)", parseInteger(1, 3))
    .option("--seed <integer>", "the same seed gives the same file", parseInteger(0), 1)
    .option("--coordinates <file>", "for a matrix NAME.mtx (default: NAME.coordinates.npy)");
  withReportOptions(command).action(async (kind: string, options: GenerateMatrixFlags) => {
    if (matrices.includes(kind)) {
      if (options.dim !== undefined) command.error("error: --dim is only for particles");
      const { runGenerateMatrix } = await import("./generate/matrix.js");
      return runGenerateMatrix(kind as GridExample, options, interruption);
    }
    if (options.coordinates !== undefined) command.error("error: --coordinates is only for a matrix");
    const { runGenerate } = await import("./generate/particles.js");
    await runGenerate(kind as Kind, options, interruption);
  });
}

function defineDoctor(program: Command): void {
  const command = program
    .command("doctor")
    .description("describe this installation and test it")
    .option("--build", "first compile the native addon, with $CC or cc");
  withReportOptions(command).action(async (options: ReportFlags & { build?: boolean }) => {
    if (options.build) await (await import("./doctor/build-addon.js")).buildAddon();
    const { runDoctor } = await import("./doctor/run.js");
    await runDoctor(options);
  });
}

export function createProgram(interruption: Interruption): Command {
  const program = new Command("farfield")
    .description("Fast multipole sums, sparse direct solvers and wavelets, to the accuracy asked.")
    .version(version)
    .showHelpAfterError("Add --help for usage.")
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  defineSum(program, interruption);
  defineSolve(program, interruption);
  defineCapacitance(program, interruption);
  defineScatter(program, interruption);
  defineWavelet(program, interruption);
  defineGenerate(program, interruption);
  defineBatch(program, interruption);
  defineScale(program, interruption);
  defineClusterCommands(program);
  defineDoctor(program);
  return program;
}

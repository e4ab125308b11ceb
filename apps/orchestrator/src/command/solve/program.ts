import { Option, type Command } from "commander";
import { withEngineOptions, type EngineFlags } from "../engine/flags.js";
import type { Interruption } from "../shared/interruption.js";
import { withPlotOptions, type PlotFlags } from "../shared/options.js";
import { parseBytes, parseInteger, parseTolerance } from "../shared/parse.js";

const PICTURES = ["dissection", "matrix", "convergence"] as const;

export interface SolveFlags extends EngineFlags, PlotFlags<typeof PICTURES> {
  readonly output?: string;
  readonly rhs?: string;
  readonly transpose?: boolean;
  readonly coordinates?: string;
  readonly save?: string;
  /** In bytes. */
  readonly memoryLimit?: number;
  readonly method?: "multifrontal" | "hif";
  readonly eps?: number;
  readonly edges?: boolean;
  readonly compression?: "id" | "svd";
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

export function defineSolve(program: Command, interruption: Interruption): void {
  const method = new Option("--method <name>", "exact (the default), or compressed and iterated");
  const compression = new Option("--compression <name>", "hif: interpolative (the default) or by the SVD");
  const tolerance = parseTolerance(1e-15);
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
    .option("--eps <error>", "hif: the relative error of each compression (default: 1e-3)", tolerance)
    .option("--edges", "hif: in 3D, compress edges as well as faces")
    .addOption(compression.choices(["id", "svd"]))
    .option("--tolerance <residual>", "hif: iterate to this relative residual (default: 1e-12)", tolerance)
    .option("--max-iterations <count>", "hif: give up after this many (default: 500)", parseInteger(1));
  withPlotOptions(command, PICTURES, "the dissection, or for hif the convergence");
  withEngineOptions(command).action(async (path: string, flags: SolveFlags) =>
    (await import("./run.js")).runSolve(path, flags, interruption),
  );
}

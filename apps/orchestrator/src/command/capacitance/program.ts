import type { Command } from "commander";
import { withEngineOptions, type EngineFlags } from "../engine/flags.js";
import type { Interruption } from "../shared/interruption.js";
import { epsOption, plotOption, refineOption } from "../shared/options.js";
import { parseFileName, parseInteger, TABLE_ENDINGS } from "../shared/parse.js";

export interface CapacitanceFlags extends EngineFlags {
  readonly output?: string;
  readonly plot?: string;
  readonly eps: number;
  readonly refine?: number;
  readonly maxIterations?: number;
}

export function defineCapacitance(program: Command, interruption: Interruption): void {
  const command = program
    .command("capacitance")
    .description("compute the capacitance matrix of a mesh's conductors, and their charge density")
    .argument("<mesh>", "an STL, OBJ or Gmsh file, which may be gzipped")
    .option(
      "-o, --output <file>",
      "write the charge density as .vtk, .csv, .tsv, .txt or .npy",
      parseFileName([".vtk", ...TABLE_ENDINGS], { gzip: true }),
    )
    .addOption(plotOption("the charge density"))
    .addOption(epsOption("relative error allowed on this mesh, down to 1e-10"))
    .addOption(refineOption())
    .option("--max-iterations <count>", "give up after this many (default: 500)", parseInteger(1));
  withEngineOptions(command).action(async (path: string, flags: CapacitanceFlags) =>
    (await import("./run.js")).runCapacitance(path, flags, interruption),
  );
}

import type { SurfaceBoundary } from "@farfield/boundary";
import { toNumber } from "@farfield/formats/text";
import { InvalidArgumentError, Option, type Command } from "commander";
import { withEngineOptions, type EngineFlags } from "../engine/flags.js";
import type { Interruption } from "../shared/interruption.js";
import { epsOption, plotOption, refineOption } from "../shared/options.js";
import { parseFileName, parseInteger, parseNumbers, parseTableName } from "../shared/parse.js";

export interface ScatterFlags extends EngineFlags {
  readonly wavenumber: number;
  readonly boundary: SurfaceBoundary;
  readonly direction?: readonly number[];
  readonly polarization?: readonly number[];
  readonly smooth?: boolean;
  readonly refine?: number;
  readonly eps: number;
  readonly maxIterations?: number;
  readonly targets?: string;
  readonly output?: string;
  readonly pattern?: string;
  readonly plot?: string;
  readonly angles?: number;
  readonly surface?: string;
}

function parseWavenumber(text: string): number {
  const value = toNumber(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError("Expected a real number above 0.");
}

function withOutputOptions(command: Command): Command {
  return command
    .option("--targets <file>", "points at which to evaluate the scattered field")
    .option(
      "-o, --output <file>",
      "write that field, in their order, as .csv, .tsv, .txt or .npy",
      parseTableName,
    )
    .option(
      "--pattern <file>",
      "write the far-field pattern and the cross section by angle, as a table",
      parseTableName,
    )
    .addOption(plotOption("the cross section by angle"))
    .option("--angles <count>", "in a full turn of those two (default: 360 or more)", parseInteger(4, 1e6))
    .option(
      "--surface <file>",
      "write the values on the surface as .vtk, for ParaView",
      parseFileName([".vtk"], { gzip: true }),
    );
}

export function defineScatter(program: Command, interruption: Interruption): void {
  const boundary = new Option("--boundary <kind>", "sound-soft, sound-hard, or a perfect conductor");
  const command = program
    .command("scatter")
    .description("scatter a plane wave of sound or radar off an obstacle")
    .argument("<shape>", "an STL, OBJ or Gmsh mesh, or a file of curves in the plane")
    .requiredOption("--wavenumber <number>", "k = 2π / wavelength, in the shape's units", parseWavenumber)
    .addOption(boundary.choices(["soft", "hard", "conductor"]).default("soft"))
    .option("--direction <vector>", "where the wave goes (default: 1,0,0)", parseNumbers)
    .option("--polarization <vector>", "conductor: the electric field (default: nearest to z)", parseNumbers)
    .option("--smooth", "curves: a smooth curve through the points, in place of a polygon")
    .addOption(refineOption())
    .addOption(epsOption("relative error allowed in sums and iterations"))
    .option("--max-iterations <count>", "give up after this many (default: 1000)", parseInteger(1));
  withEngineOptions(withOutputOptions(command)).action(async (path: string, flags: ScatterFlags) =>
    (await import("./run.js")).runScatter(path, flags, interruption),
  );
}

import type { GridExample } from "@farfield/factorization";
import { Argument, type Command } from "commander";
import type { Interruption } from "../shared/interruption.js";
import { parseInteger } from "../shared/parse.js";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

export const CLOUDS = ["cube", "sphere", "cylinder", "plummer", "grid", "salt"] as const;
export type Cloud = (typeof CLOUDS)[number];
export const MATRICES = ["poisson", "contrast", "helmholtz"].flatMap((name) => [`${name}2d`, `${name}3d`]);

export interface GenerateFlags extends ReportFlags {
  readonly output: string;
  readonly count?: number;
  readonly dim?: number;
  readonly seed: number;
  readonly coordinates?: string;
}

export function defineGenerate(program: Command, interruption: Interruption): void {
  const command = program
    .command("generate")
    .description("write example particles, or an example matrix with its coordinates")
    .addArgument(new Argument("<kind>", "a distribution or an operator").choices([...CLOUDS, ...MATRICES]))
    .requiredOption("-o, --output <file>", "particles: .csv, .tsv, .txt or .npy; a matrix: .mtx or .npz")
    .option(
      "-n, --count <count>",
      "particles (default: 100000), or a grid's side (255 in 2D, 31 in 3D)",
      parseInteger(1),
    )
    .option("--dim <dimension>", "coordinates of a particle (default: 3)", parseInteger(1, 3))
    .option("--seed <integer>", "the same seed gives the same file", parseInteger(0), 1)
    .option("--coordinates <file>", "for a matrix NAME.mtx (default: NAME.coordinates.npy)");
  withReportOptions(command).action(async (kind: string, flags: GenerateFlags) => {
    if (MATRICES.includes(kind)) {
      if (flags.dim !== undefined) command.error("error: --dim is only for particles");
      return (await import("./matrix.js")).generateMatrix(kind as GridExample, flags, interruption);
    }
    if (flags.coordinates !== undefined) command.error("error: --coordinates is only for a matrix");
    return (await import("./particles.js")).generateParticles(kind as Cloud, flags, interruption);
  });
}

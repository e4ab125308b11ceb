// The options of `sum`. Its action imports its own file, so that a run loads only what it uses.
import type { Side } from "@farfield/fmm";
import { InvalidArgumentError, Option, type Command } from "commander";
import { parseCharges, parseComplex, parseInteger, parseNumber, parseNumbers } from "../shared/parse.js";
import { PICTURES, withPlotOptions } from "../shared/plot-flags.js";

const KERNELS = [
  "coulomb",
  "laplace",
  "cauchy",
  "yukawa",
  "helmholtz",
  "stokes",
  "plummer",
  "gauss",
] as const;
export type KernelName = (typeof KERNELS)[number];

export const AXES: readonly string[] = ["x", "y", "z"];

/** What lies at the low and the high end of some axes, by their letters. */
export type Walls = Readonly<Partial<Record<string, readonly [Side, Side]>>>;

function parseAxes(text: string): string {
  const letters = text.toLowerCase().replaceAll(",", "");
  if (letters === "none") return "";
  if (/^[xyz]+$/.test(letters) && new Set(letters).size === letters.length) return letters;
  throw new InvalidArgumentError("Expected axes such as xyz or xy, or none.");
}

/** Parses `x=neumann,y=dirichlet:free` or `xy=dirichlet`. A repeated option adds to the `earlier` ones. */
function parseWalls(text: string, earlier: Walls = {}): Walls {
  const walls = { ...earlier };
  for (const item of text.toLowerCase().split(",")) {
    const match = /^([xyz]+)=(dirichlet|neumann|free)(?::(dirichlet|neumann|free))?$/.exec(item.trim());
    if (!match)
      throw new InvalidArgumentError(
        `Found "${item}"; expected AXES=SIDE or AXES=LOW:HIGH, of dirichlet, neumann and free.`,
      );
    const [, axes, low, high = low] = match;
    for (const axis of axes) {
      if (axis in walls) throw new InvalidArgumentError(`${axis} is given twice.`);
      walls[axis] = [low as Side, high as Side];
    }
  }
  return walls;
}

function withKernelOptions(command: Command): Command {
  const kernel = new Option("--kernel <name>", "the function of each pair")
    .choices(KERNELS)
    .default("coulomb");
  return command
    .addOption(kernel.conflicts("kernelModule"))
    .option(
      "--wavenumber <number>",
      "yukawa: κ in exp(−κr); helmholtz: k in exp(ikr), as in 2.5 or 2.5+1i",
      parseComplex,
    )
    .option("--viscosity <number>", "stokes: μ (default: 1)", parseNumber)
    .option("--softening <length>", "plummer: ε in 1/√(r² + ε²)", parseNumber)
    .option("--delta <number>", "gauss: δ in exp(−r²/δ)", parseNumber)
    .option("--kernel-module <file>", "a module whose default export is your own kernel")
    .option(
      "--dim <dimension>",
      "coordinates of a point (default: the kernel's own, or 3)",
      parseInteger(1, 3),
    );
}

function withBoundaryOptions(command: Command): Command {
  return command
    .option(
      "--periodic <axes>",
      "the edges along which the cell repeats, as in xyz or xy, or none",
      parseAxes,
    )
    .option(
      "--cell <numbers>",
      "its lengths or its edge vectors, as in 20,20,30 (default: the file's)",
      parseNumbers,
    )
    .option("--walls <list>", "what bounds other axes, as in x=neumann,y=dirichlet:free", parseWalls)
    .option(
      "--origin <numbers>",
      "the cell's low corner, for walls (default: the file's, or 0)",
      parseNumbers,
    )
    .option(
      "--dielectric <permittivity>",
      "around a fully periodic sample (default: a conductor)",
      parseNumber,
    );
}

function withFileOptions(command: Command): Command {
  return command
    .option("--targets <file>", "evaluate at these points instead of at the particles")
    .option("--columns <list>", "where the particles' columns are, as in x=1,y=2,z=3,q=5")
    .option("--charges <list>", "charges by element or type, as in O=-0.8476,H=0.4238", parseCharges)
    .option("--frame <number>", "the frame or model to read, from 1 (default: the first)", parseInteger(1))
    .option("--atom-style <name>", "of a LAMMPS data file that names none, as in full");
}

/** The command with its own options. */
export function createSum(program: Command): Command {
  const eps = new Option("--eps <tolerance>", "relative error allowed, down to 1e-12").argParser(parseNumber);
  const command = program
    .command("sum")
    .description("compute the potential and its gradient at every particle")
    .argument("<particles>", "a table, .npy, .pqr, .xyz or LAMMPS file, which may be gzipped")
    .option("-o, --output <file>", "write the results, in input order, as .csv, .tsv, .txt or .npy")
    .addOption(eps.default(1e-6, "1e-6"))
    .option(
      "--derivatives <order>",
      "0: potential, 1: and gradient (the default), 2: and Hessian",
      parseInteger(0, 2),
    )
    .option(
      "--check <count>",
      "targets to check against the direct sum (default: up to 32)",
      parseInteger(0),
    );
  withPlotOptions(command, PICTURES.sum, "the potential");
  return withFileOptions(withBoundaryOptions(withKernelOptions(command)));
}

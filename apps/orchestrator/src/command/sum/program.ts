import type { Side } from "@farfield/fmm";
import type { ParticleOptions } from "@farfield/formats";
import { parseComplex, toNumber } from "@farfield/formats/text";
import { InvalidArgumentError, Option, type Command } from "commander";
import { withEngineOptions, type EngineFlags } from "../engine/flags.js";
import type { Interruption } from "../shared/interruption.js";
import { epsOption, withPlotOptions, type PlotFlags } from "../shared/options.js";
import { parseInteger, parseNumber, parseNumbers, parseTableName } from "../shared/parse.js";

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

const PICTURES = ["potential", "slice", "partitions"] as const;

/** What lies at the low and the high end of some axes, by their letters. */
type Walls = Readonly<Partial<Record<string, readonly [Side, Side]>>>;

export interface KernelParameters {
  readonly wavenumber: { readonly re: number; readonly im: number };
  readonly viscosity: number;
  readonly softening: number;
  readonly delta: number;
}

export interface KernelFlags extends Partial<KernelParameters> {
  readonly kernel: KernelName;
  readonly kernelModule?: string;
}

export interface BoundaryFlags {
  /** The letters of the axes, of which there may be none. */
  readonly periodic?: string;
  readonly cell?: readonly number[];
  readonly origin?: readonly number[];
  readonly walls?: Walls;
  readonly dielectric?: number;
}

type FileFlags = Pick<ParticleOptions, "columns" | "charges" | "frame" | "dim" | "atomStyle">;

export interface SumFlags
  extends EngineFlags, KernelFlags, BoundaryFlags, FileFlags, PlotFlags<typeof PICTURES> {
  readonly output?: string;
  readonly eps: number;
  readonly derivatives?: 0 | 1 | 2;
  readonly check?: number;
  readonly targets?: string;
}

/** Parses "2.5", "-1e-3", "2.5+1i", "2i" or "1-i". Python's j serves as well as i. */
function parseWavenumber(text: string): KernelParameters["wavenumber"] {
  const [re, im] = parseComplex(text.trim().toLowerCase()) ?? [toNumber(text), 0];
  if (Number.isFinite(re) && Number.isFinite(im)) return { re, im };
  throw new InvalidArgumentError("Expected a number, which may be complex, as in 2.5+1i.");
}

/** Parses `O=-0.8476,H=0.4238`. A repeated option adds to the `earlier` ones. */
function parseCharges(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const charges = new Map(Object.entries(earlier));
  for (const item of text.split(",")) {
    const [name, value = "", ...extra] = item.split("=").map((part) => part.trim());
    if (name === "" || extra.length > 0 || !Number.isFinite(toNumber(value))) {
      throw new InvalidArgumentError(`Found "${item}"; expected NAME=CHARGE, as in O=-0.8476,H=0.4238.`);
    }
    if (charges.has(name)) throw new InvalidArgumentError(`${name} is given twice.`);
    charges.set(name, toNumber(value));
  }
  return Object.fromEntries(charges);
}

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
      parseWavenumber,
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

export function defineSum(program: Command, interruption: Interruption): void {
  const command = program
    .command("sum")
    .description("compute the potential and its gradient at every particle")
    .argument("<particles>", "a table, .npy, .pqr, .xyz or LAMMPS file, which may be gzipped")
    .option(
      "-o, --output <file>",
      "write the results, in input order, as .csv, .tsv, .txt or .npy",
      parseTableName,
    )
    .addOption(epsOption("relative error allowed, down to 1e-12"))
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
  withPlotOptions(command, PICTURES, "the potential");
  withFileOptions(withBoundaryOptions(withKernelOptions(command)));
  withEngineOptions(command).action(async (path: string, flags: SumFlags) =>
    (await import("./run.js")).runSum(path, flags, interruption),
  );
}

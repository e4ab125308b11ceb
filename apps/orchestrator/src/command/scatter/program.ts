// The options of `scatter`. Its action imports its own file, so that a run loads only what it uses.
import { InvalidArgumentError, Option, type Command } from "commander";
import { refineOption } from "../capacitance/program.js";
import { parseInteger, parseNumber, parseNumbers } from "../shared/parse.js";

function parseWavenumber(text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError("Expected a real number above 0.");
}

function withOutputOptions(command: Command): Command {
  return command
    .option("--targets <file>", "points at which to evaluate the scattered field")
    .option("-o, --output <file>", "write that field, in their order, as .csv, .tsv, .txt or .npy")
    .option("--pattern <file>", "write the far-field pattern and the cross section by angle, as a table")
    .option("--plot <file>", "draw the cross section by angle, as .svg or .png")
    .option("--angles <count>", "in a full turn of those two (default: 360 or more)", parseInteger(4, 1e6))
    .option("--surface <file>", "write the values on the surface as .vtk, for ParaView");
}

/** The command with its own options. */
export function createScatter(program: Command): Command {
  const boundary = new Option("--boundary <kind>", "sound-soft, sound-hard, or a perfect conductor");
  const eps = new Option("--eps <tolerance>", "relative error allowed in sums and iterations");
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
    .addOption(eps.argParser(parseNumber).default(1e-6, "1e-6"))
    .option("--max-iterations <count>", "give up after this many (default: 1000)", parseInteger(1));
  return withOutputOptions(command);
}

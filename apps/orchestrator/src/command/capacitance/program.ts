// The options of the commands on meshes. They stay apart from the actions, so that a run loads only what it uses.
import { Option, type Command } from "commander";
import { parseInteger, parseNumber } from "../shared/parse.js";

export function refineOption(): Option {
  return new Option("--refine <times>", "cut each triangle into four, so many times (default: 0)").argParser(
    parseInteger(0),
  );
}

/** The command with its own options. */
export function createCapacitance(program: Command): Command {
  const eps = new Option("--eps <tolerance>", "relative error allowed on this mesh, down to 1e-10");
  return program
    .command("capacitance")
    .description("compute the capacitance matrix of a mesh's conductors, and their charge density")
    .argument("<mesh>", "an STL, OBJ or Gmsh file, which may be gzipped")
    .option("-o, --output <file>", "write the charge density as .vtk, .csv, .tsv, .txt or .npy")
    .option("--plot <file>", "draw the charge density as .svg or .png")
    .addOption(eps.argParser(parseNumber).default(1e-6, "1e-6"))
    .addOption(refineOption())
    .option("--max-iterations <count>", "give up after this many (default: 500)", parseInteger(1));
}

// Each command has a folder. Its program.ts defines the options, and imports the rest only when the command is called,
// so that a run loads only what it uses.
import { Command } from "commander";
import { version } from "../version.js";
import { defineBatch } from "./batch/program.js";
import { defineCapacitance } from "./capacitance/program.js";
import { defineClusterCommands } from "./cluster/program.js";
import { defineDoctor } from "./doctor/program.js";
import { defineGenerate } from "./generate/program.js";
import { defineScale } from "./scale/program.js";
import { defineScatter } from "./scatter/program.js";
import { withoutPasswords } from "./shared/errors.js";
import type { Interruption } from "./shared/interruption.js";
import { defineSolve } from "./solve/program.js";
import { defineSum } from "./sum/program.js";
import { defineWavelet } from "./wavelet/program.js";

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

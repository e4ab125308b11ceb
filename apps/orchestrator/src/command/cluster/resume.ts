import { FarfieldError } from "@farfield/core";
import { findResumable } from "@farfield/runtime/cluster";
import { availableInstructionSets, useInstructionSet } from "@farfield/simd";
import type { Command } from "commander";
import { z } from "zod";
import { ENGINE_COMMANDS, toConnectionOptions, type ClusterFlags } from "../engine/flags.js";
import type { ReportFlags } from "../shared/report.js";

const recipeSchema = z.object({ directory: z.string(), args: z.array(z.string()) });

function enter(directory: string): void {
  try {
    process.chdir(directory);
  } catch (cause) {
    throw new FarfieldError("INVALID_FILE", `the run began in ${directory}, which cannot be entered`, {
      cause,
    });
  }
}

/** Calls the run's own command again, in its directory, as the new orchestrator of the same run. */
export async function runResume(
  id: string,
  flags: ClusterFlags & ReportFlags,
  program: Command,
): Promise<void> {
  const { run, store } = await findResumable(toConnectionOptions(flags), id);
  const recipe = recipeSchema.safeParse(run.recipe).data;
  const [name = "", ...args] = recipe?.args ?? [];
  const command = program.commands.find((candidate) => candidate.name() === name);
  if (recipe === undefined || command === undefined || !ENGINE_COMMANDS.some((known) => known === name)) {
    throw new FarfieldError("CORRUPT_DATA", `run ${id} does not name a command that can be resumed`);
  }
  if (!flags.quiet) console.error(`Resuming in ${recipe.directory}: farfield ${recipe.args.join(" ")}`);

  const instructionSet = availableInstructionSets().find((available) => available === run.instructionSet);
  if (instructionSet) useInstructionSet(instructionSet);
  enter(recipe.directory);
  const options = { ...flags, store, run: { id, recipe } };
  for (const [key, value] of Object.entries(options)) command.setOptionValueWithSource(key, value, "cli");
  await command.parseAsync(args, { from: "user" });
}

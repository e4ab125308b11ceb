import { FarfieldError, type ErrorCode } from "@farfield/core";
import { CommanderError } from "commander";
import { createProgram } from "./program.js";
import { BAD_USAGE, FAILED, withoutPasswords } from "./shared/errors.js";
import { Interruption } from "./shared/interruption.js";

const badInput: readonly ErrorCode[] = [
  "INVALID_ARGUMENT",
  "MISSING_MODULE",
  "INVALID_FILE",
  "TOO_LARGE",
  "UNREACHABLE_TOLERANCE",
];

/** Runs the `farfield` command and returns its exit status. A signal that cancels it also ends the process. */
export async function main(args: readonly string[]): Promise<number> {
  const interruption = new Interruption();
  try {
    await createProgram(interruption).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    // Commander has printed its own message, or the help that was asked for.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    if (!(error instanceof FarfieldError)) throw error;
    console.error(`error: ${withoutPasswords(error.message)}`);
    return badInput.includes(error.code) ? BAD_USAGE : FAILED;
  } finally {
    interruption.finish();
  }
}

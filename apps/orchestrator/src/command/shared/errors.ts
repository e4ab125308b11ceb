import { FarfieldError } from "@farfield/core";
import { invalidFile } from "@farfield/formats/text";

/** The exit statuses other than success. */
export const FAILED = 1;
export const BAD_USAGE = 2;

export function usageError(message: string): FarfieldError {
  return new FarfieldError("INVALID_ARGUMENT", message);
}

/** Does work whose only input is a file. The numerical packages know nothing of files, so their refusals get its name. */
export async function blamingFile<Result>(
  path: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof FarfieldError) || error.message.startsWith(path)) throw error;
    throw invalidFile(path, error.message, error);
  }
}

/** Errors quote the arguments that they refuse, and a misplaced one may be a Redis URL. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*)\S*@/g, "$1***@");
}

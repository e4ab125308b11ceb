import { FarfieldError } from "@farfield/core";

/** A file's name with a line of it, as the start of a message. */
export function atLine(path: string, line: number): string {
  return `${path}, line ${line}`;
}

/** The error for a malformed or ambiguous file. `place` is its path, or comes from {@link atLine}. */
export function invalidFile(place: string, problem: string, cause?: unknown): FarfieldError {
  return new FarfieldError(
    "INVALID_FILE",
    `${place}: ${problem}`,
    cause === undefined ? undefined : { cause },
  );
}

export function tooLarge(place: string, problem: string): FarfieldError {
  return new FarfieldError("TOO_LARGE", `${place}: ${problem}`);
}

/** Text from a file, made short and free of the control codes that a terminal would act on. A no-break space shows. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  const spaced = short.replaceAll("\t", " ").replaceAll("\u00a0", "<no-break space>");
  return `"${spaced.replace(/[\p{Cc}\p{Cf}]/gu, "\ufffd")}"`;
}

export function quoteAll(texts: readonly string[]): string {
  const shown = texts.slice(0, 12).map(quote).join(", ");
  return texts.length > 12 ? `${shown} and ${texts.length - 12} more` : shown;
}

/** "1 frame", "16,090 particles". `toLocaleString` would add the loading of locale data to every run. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

const systemCauses: Partial<Record<string, string>> = {
  ENOENT: "no such file or directory",
  ENOTDIR: "a part of the path is not a directory",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
};

/** What a failed system call means, in plain words. */
export function systemCause(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return systemCauses[code] ?? message;
}

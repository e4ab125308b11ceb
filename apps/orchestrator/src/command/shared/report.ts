import type { Command } from "commander";

export interface ReportFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export function withReportOptions(command: Command): Command {
  return command
    .option("--json", "print one JSON object instead of the summary")
    .option("-q, --quiet", "print no summary and no progress");
}

/** Lines of a summary, by label. One that is undefined is left out. */
export type Summary = Readonly<Record<string, string | undefined>>;

/** Prints a command's outcome on standard output: `facts` for programs, or `summary` for people. */
export function report({ json, quiet }: ReportFlags, facts: object, summary: Summary): void {
  if (json) {
    console.log(JSON.stringify(facts, null, 2));
  } else if (!quiet) {
    const lines = Object.entries(summary).filter(([, text]) => text !== undefined);
    const width = Math.max(...lines.map(([label]) => label.length));
    console.log(lines.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n"));
  }
}

/** Errors quote the arguments that they refuse, and a misplaced one may be a Redis URL. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*)\S*@/g, "$1***@");
}

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

/** Tells of a choice that was made for the user. */
export function note(message: string): void {
  console.error(`note: ${message}`);
}

/** As in "16,090 particles". `toLocaleString` would add the loading of locale data to every run. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

/** As in "2 threads, avx2". */
export function describeMachine(threads: number, run: string | undefined, simd: string): string {
  return `${run ? `cluster run ${run}` : counted(threads, "thread")}, ${simd}`;
}

/** As in "1.25 GB". */
export function describeBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = Math.max(
    0,
    units.findLastIndex((_, k) => bytes >= 1000 ** k),
  );
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export function secondsSinceStart(): number {
  return performance.now() / 1000;
}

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

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

/** Tells of a choice that was made for the user. */
export function note(message: string): void {
  console.error(`note: ${message}`);
}

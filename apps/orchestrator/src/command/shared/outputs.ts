// A command's files are checked before its work, and appear after it, whole or not at all.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import {
  createOutput,
  createTableWriter,
  type Output,
  type TableLayout,
  type TableWriter,
} from "@farfield/formats";
import type { Interruption } from "./interruption.js";

/** The same for every name of a file. */
function identityOf(path: string): string | undefined {
  try {
    const stat = statSync(path, { bigint: true });
    return stat.isFile() ? `${stat.dev}:${stat.ino}` : undefined;
  } catch {
    // Whoever opens the path says what is wrong with it.
    return undefined;
  }
}

function checkWritable(path: string): void {
  try {
    createOutput(path).abort();
  } catch (cause) {
    if (!(cause instanceof FarfieldError)) throw cause;
    throw new FarfieldError("INVALID_ARGUMENT", cause.message, { cause });
  }
}

/** Refuses outputs, by the names of their options, that cannot be written or that would replace an input or each other. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly (string | undefined)[] = [],
): void {
  const read = new Set(inputs.flatMap((input) => (input && identityOf(input)) ?? []));
  const written = new Set<string>();
  for (const [name, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const identity = identityOf(path) ?? resolve(path);
    if (read.has(identity)) throw invalidArgument(`--${name}`, path, "a file that is not also an input");
    if (written.has(identity))
      throw invalidArgument(`--${name}`, path, "a file that is not also another output");
    written.add(identity);
    checkWritable(path);
  }
}

/** Opens the files of {@link writeOutputs}. Until the first is open there is nothing to clean up, so a signal just kills. */
export interface Staging {
  open(path: string): Pick<Output, "write">;
  /** Writes a file from its pieces, between which a signal is heard. */
  write(path: string, pieces: Iterable<Uint8Array>): Promise<void>;
  /** A table, which opens with its first row. */
  table(path: string, layout: TableLayout): Pick<TableWriter, "write">;
}

/** Does work that writes files. They appear once it is done, and a signal or a failure leaves no trace of them. */
export async function writeOutputs<Result>(
  interruption: Interruption,
  work: (staging: Staging) => Result | Promise<Result>,
): Promise<Result> {
  const opened: (Output | TableWriter)[] = [];
  const tables: (() => TableWriter)[] = [];
  function open<File extends Output | TableWriter>(create: () => File): File {
    interruption.watch();
    const file = create();
    opened.push(file);
    return file;
  }
  const staging: Staging = {
    open: (path) => open(() => createOutput(path)),
    async write(path, pieces) {
      const file = staging.open(path);
      for (const piece of pieces) {
        file.write(piece);
        await interruption.checkpoint();
      }
    },
    table(path, layout) {
      let writer: TableWriter | undefined;
      const table = (): TableWriter => (writer ??= open(() => createTableWriter(path, layout)));
      tables.push(table);
      return { write: (rows) => table().write(rows) };
    },
  };
  try {
    const result = await work(staging);
    // One with no rows still has its header.
    for (const table of tables) table();
    await interruption.checkpoint();
    for (const file of opened) file.commit();
    return result;
  } finally {
    for (const file of opened) file.abort();
  }
}

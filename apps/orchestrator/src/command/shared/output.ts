import { statSync } from "node:fs";
import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { createTableWriter, type TableLayout, type TableWriter } from "@farfield/formats";
import type { Interruption } from "./interruption.js";

function identityOf(path: string): string | undefined {
  try {
    const stat = statSync(path, { bigint: true });
    return stat.isFile() ? `${stat.dev}:${stat.ino}` : undefined;
  } catch {
    // Whoever opens the path says what is wrong with it.
    return undefined;
  }
}

/** Refuses an output that would replace one of the inputs, under whatever name. */
export function checkSparesInputs(
  output: string,
  inputs: readonly (string | undefined)[],
  option = "--output",
): void {
  const identity = identityOf(output);
  if (
    identity !== undefined &&
    inputs.some((input) => input !== undefined && identityOf(input) === identity)
  ) {
    throw invalidArgument(option, output, "a file that is not also an input");
  }
}

function createEmptyTable(path: string): TableWriter {
  return createTableWriter(path, { columns: ["x"], rows: 0 });
}

/** Refuses a path that cannot be written, before the work that would be lost. */
export function checkWritable(
  path: string,
  create: (path: string) => Pick<TableWriter, "abort"> = createEmptyTable,
): void {
  try {
    create(path).abort();
  } catch (cause) {
    if (!(cause instanceof FarfieldError)) throw cause;
    throw new FarfieldError("INVALID_ARGUMENT", cause.message, { cause });
  }
}

/** A table that leaves no trace if a signal comes. It opens with its first row: until then, a signal may just kill. */
export class Output implements TableWriter {
  readonly #open: () => TableWriter;
  readonly #interruption: Interruption;
  #writer: TableWriter | undefined;

  constructor(path: string, layout: TableLayout, interruption: Interruption) {
    this.#interruption = interruption;
    this.#open = () => {
      interruption.watch();
      return (this.#writer ??= createTableWriter(path, layout));
    };
  }

  write(rows: Float64Array): void {
    this.#open().write(rows);
  }

  async commit(): Promise<void> {
    await this.#interruption.checkpoint();
    await this.#open().commit();
  }

  abort(): void {
    this.#writer?.abort();
  }
}

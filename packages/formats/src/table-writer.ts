import { writeFileSync } from "node:fs";

export interface TableLayout {
  readonly columns: readonly string[];
  readonly rows: number;
}

export interface TableWriter {
  /** Appends whole rows. */
  write(rows: Float64Array): void;
  /** Puts the finished file in place. */
  commit(): void | Promise<void>;
  /** Leaves nothing behind. Harmless after `commit`, or when called twice. */
  abort(): void;
}

export function createTableWriter(path: string, { columns }: TableLayout): TableWriter {
  const lines = [columns.join(",")];
  return {
    write(rows) {
      for (let i = 0; i < rows.length; i += columns.length)
        lines.push(rows.subarray(i, i + columns.length).join(","));
    },
    commit: () => writeFileSync(path, lines.join("\n") + "\n"),
    abort() {},
  };
}

export type Cell = string | number | boolean | null;

/** Rows of cells under the names of their columns. A row may lack a column. */
export interface Table {
  readonly title: string;
  readonly rows: readonly Readonly<Record<string, Cell>>[];
}

/** Counts in full, and other numbers to three digits, or to two with an exponent if they are small. */
export function formatCell(cell: Cell | undefined): string {
  if (cell === undefined || cell === null) return "-";
  if (typeof cell === "boolean") return cell ? "yes" : "NO";
  if (typeof cell === "string") return cell;
  if (Number.isInteger(cell) || Math.abs(cell) >= 100) return Math.round(cell).toLocaleString("en-US");
  if (Math.abs(cell) > 1e-3) return cell.toPrecision(3);
  return cell.toExponential(1);
}

/** The table in Markdown, padded so that it also reads well in a terminal. */
export function formatTable({ title, rows }: Table): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = names.map((name) => {
    const texts = [name, ...rows.map((row) => formatCell(row[name]))];
    const width = Math.max(3, ...texts.map((text) => text.length));
    const numeric = rows.some((row) => typeof row[name] === "number");
    const [head, ...body] = texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
    return [head, "-".repeat(width - 1) + (numeric ? ":" : "-"), ...body];
  });
  const lines = (columns.at(0) ?? []).map((_, i) => `| ${columns.map((column) => column[i]).join(" | ")} |`);
  return [title, "", ...lines, ""].join("\n");
}

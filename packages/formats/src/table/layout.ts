import { atLine, counted, invalidFile, quote } from "../messages.js";
import { SPACE } from "../text/ascii.js";
import { commentMark, isComment } from "../text/comments.js";
import { lineText, type Line } from "../text/lines.js";
import { isNumberLike } from "../text/number-reader.js";
import { commonest, countNumbers, findSeparator, splitLine } from "./separator.js";

/** What the first lines of a text table say about the whole. */
export interface Layout {
  readonly separator: number;
  /** Fields in a row, without empty ones at the end. */
  readonly width: number;
  /** The line with the column names, if there is one. */
  readonly header?: { readonly line: number; readonly names: readonly string[] };
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  /** The number of the line where the rows start. */
  readonly firstRow: number;
  /** A whole number alone on the first line, which is most likely the count of rows. */
  readonly statedRows?: number;
  readonly notes: readonly string[];
}

/** Whether a word is a column name that the caller knows. */
export type KnowsName = (name: string) => boolean;

interface SplitLine {
  readonly line: Line;
  readonly fields: readonly string[];
  readonly numbers: number;
}

function filled(fields: readonly string[]): number {
  return fields.findLastIndex((field) => field !== "") + 1;
}

/** Errs towards rows: a title taken for a row gives an error, but a damaged row taken for a title is lost. */
function findFirstRow(lines: readonly SplitLine[]): number {
  const withNumbers = lines.filter(({ numbers }) => numbers > 0);
  const usualNumbers = commonest(withNumbers.map(({ numbers }) => numbers)) ?? 0;
  const usualCount = commonest(withNumbers.map(({ fields }) => fields.length));
  return lines.findIndex(({ fields, numbers }) => {
    if (numbers >= 2 && (numbers >= usualNumbers - 1 || numbers === filled(fields))) return true;
    return numbers > 0 && fields.length === usualCount && 2 * numbers >= usualNumbers;
  });
}

/** The names in a line. A comment often has a lead such as "columns:", and not the rows' separator. */
function namesIn(line: Line, separator: number): string[] {
  if (separator !== SPACE && !isComment(line)) {
    const names = splitLine(line, separator);
    if (names.length > 1) return names.slice(0, filled(names));
  }
  const text = lineText(line)
    .replace(commentMark, "")
    .replace(/^\s*(?:[\w ]{1,30}:\s|fields\s)/i, "")
    .replace(/(?<=\s)(?:\([^()]*\)|\[[^[\]]*\])/g, "");
  const delimiter = /[,;\t|]/.exec(text)?.[0] ?? " ";
  const bytes = Buffer.from(text);
  const names = splitLine(
    { bytes, begin: 0, end: bytes.length, number: line.number },
    delimiter.charCodeAt(0),
  );
  return names.filter((name) => name !== "");
}

/**
 * The header among the lines above the rows: the last with two known names, or else the last that is no comment
 * and has a name for each column. A comment counts only if it fits the rows, as it may be a sentence.
 */
function findHeader(
  above: readonly Line[],
  separator: number,
  width: number,
  knows: KnowsName,
): Layout["header"] {
  const candidates = above.map((line) => ({ line, names: namesIn(line, separator) }));
  const known = candidates.filter(({ names }) => names.filter(knows).length >= 2);
  const found =
    known.findLast(({ line, names }) => !isComment(line) && names.length === width) ??
    known.findLast(({ names }) => names.length === width) ??
    known.findLast(({ line }) => !isComment(line)) ??
    candidates.findLast(({ line, names }) => !isComment(line) && names.length === width);
  return found && { line: found.line.number, names: found.names };
}

function describeSkipped(path: string, skipped: readonly Line[]): string[] {
  if (skipped.length === 0) return [];
  const others = skipped.length > 1 ? ` and ${counted(skipped.length - 1, "more line")}` : "";
  return [
    `${path}: skipped line ${skipped[0].number} (${quote(lineText(skipped[0]))})${others} above the rows`,
  ];
}

/** A comment may give an order of columns that was not understood, so the user must hear that it was not used. */
function describeUnusedNames(path: string, above: readonly Line[], knows: KnowsName): string[] {
  const line = above.findLast(
    (line) =>
      isComment(line) &&
      lineText(line)
        .split(/[^\w]+/)
        .filter(knows).length >= 2,
  );
  if (line === undefined) return [];
  return [
    `${atLine(path, line.number)}: this comment does not have one name for each column, so it was not used`,
  ];
}

/** pandas heads unnamed columns with 0, 1, 2 and so on, which would pass for a row. */
function checkNotColumnNumbers(path: string, [first, second]: readonly SplitLine[]): void {
  if (first.fields.length < 3 || !first.fields.every((field, column) => field === String(column))) return;
  if (!second?.fields.some((field) => field.includes("."))) return;
  const problem = `${quote(lineText(first.line))} may be a row, or the numbers of the columns`;
  throw invalidFile(atLine(path, first.line.number), `${problem}; put column names above it or in its place`);
}

/** Works out the layout of a table from its first lines. */
export function findLayout(path: string, sample: readonly Line[], knows: KnowsName): Layout {
  if (sample.length === 0) throw invalidFile(path, "is empty");
  const declared = /^"?sep=([,;|])"?$/i.exec(lineText(sample[0]));
  const content = sample.slice(declared ? 1 : 0).filter((line) => !isComment(line));
  const separator = declared ? declared[1].charCodeAt(0) : findSeparator(content);
  const lines = content
    .map((line) => ({ line, fields: splitLine(line, separator) }))
    .filter(({ fields }) => filled(fields) > 0)
    .map(({ line, fields }) => ({ line, fields, numbers: countNumbers(fields) }));
  const start = findFirstRow(lines);
  if (start < 0)
    throw invalidFile(path, `has no row of numbers up to line ${sample[sample.length - 1].number}`);

  const rows = lines.slice(start);
  const count = commonest(
    rows
      .filter(({ numbers }) => numbers > 0)
      .map(({ fields }) => fields.length)
      .reverse(),
  );
  const regular = rows.filter(({ fields }) => fields.length === count).map(({ fields }) => fields);
  const rowWidth = Math.max(...regular.map(filled));
  const firstRow = rows[0].line.number;
  const above = sample.filter((line) => line.number < firstRow);
  const header = findHeader(above, separator, rowWidth, knows);
  if (!header) checkNotColumnNumbers(path, rows);

  const skipped = lines.slice(0, start).filter(({ line }) => line.number !== header?.line);
  // Below a header only units may be skipped. A line with a number in it is a damaged row.
  const damaged = header && skipped.find(({ line, numbers }) => line.number > header.line && numbers > 0);
  const firstText = skipped.length > 0 ? lineText(skipped[0].line) : "";
  const width = header?.names.length ?? rowWidth;
  const columns = Array.from({ length: Math.min(width, rowWidth) }, (_, column) => column);
  return {
    separator,
    width,
    header,
    numeric: columns.filter((column) => regular.some((fields) => isNumberLike(fields[column]))),
    firstRow:
      damaged && !above.some((line) => line.number === header.line && isComment(line))
        ? damaged.line.number
        : firstRow,
    statedRows: /^\d+$/.test(firstText) ? Number(firstText) : undefined,
    notes: [
      ...describeSkipped(
        path,
        skipped.map(({ line }) => line),
      ),
      ...(header ? [] : describeUnusedNames(path, above, knows)),
    ],
  };
}

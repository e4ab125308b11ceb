import { atLine, counted, invalidFile, quote } from "../messages.js";
import { isComment } from "../text/comments.js";
import { lineText, type Line } from "../text/lines.js";
import { isNumberLike } from "../text/number-reader.js";
import { asHeader, chooseHeader, describeUnusedNames, type Header, type KnowsName } from "./header.js";
import { commonest, countFilled, countNumbers, findSeparator, splitLine } from "./separator.js";

/** What the first lines of a text table say about the whole. */
export interface Layout {
  readonly separator: number;
  /** Fields in a row, without empty ones at the end. */
  readonly width: number;
  /** The line with the column names, if there is one. */
  readonly header?: Header;
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  /** The number of the line where the rows start. */
  readonly firstRow: number;
  /** A whole number alone on the first line, which is most likely the count of rows. */
  readonly statedRows?: number;
  readonly notes: readonly string[];
}

const declaredSeparator = /^"?sep=([,;|])"?$/i;

interface SplitLine {
  readonly line: Line;
  readonly fields: readonly string[];
  readonly numbers: number;
}

/** Errs towards rows: a title taken for a row gives an error, but a damaged row taken for a title is lost. */
function findFirstRow(lines: readonly SplitLine[]): number {
  const withNumbers = lines.filter(({ numbers }) => numbers > 0);
  const usualNumbers = commonest(withNumbers.map(({ numbers }) => numbers)) ?? 0;
  const usualCount = commonest(withNumbers.map(({ fields }) => fields.length));
  return lines.findIndex(({ fields, numbers }) => {
    if (numbers >= 2 && (numbers >= usualNumbers - 1 || numbers === countFilled(fields))) return true;
    return numbers > 0 && fields.length === usualCount && 2 * numbers >= usualNumbers;
  });
}

function describeSkipped(path: string, skipped: readonly Line[]): string[] {
  if (skipped.length === 0) return [];
  const others = skipped.length > 1 ? ` and ${counted(skipped.length - 1, "more line")}` : "";
  return [
    `${path}: skipped line ${skipped[0].number} (${quote(lineText(skipped[0]))})${others} above the rows`,
  ];
}

/** pandas heads unnamed columns with 0, 1, 2 and so on, which would pass for a row. */
function checkNotColumnNumbers(path: string, [first, second]: readonly SplitLine[]): void {
  if (first.fields.length < 3 || !first.fields.every((field, column) => field === String(column))) return;
  if (!second?.fields.some((field) => field.includes("."))) return;
  const problem = `${quote(lineText(first.line))} may be a row, or the numbers of the columns`;
  throw invalidFile(atLine(path, first.line.number), `${problem}; put column names above it or in its place`);
}

/** Splits the lines that hold something, at the separator that Excel's "sep=" declares or that they show. */
function splitSample(sample: readonly Line[]): { separator: number; lines: SplitLine[] } {
  const declared = declaredSeparator.exec(lineText(sample[0]));
  const content = sample.slice(declared ? 1 : 0).filter((line) => !isComment(line));
  const separator = declared ? declared[1].charCodeAt(0) : findSeparator(content);
  const lines = content
    .map((line) => ({ line, fields: splitLine(line, separator) }))
    .filter(({ fields }) => countFilled(fields) > 0)
    .map(({ line, fields }) => ({ line, fields, numbers: countNumbers(fields) }));
  return { separator, lines };
}

/** The usual count of fields, and the width and the numeric columns of the rows that have it. */
function measureRows(rows: readonly SplitLine[]): { count: number; width: number; numeric: number[] } {
  const counts = rows.filter(({ numbers }) => numbers > 0).map(({ fields }) => fields.length);
  const usualCount = commonest(counts.reverse());
  const regular = rows.map(({ fields }) => fields).filter((fields) => fields.length === usualCount);
  const width = Math.max(...regular.map(countFilled));
  const columns = [...Array(width).keys()];
  return {
    count: regular[0].length,
    width,
    numeric: columns.filter((column) => regular.some((fields) => isNumberLike(fields[column]))),
  };
}

/** Works out the layout of a table from its first lines. */
export function findLayout(path: string, sample: readonly Line[], knows: KnowsName): Layout {
  if (sample.length === 0) throw invalidFile(path, "is empty");
  const { separator, lines } = splitSample(sample);
  const start = findFirstRow(lines);
  if (start < 0)
    throw invalidFile(path, `has no row of numbers up to line ${sample[sample.length - 1].number}`);
  const rows = lines.slice(start);
  const { count, width, numeric } = measureRows(rows);

  const above = sample.filter(
    (line) => line.number < rows[0].line.number && !declaredSeparator.test(lineText(line)),
  );
  const candidates = above.map((line) => asHeader(line, separator, knows));
  const header = chooseHeader(candidates, width, count);
  if (!header) checkNotColumnNumbers(path, rows);

  // Below a line of names only units may be skipped: a line with a number in it is a damaged row.
  const namesAt = header && !header.inComment ? header.line : Infinity;
  const damaged = lines.slice(0, start).find(({ line, numbers }) => line.number > namesAt && numbers > 0);
  const firstRow = (damaged ?? rows[0]).line.number;
  const skipped = lines
    .map(({ line }) => line)
    .filter(({ number }) => number < firstRow && number !== namesAt);
  const title = skipped.length > 0 ? lineText(skipped[0]) : "";
  return {
    separator,
    width: header?.names.length ?? width,
    header,
    numeric: numeric.filter((column) => column < (header?.names.length ?? width)),
    firstRow,
    statedRows: /^\d+$/.test(title) ? Number(title) : undefined,
    notes: [
      ...describeSkipped(path, skipped),
      ...(header ? [] : describeUnusedNames(path, candidates, width)),
    ],
  };
}

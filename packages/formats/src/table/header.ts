import { atLine } from "../messages.js";
import { SPACE } from "../text/ascii.js";
import { commentMark, isComment } from "../text/comments.js";
import { lineOf, lineText, type Line } from "../text/lines.js";
import { countFilled, splitLine } from "./separator.js";

/** Whether a word is a column name that the caller knows. */
export type KnowsName = (name: string) => boolean;

/** A line above the rows, read as column names. */
export interface Header {
  readonly line: number;
  readonly names: readonly string[];
  /** How many of the names are known. */
  readonly known: number;
  readonly inComment: boolean;
}

/** A dash, anything in brackets, or the symbol of a unit that signals are usually measured in. */
const unit = /^(?:-*|\(.*\)|\[.*\]|%|sec|min|°[CF]?|[pnuµμmckM]?(?:[smgVAWNK]|Hz|Pa)(?:\/s\S{0,2})?|dB)$/;

/** The names in a line. A comment often has a lead such as "columns:", and not the rows' separator. */
function namesIn(line: Line, separator: number): string[] {
  if (separator !== SPACE && !isComment(line)) {
    const names = splitLine(line, separator);
    if (names.length > 1) return names.slice(0, countFilled(names));
  }
  const text = lineText(line)
    .replace(commentMark, "")
    .replace(/^\s*(?:[\w ]{1,30}:\s|fields\s)/i, "")
    .replace(/(?<=\s)(?:\([^()]*\)|\[[^[\]]*\])/g, "");
  const delimiter = /[,;\t|]/.exec(text)?.[0] ?? " ";
  return splitLine(lineOf(text, line.number), delimiter.charCodeAt(0)).filter((name) => name !== "");
}

export function asHeader(line: Line, separator: number, knows: KnowsName): Header {
  const names = namesIn(line, separator);
  return { line: line.number, names, known: names.filter(knows).length, inComment: isComment(line) };
}

/**
 * The last candidate with two known names (or one, for one column), or else the last with a name for each
 * column that is not a line of units. A comment may be a sentence, so it must have both. The rows have `count`
 * fields, of which those past `width` are empty, and may have names or not.
 */
export function chooseHeader(
  candidates: readonly Header[],
  width: number,
  count: number,
): Header | undefined {
  const fits = ({ names }: Header): boolean => names.length >= width && names.length <= count;
  const known = candidates.filter((header) => header.known >= 2 || (header.known === width && fits(header)));
  const plain = candidates.filter((header) => !header.inComment && fits(header));
  return (
    known.findLast((header) => !header.inComment && fits(header)) ??
    known.findLast(fits) ??
    known.findLast((header) => !header.inComment) ??
    plain.findLast(({ names }) => !names.every((name) => unit.test(name))) ??
    plain.at(-1)
  );
}

/** A comment may give an order of columns that was not understood, so the user must hear that it was not used. */
export function describeUnusedNames(path: string, candidates: readonly Header[], width: number): string[] {
  const unused = candidates.findLast(
    ({ inComment, known, names }) => inComment && known >= (names.length === width ? 1 : 2),
  );
  return unused
    ? [`${atLine(path, unused.line)}: this comment may name the columns, but was not used for that`]
    : [];
}

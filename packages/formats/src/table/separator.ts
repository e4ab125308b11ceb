import { BAR, COMMA, SEMICOLON, SPACE, TAB } from "../text/ascii.js";
import { Fields } from "../text/fields.js";
import { lineOf, lineText, type Line } from "../text/lines.js";
import { isNumberLike } from "../text/number-reader.js";

/** In order of preference. */
const delimiters = [TAB, SEMICOLON, COMMA, BAR];

/** A no-break space parts the fields here, or a row that was pasted from a web page would be skipped as a title. */
export function splitLine(line: Line, separator: number): string[] {
  const plain = separator === SPACE ? lineOf(lineText(line).replace(/\s/g, " "), line.number) : line;
  return new Fields().split(plain, separator).texts();
}

/** The count of fields without the empty ones at the end. */
export function countFilled(fields: readonly string[]): number {
  return fields.findLastIndex((field) => field !== "") + 1;
}

export function countNumbers(fields: readonly string[]): number {
  return fields.filter(isNumberLike).length;
}

/** The value that occurs most often; of several, the one that occurs last, since titles come before rows. */
export function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let best: number | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= most) [best, most] = [value, count];
  }
  return best;
}

function holdsSeveralNumbers(field: string): boolean {
  const words = field.split(/[ \t]+/);
  return words.length > 1 && words.every(isNumberLike);
}

/** The separator that finds the most numbers in a line, if any finds two. */
function separatorOf(line: Line): number | undefined {
  const text = lineText(line);
  let best: { separator?: number; fields: string[]; numbers: number } = { fields: [], numbers: 1 };
  for (const separator of delimiters) {
    if (!text.includes(String.fromCharCode(separator))) continue;
    const fields = splitLine(line, separator);
    const numbers = countNumbers(fields);
    if (numbers > best.numbers) best = { separator, fields, numbers };
  }
  // Blanks also find the numbers inside a label such as "atom 7", so they need more evidence.
  if (best.separator !== undefined && !best.fields.some(holdsSeveralNumbers)) return best.separator;
  return countNumbers(splitLine(line, SPACE)) > best.numbers ? SPACE : best.separator;
}

/** The separator of most of `lines`. A space stands for runs of blanks. */
export function findSeparator(lines: readonly Line[]): number {
  const votes = lines.map(separatorOf).filter((separator) => separator !== undefined);
  const firstText = lines.length > 0 ? lineText(lines[0]) : "";
  return (
    commonest(votes) ?? delimiters.find((byte) => firstText.includes(String.fromCharCode(byte))) ?? SPACE
  );
}

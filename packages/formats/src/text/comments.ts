import { isDigit, MINUS } from "./ascii.js";
import type { Line } from "./lines.js";

/** The marks of shells, MATLAB, Fortran, C and GROMACS, and the fence of text copied from Markdown. */
export const commentMark = /^\s*(?:[#%!@]+|\/\/|```)/;

/** What a spreadsheet leaves in a cell whose formula failed. Taking it for a comment would lose the row. */
export const spreadsheetError = /^\s*#(?:N\/A|NAME\?|[A-Z]+!|DIV\/0!)/;

export function isComment({ bytes, begin, end }: Line): boolean {
  let at = begin;
  while (at < end && bytes[at] <= 32) at++;
  const first = bytes[at];
  if (isDigit(first) || first === MINUS || !"#%!@/`".includes(String.fromCharCode(first))) return false;
  const start = bytes.toString("latin1", at, Math.min(end, at + 12));
  return commentMark.test(start) && !spreadsheetError.test(start);
}

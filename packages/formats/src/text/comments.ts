import { skipBlanks } from "./ascii.js";
import type { Line } from "./lines.js";

/** The marks of shells, MATLAB, Fortran, C and GROMACS, and the fence of text copied from Markdown. */
export const commentMark = /^\s*(?:[#%!@]+|\/\/|```)/;

/** What a spreadsheet leaves in a cell whose formula failed. Taking it for a comment would lose the row. */
export const spreadsheetError = /^\s*#(?:N\/A|NAME\?|[A-Z]+!|DIV\/0!)/;

const startsMark = new Uint8Array(256);
for (const byte of Buffer.from("#%!@/`")) startsMark[byte] = 1;

export function isComment({ bytes, begin, end }: Line): boolean {
  const at = skipBlanks(bytes, begin, end);
  if (startsMark[bytes[at]] === 0) return false;
  const start = bytes.toString("latin1", at, Math.min(end, at + 12));
  return commentMark.test(start) && !spreadsheetError.test(start);
}

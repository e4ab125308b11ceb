import type { Input } from "../io/input.js";
import { atLine, invalidFile } from "../messages.js";
import { isComment } from "../text/comments.js";
import type { Text } from "../text/decode.js";
import { lineText, readLines, type Line } from "../text/lines.js";
import { allocateEntries, type MatrixEntries, type ShapeCheck } from "./entries.js";
import { fieldNames, MarketEntries } from "./market-entries.js";
import { BANNER_START, parseBanner, parseSizes, type Banner } from "./market-header.js";

/** A number with every digit, and the blanks that align it, is no longer than this. */
export const LONGEST_FIELD = 32;

export function isMarket({ head }: Text): boolean {
  return BANNER_START.test(head.toString("latin1"));
}

/** Reads a Matrix Market matrix or vector, in any of the format's forms, from the `text` of an input. */
export async function readMarket(input: Input, text: Text, check: ShapeCheck): Promise<MatrixEntries> {
  const { path, mostBytes } = input;
  let banner: Banner | undefined;
  let body: MarketEntries | undefined;

  function startBody(place: string, line: string): MarketEntries {
    if (!banner) throw invalidFile(place, 'comes before the banner; expected "%%MatrixMarket" first');
    const header = parseSizes(place, line, banner);
    const { indices, parts } = fieldNames(header);
    const numbers = header.count * (indices.length + parts.length);
    // Each number takes a digit and a blank at least.
    if (2 * numbers > mostBytes) {
      throw invalidFile(
        place,
        `the header claims ${header.count} entries, which is more than the file can hold`,
      );
    }
    check(header);
    const entries = allocateEntries(place, header, header.complex, header.count);
    // A vector of ones compresses as well as a bomb does.
    input.allow?.(LONGEST_FIELD * numbers);
    return new MarketEntries(path, header, entries);
  }

  function read(line: Line): void {
    const place = atLine(path, line.number);
    if (isComment(line)) {
      if (!banner && BANNER_START.test(lineText(line))) banner = parseBanner(place, lineText(line));
    } else if (body) body.read(line);
    else body = startBody(place, lineText(line));
  }

  await readLines(text, { read, readRun: (bytes, begin, end) => body?.readRun(bytes, begin, end) });
  if (!body) throw invalidFile(path, "is cut short: it ends before the line with the matrix's size");
  return body.finish();
}

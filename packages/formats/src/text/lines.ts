import { limits } from "../limits.js";
import { atLine, tooLarge } from "../messages.js";
import { LINE_FEED, RETURN, skipBlanks } from "./ascii.js";
import { skipByteOrderMark, type Text } from "./decode.js";

/** A range of bytes without its line end. */
export interface Line {
  readonly bytes: Buffer;
  readonly begin: number;
  readonly end: number;
  /** Counted from 1, as an editor does. */
  readonly number: number;
}

/** Whole lines that were read in one go. */
export interface Run {
  /** Where the next line begins. */
  readonly end: number;
  readonly lines: number;
}

export interface LineReader {
  read(line: Line): void;
  /** Hears of the lines that `read` is spared. */
  readonly onBlank?: (number: number) => void;
  /**
   * A fast path that is tried before each `read`: reads as many lines of a usual form as it can, from `begin` on.
   * The byte before `end` is a line feed.
   */
  readRun?(bytes: Buffer, begin: number, end: number): Run | undefined;
  /** Set once the reader wants no more lines. */
  readonly done?: boolean;
}

export function lineText({ bytes, begin, end }: Line): string {
  return bytes.toString("utf8", begin, end).trim();
}

export function lineOf(text: string, number: number): Line {
  const bytes = Buffer.from(text);
  return { bytes, begin: 0, end: bytes.length, number };
}

export function checkLineLength(path: string, number: number, length: number): void {
  if (length <= limits.lineBytes) return;
  throw tooLarge(atLine(path, number), `is longer than the limit of ${limits.lineBytes} bytes`);
}

function find(bytes: Buffer, byte: number, from: number): number {
  // A run of empty lines would spend its time in calls to the native search.
  if (from < bytes.length && bytes[from] === byte) return from;
  const at = bytes.indexOf(byte, from);
  return at < 0 ? bytes.length : at;
}

class LineSplitter {
  private number = 1;
  private rest: Buffer = Buffer.alloc(0);
  private afterReturn = false;

  constructor(
    private readonly path: string,
    private readonly reader: LineReader,
  ) {}

  split(chunk: Buffer): void {
    // Only the line that straddles two chunks is copied.
    const cut = this.rest.length > 0 ? chunk.indexOf(LINE_FEED) + 1 : 0;
    this.splitPart(chunk.subarray(0, cut));
    this.splitPart(chunk.subarray(cut));
  }

  private splitPart(chunk: Buffer): void {
    if (chunk.length === 0) return;
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    const begin = this.afterReturn && bytes[0] === LINE_FEED ? 1 : 0;
    this.rest = bytes.subarray(this.readWholeLines(bytes, begin));
    this.afterReturn = bytes[bytes.length - 1] === RETURN;
  }

  /** Returns where the unfinished line begins. */
  private readWholeLines(bytes: Buffer, first: number): number {
    let begin = first;
    let nextFeed = -1;
    let nextReturn = -1;
    // No run can hide a line that is too long.
    const runsEnd = bytes.length <= limits.lineBytes ? bytes.lastIndexOf(LINE_FEED) + 1 : 0;
    while (!this.reader.done) {
      const run = begin < runsEnd ? this.reader.readRun?.(bytes, begin, runsEnd) : undefined;
      if (run) {
        begin = run.end;
        this.number += run.lines;
      }
      if (nextFeed < begin) nextFeed = find(bytes, LINE_FEED, begin);
      if (nextReturn < begin) nextReturn = find(bytes, RETURN, begin);
      const end = Math.min(nextFeed, nextReturn);
      checkLineLength(this.path, this.number, end - begin);
      if (end === bytes.length) break;
      // Files that were joined have a mark at the start of each part.
      begin = skipByteOrderMark(bytes, begin);
      if (skipBlanks(bytes, begin, end) < end) this.reader.read({ bytes, begin, end, number: this.number });
      else this.reader.onBlank?.(this.number);
      this.number++;
      begin = nextFeed === end + 1 && nextFeed < bytes.length ? end + 2 : end + 1;
    }
    return begin;
  }
}

/** Gives `reader` each line that is not blank. Lines end in LF, CRLF or CR, mixed at will. */
export async function readLines(text: Text, reader: LineReader): Promise<void> {
  const splitter = new LineSplitter(text.path, reader);
  for await (const chunk of text.all) {
    splitter.split(chunk);
    if (reader.done) return;
  }
  splitter.split(Buffer.of(LINE_FEED));
}

import { atLine, counted, invalidFile, quote } from "../../messages.js";
import { checkRowCount } from "../../table/growing-rows.js";
import { SPACE } from "../../text/ascii.js";
import { isComment } from "../../text/comments.js";
import type { Text } from "../../text/decode.js";
import { Fields } from "../../text/fields.js";
import { lineText, readLines, type Line, type LineReader } from "../../text/lines.js";
import { NumberReader } from "../../text/number-reader.js";
import { inDimension } from "../cell.js";
import { Collector } from "../collector.js";
import { checkFrame, COUNTED_LINES, describeFrames } from "../frames.js";
import type { Cell, Contents } from "../particles.js";
import type { Request } from "../request.js";
import { xyzCell } from "./comment-cell.js";
import { xyzColumns, type Comment } from "./properties.js";

/** A frame is a count, a comment on the very next line, and that many atoms. */
interface Frame {
  readonly line: number;
  readonly atoms: number;
  comment: Comment;
  found: number;
}

class XyzReader implements LineReader {
  done = false;
  private readonly fields = new Fields();
  private readonly wanted: number;
  private frames = 0;
  private frame: Frame | undefined;
  private chosen: { width: number; collector: Collector; cell?: Cell } | undefined;
  private lastLine = Infinity;

  constructor(
    private readonly path: string,
    private readonly request: Request,
  ) {
    this.wanted = request.frame ?? 1;
  }

  read(line: Line): void {
    const { frame } = this;
    if (line.number > this.lastLine) this.done = true;
    else if (frame && line.number === frame.comment.line)
      frame.comment = { text: lineText(line), line: line.number };
    else if (isComment(line)) return;
    else if (!frame || frame.found === frame.atoms) this.startFrame(line);
    else {
      frame.found++;
      if (this.frames === this.wanted) this.readAtom(frame, line);
    }
  }

  finish(): Contents {
    const { path, request, frame, frames, chosen } = this;
    if (frame && frames <= this.wanted && frame.found < frame.atoms) {
      const problem = `promises ${counted(frame.atoms, "atom")} after a comment line`;
      throw invalidFile(atLine(path, frame.line), `${problem}, but the file ends after ${frame.found}`);
    }
    if (frames > 0) checkFrame(path, request, frames);
    if (!chosen) throw invalidFile(path, "has no particles");
    return {
      ...chosen.collector.finish(describeFrames(path, request, frames, !this.done)),
      cell: chosen.cell,
    };
  }

  private startFrame(line: Line): void {
    const count = /^(\d+)\s*(?:#.*)?$/.exec(lineText(line))?.[1];
    const place = atLine(this.path, line.number);
    if (count === undefined) {
      // Damage in a later frame does not touch the one that was read.
      this.done = this.frames > this.wanted;
      if (this.done) return;
      const before = this.frame
        ? ` after the ${counted(this.frame.atoms, "atom")} that line ${this.frame.line} promises`
        : "";
      throw invalidFile(place, `found ${quote(lineText(line))}${before}; expected a frame's count of atoms`);
    }
    const atoms = Number(count);
    this.frames++;
    if (this.frames <= this.wanted) checkRowCount(place, atoms, "particles");
    if (this.frames === this.wanted + 1) this.lastLine = line.number + COUNTED_LINES;
    this.frame = { line: line.number, atoms, comment: { text: "", line: line.number + 1 }, found: 0 };
  }

  private readAtom(frame: Frame, line: Line): void {
    const { path, request } = this;
    const fields = this.fields.split(line, SPACE);
    if (!this.chosen) {
      const columns = xyzColumns(path, frame.comment, fields, request);
      const collector = new Collector(path, request, columns, new NumberReader(path, true));
      const cell = request.positionsOnly ? undefined : xyzCell(path, frame.comment, fields.text(0));
      this.chosen = { width: columns.width, collector, cell: cell && inDimension(cell, request.dim) };
    }
    if (fields.count !== this.chosen.width) {
      const expected = `${this.chosen.width} for atom ${frame.found} of the ${frame.atoms} that line ${frame.line} promises`;
      throw invalidFile(
        atLine(path, line.number),
        `has ${counted(fields.count, "field")}; expected ${expected}`,
      );
    }
    this.chosen.collector.add(fields);
  }
}

/** Reads one frame of a plain or extended XYZ file. */
export async function readXyz(text: Text, request: Request): Promise<Contents> {
  const reader = new XyzReader(text.path, request);
  await readLines(text, reader);
  return reader.finish();
}

import { FarfieldError } from "@farfield/core";
import { atLine, invalidFile, quote } from "../../messages.js";
import { GrowingRows } from "../../table/growing-rows.js";
import { isComment } from "../../text/comments.js";
import type { Text } from "../../text/decode.js";
import { lineText, readLines, type Line, type LineReader, type Run } from "../../text/lines.js";
import { checkFrame, describeFrames } from "../frames.js";
import type { Contents } from "../particles.js";
import { AtomRecord, hasPdbOccupancy } from "./atom-record.js";
import { checkScalar, type Request } from "../request.js";
import { leftOutIn } from "../columns/roles.js";
import { fromReal } from "../type-charges.js";

// A protein is read before the engine has compiled our loops, while a pattern is machine code from the start.
const decimal = String.raw`-?\d{1,20}\.\d+`;
const fiveNumbers = `${`(${decimal}) +`.repeat(4)}${decimal}`;
const usualRecord = new RegExp(String.raw`(?:ATOM |HETATM)[^.\r\n]* ${fiveNumbers}(?: +[A-Z]+)? *\r?\n`, "y");

/** Whether a line of another record type ends as an atom does, so that skipping it would lose one. */
function looksLikeAtom(line: Line): boolean {
  const text = lineText(line);
  if (isComment(line) || /^(?:REMARK|CRYST1|SIGATM|TITLE|HEADER|COMPND|USER)/i.test(text)) return false;
  return (text.match(/\d\.\d/g)?.length ?? 0) >= 5;
}

class PqrReader implements LineReader {
  private readonly record: AtomRecord;
  private readonly points: GrowingRows;
  private readonly charges: GrowingRows;
  /** Models that have had an atom so far. */
  private models = 0;
  private startsModel = true;
  /** The line of an END within the current model, and of the first one that atoms follow. */
  private end: number | undefined;
  private passedEnd: number | undefined;
  private likePdb = true;
  /** The chunk that `readRun` last saw, with one character for each byte. */
  private chunk: { bytes: Buffer; text: string } | undefined;

  constructor(
    private readonly path: string,
    private readonly request: Request,
  ) {
    this.record = new AtomRecord(path);
    this.points = new GrowingRows(path, request.dim);
    this.charges = new GrowingRows(path, 1);
  }

  readRun(bytes: Buffer, begin: number): Run | undefined {
    const { frame = 1, dim } = this.request;
    // Whatever an atom can change or reveal is left to `read`.
    if (this.startsModel || this.models !== frame || this.likePdb || this.end !== undefined) return undefined;
    if (this.chunk?.bytes !== bytes) this.chunk = { bytes, text: bytes.toString("latin1") };
    const { text } = this.chunk;
    const run = { end: begin, lines: 0 };
    usualRecord.lastIndex = begin;
    for (let match = usualRecord.exec(text); match !== null; match = usualRecord.exec(text)) {
      for (let axis = 1; axis <= dim; axis++) this.points.push(+match[axis]);
      this.charges.push(+match[4]);
      run.end = usualRecord.lastIndex;
      run.lines++;
    }
    return run;
  }

  read(line: Line): void {
    const text = lineText(line);
    if (/^(?:ATOM(?![A-Z])|HETATM)/i.test(text)) this.readAtom(line);
    else if (/^(?:MODEL|ENDMDL)\b/i.test(text)) this.startsModel = true;
    else if (/^END\b/i.test(text)) this.end = line.number;
    else if (looksLikeAtom(line)) {
      const problem = `starts with ${quote(lineText(line).split(/\s/)[0])}; expected ATOM or HETATM before coordinates`;
      throw invalidFile(atLine(this.path, line.number), problem);
    }
  }

  finish(): Contents {
    const { path, request, models } = this;
    if (models === 0) throw invalidFile(path, "has no ATOM or HETATM records");
    checkFrame(path, request, models);
    const points = this.points.toRows();
    const notes = describeFrames(path, request, models);
    if (this.passedEnd) notes.push(`${atLine(path, this.passedEnd)}: atoms follow END, and were read too`);
    if (request.dim < 3)
      notes.push(`${path}: ${request.dim === 2 ? "z" : "y and z"} ${leftOutIn(request.dim)}`);
    if (request.positionsOnly) return { count: points.count, points, notes };
    if (this.likePdb)
      notes.push(`${path}: the charges look like the occupancies of a PDB file, which has no charges`);
    return {
      count: points.count,
      points,
      charges: fromReal(this.charges.toRows(), request.chargeShape),
      notes,
    };
  }

  private readAtom(line: Line): void {
    if (this.startsModel) {
      this.models++;
      this.startsModel = false;
      this.end = undefined;
    }
    const { frame = 1, dim } = this.request;
    if (this.models !== frame) return;
    this.passedEnd ??= this.end;
    this.likePdb &&= hasPdbOccupancy(line);
    this.record.read(line);
    const { values } = this.record;
    for (let axis = 0; axis < dim; axis++) this.points.push(values[axis]);
    this.charges.push(values[3]);
  }
}

/** Reads one model of a PQR file: a PDB file with a charge and a radius after each atom's coordinates. */
export async function readPqr(text: Text, request: Request): Promise<Contents> {
  if (request.columns ?? request.charges) {
    const option = request.columns ? "--columns" : "--charges";
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `${option} does not apply to ${text.path}: PQR fixes its own fields`,
    );
  }
  if (!request.positionsOnly) checkScalar(text.path, request.chargeShape);
  const reader = new PqrReader(text.path, request);
  await readLines(text, reader);
  return reader.finish();
}

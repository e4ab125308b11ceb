// The text of LAMMPS's dump styles atom and custom. A frame is a few items, each a line "ITEM: NAME" and its values.
import { atLine, counted, invalidFile, quote } from "../../messages.js";
import { checkRowCount } from "../../table/growing-rows.js";
import { skipBlanks, SPACE } from "../../text/ascii.js";
import { isComment } from "../../text/comments.js";
import type { Text } from "../../text/decode.js";
import { Fields } from "../../text/fields.js";
import { lineText, readLines, type Line, type LineReader } from "../../text/lines.js";
import { numbersOf, tiltedEdges } from "../cell.js";
import { checkFrame, COUNTED_LINES, describeFrames } from "../frames.js";
import { LammpsAtoms } from "./atoms.js";
import type { Cell, Contents } from "../particles.js";
import type { Request } from "../request.js";

interface Box {
  readonly place: string;
  /** What follows "BOX BOUNDS": perhaps "xy xz yz" or "abc origin", and then a pair of letters for each axis. */
  readonly words: readonly string[];
  readonly rows: number[][];
}

const widthOf = ({ words }: Box): number => (words[0] === "abc" ? 4 : words[0] === "xy" ? 3 : 2);

function periodicityOf(box: Box): boolean[] {
  const flags = box.words.filter((word) => !/^(?:xy|xz|yz|abc|origin)$/.test(word));
  if (flags.length === 0) return [true, true, true];
  if (flags.length === 3 && flags.every((flag) => /^(?:pp?|[fsm]{1,2})$/.test(flag)))
    return flags.map((flag) => flag[0] === "p");
  throw invalidFile(
    box.place,
    `has the boundaries ${quote(flags.join(" "))}; expected three such as pp, ff or sm`,
  );
}

function cellOf(box: Box): Cell {
  const { place, rows } = box;
  if (rows.length !== 3) throw invalidFile(place, `the box has ${counted(rows.length, "line")}; expected 3`);
  const periodic = periodicityOf(box);
  if (widthOf(box) === 4)
    return { place, edges: rows.map((row) => row.slice(0, 3)), origin: rows.map((row) => row[3]), periodic };
  // The bounds of a tilted box are those of the upright box around it.
  const [xy, xz, yz] = rows.map((row) => row[2] ?? 0);
  const overhangs = [[0, xy, xz, xy + xz], [0, yz], [0]];
  const origin = rows.map(([low], axis) => low - Math.min(...overhangs[axis]));
  const lengths = rows.map(([, high], axis) => high - Math.max(...overhangs[axis]) - origin[axis]);
  if (lengths.some((length) => length < 0))
    throw invalidFile(place, `the box has the sides ${lengths.join(", ")}; expected none below 0`);
  return { place, edges: tiltedEdges(lengths, [xy, xz, yz]), origin, periodic };
}

const [UPPER_I, LOWER_I] = Buffer.from("Ii");

/** Most lines are atoms, and only one that starts as "ITEM:" does is made into a string. */
function itemOf(line: Line): string | undefined {
  const first = line.bytes[skipBlanks(line.bytes, line.begin, line.end)];
  if (first !== UPPER_I && first !== LOWER_I) return undefined;
  const text = lineText(line).replace(/\s+/g, " ");
  return /^item:([^#]*)/i.exec(text)?.[1].trim();
}

type TakeLine = (fields: Fields) => void;

class DumpReader implements LineReader {
  done = false;
  private readonly fields = new Fields();
  private readonly wanted: number;
  private frames = 0;
  private lastLine = Infinity;
  /** Takes the lines of the present item, if it is one of the frame that is read. */
  private take: TakeLine | undefined;
  private promised: { count: number; place: string } | undefined;
  private box: Box | undefined;
  private atoms: LammpsAtoms | undefined;

  constructor(
    private readonly path: string,
    private readonly request: Request,
  ) {
    this.wanted = request.frame ?? 1;
  }

  read(line: Line): void {
    this.done = line.number > this.lastLine;
    const item = itemOf(line);
    if (item !== undefined) this.take = this.startItem(item, line.number);
    else if (this.take && !isComment(line)) this.take(this.fields.split(line, SPACE));
  }

  finish(): Contents {
    const { path, request, frames, promised, atoms } = this;
    if (frames === 0)
      throw invalidFile(path, 'has no "ITEM: NUMBER OF ATOMS"; expected a dump of the style atom or custom');
    checkFrame(path, request, frames);
    if (!promised) throw invalidFile(path, `frame ${this.wanted} ends before its count of atoms`);
    if (atoms?.count === promised.count)
      return atoms.finish(describeFrames(path, request, frames, !this.done));
    const found = atoms ? `the frame has ${atoms.count}` : 'no "ITEM: ATOMS" follows';
    throw invalidFile(promised.place, `promises ${counted(promised.count, "atom")}, but ${found}`);
  }

  private startItem(written: string, line: number): TakeLine | undefined {
    const item = written.toLowerCase();
    const { path, wanted } = this;
    if (item === "number of atoms" && ++this.frames === wanted + 1) this.lastLine = line + COUNTED_LINES;
    if (this.frames !== wanted) return undefined;
    if (item === "number of atoms") return (fields) => this.readCount(fields);
    const words = item.split(" ");
    if (item.startsWith("box bounds")) return this.startBox(atLine(path, line), words.slice(2));
    if (words[0] !== "atoms") return undefined;
    // The user's own names, such as v_q and v_Q, may differ by their case alone.
    const names = written.split(" ").map((name, k) => (name.includes("_") ? name : words[k]));
    return this.startAtoms(line, names.slice(1));
  }

  private startBox(place: string, words: readonly string[]): TakeLine {
    const box: Box = (this.box = { place, words, rows: [] });
    return (fields) => {
      const at = atLine(this.path, fields.line);
      if (box.rows.length === 3)
        throw invalidFile(at, 'follows the three lines of the box; expected "ITEM:"');
      box.rows.push(numbersOf(at, "the box", fields.texts(), [widthOf(box)]));
    };
  }

  private startAtoms(line: number, given: readonly string[]): TakeLine {
    const { path, box, request } = this;
    if (this.atoms) {
      const problem = 'starts a second list of atoms; expected "ITEM: NUMBER OF ATOMS" before it';
      throw invalidFile(atLine(path, line), problem);
    }
    // Before the columns had names, the style atom wrote these.
    const names = given.length > 0 ? given : ["id", "type", "xs", "ys", "zs"];
    const atoms = (this.atoms = new LammpsAtoms(path, { line, names, cell: box && cellOf(box) }, request));
    return (fields) => atoms.add(fields);
  }

  private readCount(fields: Fields): void {
    const [place, text] = [atLine(this.path, fields.line), fields.texts().join(" ")];
    if (this.promised || !/^\d+$/.test(text))
      throw invalidFile(place, `found ${quote(text)}; expected one count of atoms`);
    checkRowCount(place, Number(text), "particles");
    this.promised = { count: Number(text), place };
  }
}

/** Reads one frame of a LAMMPS dump. */
export async function readLammpsDump(text: Text, request: Request): Promise<Contents> {
  const reader = new DumpReader(text.path, request);
  await readLines(text, reader);
  return reader.finish();
}

// The file of LAMMPS's read_data and write_data: a title, a header of counts and box bounds, and sections.
import { atLine, counted, invalidFile, quote } from "../../messages.js";
import { checkRowCount } from "../../table/growing-rows.js";
import { SPACE } from "../../text/ascii.js";
import { isComment } from "../../text/comments.js";
import type { Text } from "../../text/decode.js";
import { Fields } from "../../text/fields.js";
import { lineText, readLines, type Line, type LineReader } from "../../text/lines.js";
import { numbersOf, tiltedEdges } from "../cell.js";
import { checkFrame } from "../frames.js";
import { LammpsAtoms } from "./atoms.js";
import { checkStyle, columnsOfStyle, guessStyle, statedStyle } from "./styles.js";
import type { Cell, Contents } from "../particles.js";
import type { Request } from "../request.js";

const BOUNDS = ["xlo xhi", "ylo yhi", "zlo zhi"];
const VECTORS = ["avec", "bvec", "cvec"];
const BOX = [...BOUNDS, "xy xz yz", ...VECTORS, "abc origin"];
const COUNTS = ["atoms", "atom types", "bonds"];

/** The numbers before each keyword that matters here. */
type Header = Map<string, { readonly numbers: number[]; readonly place: string }>;

/** What is left out has LAMMPS's default. So has the periodicity, which only an input script states. */
function cellOf(header: Header): Cell | undefined {
  const place = [...header].find(([keyword]) => BOX.includes(keyword))?.[1].place;
  if (place === undefined) return undefined;
  const periodic = [true, true, true];
  if (VECTORS.some((keyword) => header.has(keyword))) {
    const edges = tiltedEdges([1, 1, 1]).map((unit, axis) => header.get(VECTORS[axis])?.numbers ?? unit);
    return { place, edges, origin: header.get("abc origin")?.numbers ?? [0, 0, 0], periodic };
  }
  const bounds = BOUNDS.map((keyword) => header.get(keyword)?.numbers ?? [-0.5, 0.5]);
  const edges = tiltedEdges(
    bounds.map(([low, high]) => high - low),
    header.get("xy xz yz")?.numbers,
  );
  return { place, edges, origin: bounds.map(([low]) => low), periodic };
}

const startsWithLetter = ({ bytes, begins }: Fields, field: number): boolean =>
  /[A-Za-z]/.test(String.fromCharCode(bytes[begins[field]]));

/** The words before any comment, in lower case. */
const wordsIn = (line: Line): string[] => lineText(line).split("#")[0].trim().toLowerCase().split(/\s+/);

const commentIn = (line: Line): string => /#(.*)/.exec(lineText(line))?.[1].trim() ?? "";

class DataReader implements LineReader {
  done = false;
  private readonly fields = new Fields();
  private readonly header: Header = new Map();
  /** The user's charges, which also come to be listed under the other names of their types. */
  private readonly charges: Map<string, number> | undefined;
  private readonly notes: string[] = [];
  private section: { name: string; comment: string; line: number } | undefined;
  private atoms: LammpsAtoms | undefined;

  constructor(
    private readonly path: string,
    private readonly request: Request,
  ) {
    this.charges = request.charges && new Map(request.charges);
  }

  read(line: Line): void {
    if (isComment(line)) return;
    const fields = this.fields.split(line, SPACE);
    const { section } = this;
    // A line of masses may start with a label, but goes on with a number.
    const isTitle = startsWithLetter(fields, 0) && startsWithLetter(fields, fields.count - 1);
    if (isTitle && this.header.has("atoms")) {
      this.done = section?.name === "atoms";
      this.section = { name: wordsIn(line).join(" "), comment: commentIn(line), line: line.number };
    } else if (!section) this.readHeader(line);
    else if (section.name === "atoms") (this.atoms ??= this.startAtoms(section, fields)).add(fields);
    else if (section.name === "masses") this.addAlias(fields.text(0), commentIn(line).split(/\s/)[0]);
    else if (section.name === "atom type labels")
      this.addAlias(fields.text(0), fields.text(fields.count - 1));
  }

  finish(): Contents {
    const { path, atoms, header } = this;
    const promised = header.get("atoms");
    if (!promised || promised.numbers[0] === 0) throw invalidFile(path, "has no particles");
    if (atoms?.count === promised.numbers[0]) return atoms.finish(this.notes);
    const found = atoms ? `the Atoms section has ${atoms.count}` : "found no Atoms section with any";
    throw invalidFile(promised.place, `promises ${counted(promised.numbers[0], "atom")}, but ${found}`);
  }

  private readHeader(line: Line): void {
    const words = wordsIn(line);
    const text = words.join(" ");
    // The first line is a title, whatever it says.
    if (line.number === 1 && !/^\d+ atoms$/.test(text)) return;
    const place = atLine(this.path, line.number);
    const keyword = [...COUNTS, ...BOX].find((known) => text.endsWith(` ${known}`));
    if (keyword === undefined) {
      // To pass over a damaged line of the box would give it LAMMPS's default size.
      if (!/(?<![a-z])(?:[xyz]lo|[xyz]hi|xy|xz|yz|[abc]vec)\b/.test(text)) return;
      throw invalidFile(
        place,
        `found ${quote(lineText(line))}; expected a line of the box, as in "0 8 xlo xhi"`,
      );
    }
    const count = COUNTS.includes(keyword) ? 1 : BOUNDS.includes(keyword) ? 2 : 3;
    const numbers = numbersOf(place, `"${keyword}"`, words.slice(0, -keyword.split(" ").length), [count]);
    if (keyword === "atoms") checkRowCount(place, numbers[0], "particles");
    if (count === 2 && numbers[1] < numbers[0])
      throw invalidFile(place, `has the bounds ${numbers.join(" and ")}; expected the lower first`);
    this.header.set(keyword, { numbers, place });
  }

  private startAtoms(section: { comment: string; line: number }, first: Fields): LammpsAtoms {
    const { path, request, header } = this;
    const place = atLine(path, first.line);
    let style =
      request.atomStyle === undefined ? statedStyle(section.comment) : checkStyle(request.atomStyle);
    if (style === undefined) {
      const types = header.get("atom types")?.numbers[0] ?? Infinity;
      const isType = (word: string): boolean =>
        /^\d+$/.test(word) ? +word >= 1 && +word <= types : /^[A-Za-z]/.test(word);
      style = guessStyle(place, first.texts(), {
        hasBonds: Boolean(header.get("bonds")?.numbers[0]),
        isType,
      });
      this.notes.push(
        `${atLine(path, section.line)}: names no atom style; read it as ${style}. Choose another with --atom-style`,
      );
    }
    const names = columnsOfStyle(place, style, first.count);
    const atomsHeader = { line: section.line, names, cell: cellOf(header) };
    return new LammpsAtoms(path, atomsHeader, { ...request, charges: this.charges });
  }

  /** Lets the user call a type by its number, or by its label or the comment on its mass, whichever the atoms do. */
  private addAlias(number: string, label: string): void {
    const { charges, request } = this;
    if (!charges || !request.charges) return;
    for (const [name, other] of [
      [number, label],
      [label, number],
    ]) {
      const alike = [...request.charges].findLast(([key]) => key.toLowerCase() === other.toLowerCase());
      const charge = request.charges.get(other) ?? alike?.[1];
      if (charge !== undefined && name !== "" && !charges.has(name)) charges.set(name, charge);
    }
  }
}

/** Reads the box and the Atoms section of a LAMMPS data file. What follows that section is not read. */
export async function readLammpsData(text: Text, request: Request): Promise<Contents> {
  checkFrame(text.path, request, 1);
  const reader = new DataReader(text.path, request);
  await readLines(text, reader);
  return reader.finish();
}

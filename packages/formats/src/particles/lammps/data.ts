// The file of LAMMPS's read_data and write_data: a title, a header of counts and box bounds, and sections.
import { atLine, counted, invalidFile } from "../../messages.js";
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

class DataReader implements LineReader {
  done = false;
  private readonly fields = new Fields();
  private readonly header: Header = new Map();
  /** Pairs of a type's number and another name for it: its label, or the comment on its mass. */
  private readonly aliases: [string, string][] = [];
  private readonly notes: string[] = [];
  private section: { name: string; comment: string; line: number } | undefined;
  private atoms: LammpsAtoms | undefined;

  constructor(
    private readonly path: string,
    private readonly request: Request,
  ) {}

  read(line: Line): void {
    if (isComment(line)) return;
    const fields = this.fields.split(line, SPACE);
    const comment = (): string => /#(.*)/.exec(lineText(line))?.[1].trim() ?? "";
    // A line of masses may start with a label, but goes on with a number.
    if (
      startsWithLetter(fields, 0) &&
      startsWithLetter(fields, fields.count - 1) &&
      this.header.has("atoms")
    ) {
      this.done = this.section?.name === "Atoms";
      this.section = {
        name: fields.texts().join(" ").replace(/ ?#.*/, ""),
        comment: comment(),
        line: line.number,
      };
    } else if (!this.section) this.readHeader(fields);
    else if (this.section.name === "Atoms")
      (this.atoms ??= this.startAtoms(this.section, fields)).add(fields);
    else if (this.section.name === "Masses") this.aliases.push([fields.text(0), comment().split(/\s/)[0]]);
    else if (this.section.name === "Atom Type Labels")
      this.aliases.push([fields.text(0), fields.text(fields.count - 1)]);
  }

  finish(): Contents {
    const { path, atoms, header } = this;
    const promised = header.get("atoms");
    if (!promised || promised.numbers[0] === 0) throw invalidFile(path, "has no particles");
    if (atoms?.count === promised.numbers[0]) return atoms.finish(this.notes);
    const found = atoms ? `the Atoms section has ${atoms.count}` : "found no Atoms section with any";
    throw invalidFile(promised.place, `promises ${counted(promised.numbers[0], "atom")}, but ${found}`);
  }

  private readHeader(fields: Fields): void {
    const words = fields.texts();
    const keyword = [...COUNTS, ...BOX].find((known) => words.join(" ").endsWith(` ${known}`));
    // The first line is a title, whatever it says.
    if (keyword === undefined || (fields.line === 1 && !/^\d+ atoms$/.test(words.join(" ")))) return;
    const place = atLine(this.path, fields.line);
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
    const charges = request.charges && this.withAliases(request.charges);
    return new LammpsAtoms(
      path,
      { line: section.line, names, cell: cellOf(header) },
      { ...request, charges },
    );
  }

  /** Lets the user call a type by its number or its name, whichever the atoms do. */
  private withAliases(charges: ReadonlyMap<string, number>): Map<string, number> {
    const all = new Map(charges);
    const inLowerCase = new Map([...charges].map(([key, charge]) => [key.toLowerCase(), charge]));
    for (const [name, other] of this.aliases.flatMap((pair) => [pair, pair.toReversed()])) {
      const charge = charges.get(other) ?? inLowerCase.get(other.toLowerCase());
      if (charge !== undefined && name !== "" && !all.has(name)) all.set(name, charge);
    }
    return all;
  }
}

/** Reads the box and the Atoms section of a LAMMPS data file. What follows that section is not read. */
export async function readLammpsData(text: Text, request: Request): Promise<Contents> {
  checkFrame(text.path, request, 1);
  const reader = new DataReader(text.path, request);
  await readLines(text, reader);
  return reader.finish();
}

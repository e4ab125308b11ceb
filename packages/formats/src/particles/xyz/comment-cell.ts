// The cell on the comment line of an XYZ frame.
import { atLine, invalidFile, quote } from "../../messages.js";
import { toNumber } from "../../text/to-number.js";
import { numbersOf, tiltedEdges } from "../cell.js";
import type { Cell } from "../particles.js";
import type { Comment } from "./properties.js";

const wordsIn = (text: string): string[] => text.split(/[\s,[\]]+/).filter((word) => word !== "");

/** Extended XYZ encloses a value in quotes, braces or square brackets. People also leave a list bare. */
const VALUE_FORMS = [
  /"+([^"]*)/,
  /'([^']*)/,
  /\{([^}]*)/,
  /(\[\s*\[[^=]*\]|\[[^\]]*)/,
  /((?:[-+.\d]\S*\s+){8}[-+.\d]\S*|(?:[TF]\s+){2}[TF](?!\S))/,
  /(\S*)/,
];

/** The entries of `key="1 2 3"`. A word processor may have curled the quotes. */
function entriesOf(text: string, key: string): string[] | undefined {
  const value = VALUE_FORMS.map(({ source }) => source).join("|");
  const pattern = new RegExp(String.raw`(?:^|\s)"?${key}"?\s*=\s*(?:${value})`, "i");
  const match = pattern.exec(text.replace(/[\u2018-\u201f]/g, '"'));
  return match ? wordsIn(match.slice(1).join("")) : undefined;
}

function periodicityOf(place: string, flags: readonly string[]): boolean[] {
  if (![1, 3].includes(flags.length) || !flags.every((flag) => /^(?:[tf01]|true|false)$/i.test(flag)))
    throw invalidFile(place, `pbc is ${quote(flags.join(" "))}; expected three of T and F, as in "T T F"`);
  return [0, 1, 2].map((axis) => /^[t1]/i.test(flags[axis % flags.length]));
}

function extendedCell(place: string, text: string, lattice: readonly string[]): Cell {
  const numbers = numbersOf(place, "Lattice", lattice, [9]);
  return {
    place,
    edges: [0, 3, 6].map((at) => numbers.slice(at, at + 3)),
    origin: numbersOf(place, "Origin", entriesOf(text, "Origin") ?? ["0", "0", "0"], [3]),
    periodic: periodicityOf(place, entriesOf(text, "pbc") ?? ["T"]),
  };
}

/** From three lengths, and perhaps the angles α, β and γ in degrees. */
function edgesOfLengths(place: string, [a, b, c, ...angles]: readonly number[]): number[][] {
  const [cosA = 0, cosB = 0, cosC = 0] = angles.map((angle) => Math.sin(((90 - angle) * Math.PI) / 180));
  const sinC = Math.sqrt(1 - cosC * cosC);
  const tilt = (cosA - cosB * cosC) / sinC;
  const height = Math.sqrt(1 - cosB * cosB - tilt * tilt);
  if (!(height > 0)) throw invalidFile(place, `the angles ${angles.join(", ")} enclose no cell`);
  return tiltedEdges([a, b * sinC, c * height], [b * cosC, c * cosB, c * tilt]);
}

/** Lumol writes "cell: a b c", and FEASST "id lx ly lz xy xz yz" above atoms whose types are numbers. */
function plainEdges(place: string, text: string, firstType: string): number[][] | undefined {
  const lengths = /^(?:#\s*)?cell\s*[:=]\s*([-+.\d].*)/i.exec(text)?.[1];
  if (lengths) return edgesOfLengths(place, numbersOf(place, "the cell", wordsIn(lengths), [3, 6]));
  const numbers = text.split(/\s+/).map((word) => toNumber(word));
  const sides = numbers.slice(1, 4);
  const isBox = numbers.length === 7 && numbers.every(Number.isFinite) && sides.every((side) => side > 0);
  return isBox && /^\d+$/.test(firstType) ? tiltedEdges(sides, numbers.slice(4)) : undefined;
}

/** `firstType` is the first field of the frame's first atom. */
export function xyzCell(path: string, { text, line }: Comment, firstType: string): Cell | undefined {
  const place = atLine(path, line);
  const lattice = entriesOf(text, "Lattice");
  // A title may well say "lattice=fcc" or "lattice=5.43".
  if (lattice && lattice.length > 1) return extendedCell(place, text, lattice);
  const edges = plainEdges(place, text, firstType);
  return edges && { place, edges, origin: [0, 0, 0], periodic: [true, true, true] };
}

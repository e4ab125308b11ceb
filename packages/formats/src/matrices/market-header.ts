import { invalidFile, quote } from "../messages.js";
import { SYMMETRIES, type MatrixShape } from "./entries.js";

/** The first line of a Matrix Market file (Boisvert, Pozo and Remington 1996). */
export interface Banner extends Pick<MatrixShape, "symmetry" | "pattern"> {
  /** Its size and each of its positions are one number. */
  readonly vector: boolean;
  /** It lists values column by column, with no positions. */
  readonly array: boolean;
  readonly complex: boolean;
}

export interface MarketHeader extends Banner, MatrixShape {
  /** The entries that follow, one to a line. */
  readonly count: number;
}

/** Some writers drop one of the two percent signs. A web page may leave a no-break space, whose first byte is 0xc2. */
export const BANNER_START = /^[ \t]*%{1,2}[ \t]*MatrixMarket(?=[ \t\xa0\xc2])/im;

const FIELDS = ["real", "double", "integer", "unsigned-integer", "complex", "pattern"];

function choose<Word extends string>(
  place: string,
  what: string,
  found: string | undefined,
  words: readonly Word[],
): Word {
  const word = words.find((candidate) => candidate === found);
  if (word !== undefined) return word;
  const given = found === undefined ? `has no ${what}` : `gives the ${what} ${quote(found)}`;
  throw invalidFile(place, `the banner ${given}; expected one of ${words.join(", ")}`);
}

export function parseBanner(place: string, line: string): Banner {
  const words = line.replace(BANNER_START, "").trim().toLowerCase().split(/\s+/);
  const vector = choose(place, "object", words[0], ["matrix", "vector"]) === "vector";
  const array = choose(place, "format", words[1], ["coordinate", "array"]) === "array";
  const field = choose(place, "field", words[2], array ? FIELDS.slice(0, -1) : FIELDS);
  const symmetry = vector ? "general" : choose(place, "symmetry", words[3], SYMMETRIES);
  return { vector, array, symmetry, complex: field === "complex", pattern: field === "pattern" };
}

/** The row at which an array's column starts: it stores a lower triangle if it declares a symmetry. */
export function firstRow({ symmetry }: Banner, column: number): number {
  if (symmetry === "general") return 0;
  return symmetry === "skew-symmetric" ? column + 1 : column;
}

/** Reads the line after the banner and the comments. */
export function parseSizes(place: string, line: string, banner: Banner): MarketHeader {
  const names = ["rows", ...(banner.vector ? [] : ["columns"]), ...(banner.array ? [] : ["entries"])];
  const sizes = line.split("%")[0].trim().split(/\s+/).map(Number);
  if (sizes.length !== names.length || !sizes.every((size) => Number.isInteger(size) && size >= 0)) {
    throw invalidFile(place, `is ${quote(line)}; expected the numbers of ${names.join(", ")}`);
  }
  const [rows, columns] = banner.vector ? [sizes[0], 1] : sizes;
  if (banner.symmetry !== "general" && rows !== columns) {
    throw invalidFile(
      place,
      `the matrix is ${rows} × ${columns}; expected a ${banner.symmetry} one to be square`,
    );
  }
  const height = rows - firstRow(banner, 0);
  const arrayCount = banner.symmetry === "general" ? rows * columns : Math.abs(height * (height + 1)) / 2;
  return { ...banner, rows, columns, count: banner.array ? arrayCount : sizes[sizes.length - 1] };
}

import { limits } from "../../limits.js";
import { atLine, invalidFile, quote } from "../../messages.js";
import type { Fields } from "../../text/fields.js";
import { isNumberLike } from "../../text/number-reader.js";
import { chooseColumns, type Selection } from "../columns/choose-columns.js";
import type { Request } from "../request.js";

/** The comment line of a frame, and where it is. */
export interface Comment {
  readonly text: string;
  readonly line: number;
}

export interface XyzColumns extends Selection {
  readonly width: number;
}

/** The names in extended XYZ's `Properties=species:S:1:pos:R:3`: "species", "pos[0]", "pos[1]", "pos[2]". */
function propertyNames(place: string, properties: string): string[] {
  const parts = properties.split(":");
  const names: string[] = [];
  for (let at = 0; at < parts.length; at += 3) {
    const [label, type = "", width = ""] = parts.slice(at, at + 3);
    if (
      !/^[SRIL]$/i.test(type) ||
      !/^[1-9]\d*$/.test(width) ||
      names.length + Number(width) > limits.columns
    ) {
      const found = quote(parts.slice(at, at + 3).join(":"));
      throw invalidFile(place, `Properties has ${found}; expected name:type:columns, as in pos:R:3`);
    }
    // The format's "Z" is no coordinate.
    const name = label === "Z" ? "atomic_number" : label;
    if (width === "1") names.push(name);
    else for (let index = 0; index < Number(width); index++) names.push(`${name}[${index}]`);
  }
  return names;
}

function extendedColumns(place: string, properties: string, request: Request): XyzColumns {
  const names = propertyNames(place, properties);
  const width = names.length;
  return { ...chooseColumns({ place, width, names, numeric: [] }, request, false), width };
}

/** Plain XYZ has an element and three coordinates. One more number is the charge, by a common custom. */
function plainColumns(place: string, first: Fields, request: Request): XyzColumns {
  const width = first.count;
  if (width < 4) throw invalidFile(place, `has ${width} fields; expected an element and three coordinates`);
  const names = [
    "element",
    "x",
    "y",
    "z",
    ...Array.from({ length: width - 4 }, (_, extra) => `column ${extra + 5}`),
  ];
  const given = request.charges ?? request.columns?.keyed.has("charge") ?? false;
  const fifthIsCharge = width === 5 && isNumberLike(first.text(4));
  if (fifthIsCharge) names[4] = "charge";
  const selection = chooseColumns({ place, width, names, numeric: [] }, request, false);
  const assumed = selection.charge?.[0] === 4 && !given && !request.columns?.list.length;
  const notes = assumed ? [`${place}: read the fifth column as the charge`] : [];
  return { ...selection, width, notes: [...notes, ...selection.notes] };
}

/** The columns of a frame, from its comment and its `first` atom. */
export function xyzColumns(path: string, comment: Comment, first: Fields, request: Request): XyzColumns {
  const properties = /(?:^|\s)"?Properties"?\s*=\s*["'\u2018-\u201f]*([^\s"'\u2018-\u201f]*)/i.exec(
    comment.text,
  )?.[1];
  if (properties === undefined) return plainColumns(atLine(path, first.line), first, request);
  return extendedColumns(atLine(path, comment.line), properties, request);
}

// The lines of atoms, which LAMMPS's data and dump files have in common.
import { rowsOf, type RowSource } from "@farfield/core/internal";
import { atLine, counted, invalidFile, quoteAll } from "../../messages.js";
import { GrowingRows } from "../../table/growing-rows.js";
import type { Fields } from "../../text/fields.js";
import { NumberReader } from "../../text/number-reader.js";
import { inDimension } from "../cell.js";
import { Collector } from "../collector.js";
import { chooseColumns } from "../columns/choose-columns.js";
import { ABSENT } from "../columns/given-columns.js";
import type { Cell, Contents } from "../particles.js";
import type { Request } from "../request.js";
import { axisRoles, meaningOf, type Meaning } from "../columns/roles.js";

/** What a file says of its atoms before it lists them. */
export interface AtomsHeader {
  /** The line that names the columns, or implies them. */
  readonly line: number;
  /** As a dump calls them. */
  readonly names: readonly string[];
  readonly cell?: Cell;
}

/** "s" is for a fraction of the box, and "u" for unwrapped. */
const COORDINATE = /^[xyz](s?)(u?)$/;
const TYPES = ["type", "element", "typelabel"];

/** A dump may have several forms of the coordinates, and an element beside the type. One of each counts. */
function meaningsOf(names: readonly string[], { dim, unwrap, charges }: Request): (Meaning | undefined)[] {
  const forms = unwrap ? ["u", "su", "", "s"] : ["", "s", "u", "su"];
  const form = forms.find((suffix) => axisRoles(dim).every((axis) => names.includes(axis + suffix))) ?? "";
  const byNumber = [...(charges?.keys() ?? [])].every((key) => /^(?:\d+|\*)$/.test(key));
  const type = (byNumber ? TYPES : TYPES.toReversed()).find((name) => names.includes(name));
  return names.map((name) => {
    if (COORDINATE.test(name)) return name.slice(1) === form ? meaningOf(name[0]) : undefined;
    if (TYPES.includes(name)) return name === type ? "type" : undefined;
    return meaningOf(name);
  });
}

/** Adds to each of the `points` its row of `steps` along the edges. */
function addSteps(points: Float64Array, steps: RowSource, { edges }: Cell): void {
  const dim = edges.length;
  const counts = steps.read(0, steps.count);
  for (let at = 0; at < points.length; at += dim)
    for (let edge = 0; edge < dim; edge++)
      for (let axis = 0; axis < dim; axis++) points[at + axis] += counts[at + edge] * edges[edge][axis];
}

export class LammpsAtoms {
  count = 0;
  private readonly numbers: NumberReader;
  private readonly collector: Collector;
  private readonly cell: Cell | undefined;
  private readonly isScaled: boolean;
  /** The columns of the image flags, if they are to be applied. */
  private readonly flagColumns: readonly number[];
  private readonly flags: GrowingRows;
  private readonly idColumn: number;
  private lastId = -Infinity;
  private firstOutOfOrder: number | undefined;

  constructor(
    private readonly path: string,
    private readonly header: AtomsHeader,
    request: Request,
  ) {
    const { names, cell } = header;
    const place = atLine(path, header.line);
    const columns = { place, width: names.length, names, meanings: meaningsOf(names, request), numeric: [] };
    const selection = chooseColumns(columns, request, false);
    const forms = selection.point
      .filter((column) => column !== ABSENT)
      .map((column) => COORDINATE.exec(names[column]));
    this.isScaled = forms.some((form) => form?.[1]);
    if (this.isScaled && !(cell && forms.every((form) => form?.[1])))
      throw invalidFile(place, "has scaled coordinates; expected all to be scaled, and the box before them");

    const flagColumns = axisRoles(request.dim).map((axis) => names.indexOf(`i${axis}`));
    const usesFlags = request.unwrap && cell && !flagColumns.includes(-1) && !forms.some((form) => form?.[2]);
    this.flagColumns = usesFlags ? flagColumns : [];
    this.flags = new GrowingRows(path, request.dim);
    this.idColumn = names.indexOf("id");
    this.cell = cell && inDimension(cell, request.dim);
    this.numbers = new NumberReader(path, true);
    this.collector = new Collector(path, request, selection, this.numbers);
  }

  add(fields: Fields): void {
    const { names } = this.header;
    if (fields.count !== names.length) {
      const problem = `has ${counted(fields.count, "field")}; expected ${names.length}`;
      throw invalidFile(atLine(this.path, fields.line), `${problem}: ${quoteAll(names)}`);
    }
    this.collector.add(fields);
    for (const column of this.flagColumns) this.flags.push(this.numbers.read(fields, column, names[column]));
    if (this.idColumn >= 0 && this.firstOutOfOrder === undefined) {
      const id = this.numbers.read(fields, this.idColumn, "the id");
      if (id < this.lastId) this.firstOutOfOrder = fields.line;
      this.lastId = id;
    }
    this.count++;
  }

  finish(notes: readonly string[]): Contents {
    const contents = this.collector.finish(notes);
    if (this.firstOutOfOrder !== undefined) {
      const place = atLine(this.path, this.firstOutOfOrder);
      contents.notes.push(
        `${place}: the atoms are not in the order of their ids; results follow the file's order`,
      );
    }
    return { ...contents, points: this.placed(contents.points), cell: this.cell };
  }

  private placed(given: RowSource): RowSource {
    const { cell, isScaled, flagColumns } = this;
    if (!cell || (!isScaled && flagColumns.length === 0)) return given;
    const dim = cell.edges.length;
    const points = given.read(0, given.count).map((x, k) => (isScaled ? cell.origin[k % dim] : x));
    if (isScaled) addSteps(points, given, cell);
    if (flagColumns.length > 0) addSteps(points, this.flags.toRows(), cell);
    if (points.every(Number.isFinite)) return rowsOf(points, dim);
    throw invalidFile(cell.place, "this box puts an atom beyond 1.8e308");
  }
}

import { atLine } from "../messages.js";
import { GrowingRows } from "../table/growing-rows.js";
import type { Fields } from "../text/fields.js";
import type { NumberReader } from "../text/number-reader.js";
import type { Selection } from "./columns/choose-columns.js";
import { ABSENT } from "./columns/given-columns.js";
import type { Contents } from "./particles.js";
import type { Request } from "./request.js";
import { axisRoles, chargeRoles, dipoleRoles } from "./columns/roles.js";
import { fromReal, TypeCharges } from "./type-charges.js";

function pushColumns(rows: GrowingRows, row: Float64Array, columns: readonly number[]): void {
  for (let axis = 0; axis < columns.length; axis++)
    rows.push(columns[axis] === ABSENT ? 0 : row[columns[axis]]);
}

/** Gathers particles from lines of fields. */
export class Collector {
  /** Absent if the charges go by type, which is text. */
  readonly addNumbers: ((row: Float64Array) => void) | undefined;
  private readonly points: GrowingRows;
  private readonly charges: GrowingRows;
  private readonly dipoles: GrowingRows;
  private readonly byType: TypeCharges | undefined;
  private readonly axes = axisRoles(3);
  private readonly components: readonly string[];
  private readonly parts: readonly string[];

  constructor(
    private readonly path: string,
    private readonly request: Request,
    private readonly selection: Selection,
    private readonly numbers: NumberReader,
  ) {
    this.points = new GrowingRows(path, request.dim);
    this.parts = chargeRoles(request.chargeShape).map((role) => (role === "charge" ? "the charge" : role));
    this.charges = new GrowingRows(path, selection.charge?.length ?? 1);
    this.components = dipoleRoles(request.dim, request.chargeShape);
    this.dipoles = new GrowingRows(path, this.components.length);
    this.byType = request.charges && new TypeCharges(request.charges);
    this.addNumbers = this.byType ? undefined : (row) => this.addRow(row);
  }

  add(fields: Fields): void {
    const { point, charge, dipole, type } = this.selection;
    this.addVector(this.points, fields, point, this.axes);
    if (dipole) this.addVector(this.dipoles, fields, dipole, this.components);
    if (charge) this.addVector(this.charges, fields, charge, this.parts);
    else if (this.byType)
      this.addByType(this.byType, type === undefined ? "*" : fields.text(type), fields.line);
  }

  finish(notes: readonly string[]): Contents {
    const [points, charges] = [this.points.toRows(), this.charges.toRows()];
    return {
      count: points.count,
      points,
      charges: this.selection.charge ? charges : this.byType && fromReal(charges, this.request.chargeShape),
      dipoles: this.selection.dipole && this.dipoles.toRows(),
      notes: [...notes, ...this.selection.notes],
    };
  }

  private addRow(row: Float64Array): void {
    const { point, charge, dipole } = this.selection;
    pushColumns(this.points, row, point);
    if (dipole) pushColumns(this.dipoles, row, dipole);
    if (charge) pushColumns(this.charges, row, charge);
  }

  private addVector(
    rows: GrowingRows,
    fields: Fields,
    columns: readonly number[],
    names: readonly string[],
  ): void {
    for (let axis = 0; axis < columns.length; axis++) {
      rows.push(columns[axis] === ABSENT ? 0 : this.numbers.read(fields, columns[axis], names[axis]));
    }
  }

  private addByType(byType: TypeCharges, type: string, line: number): void {
    this.charges.push(byType.of(type, () => atLine(this.path, line)));
  }
}

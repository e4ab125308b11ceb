/** A matrix as a list of entries, for building operators. Entries at the same place add up. */
export class SparseMatrix {
  readonly height: number;
  readonly width: number;
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];

  constructor(
    height: number,
    width = height,
    rows: number[] = [],
    columns: number[] = [],
    values: number[] = [],
  ) {
    this.height = height;
    this.width = width;
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  static identity(size: number): SparseMatrix {
    const indices = Array.from({ length: size }, (_, k) => k);
    return new SparseMatrix(
      size,
      size,
      indices,
      indices.slice(),
      indices.map(() => 1),
    );
  }

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  /** Adds the block, with its corner at this row and column. */
  addBlock(row: number, column: number, { rows, columns, values }: SparseMatrix): this {
    values.forEach((value, e) => this.add(row + rows[e], column + columns[e], value));
    return this;
  }

  /** This and `transposed` share their lists with the original, so neither may be added to afterwards. */
  scaled(scale: number): SparseMatrix {
    return new SparseMatrix(
      this.height,
      this.width,
      this.rows,
      this.columns,
      this.values.map((value) => scale * value),
    );
  }

  transposed(): SparseMatrix {
    return new SparseMatrix(this.width, this.height, this.columns, this.rows, this.values);
  }

  /** The product with a signed permutation on the left, whose entry k is in row k. */
  permutedBy({ columns, values }: SparseMatrix): SparseMatrix {
    const rowOf: number[] = [];
    columns.forEach((column, row) => (rowOf[column] = row));
    const rows = this.rows.map((row) => rowOf[row]);
    return new SparseMatrix(
      this.height,
      this.width,
      rows,
      this.columns,
      this.values.map((value, e) => value * values[rows[e]]),
    );
  }
}

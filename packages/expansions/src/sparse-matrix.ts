/** A matrix as a list of entries, for building operators. Entries at the same place add up. */
export class SparseMatrix {
  readonly height: number;
  readonly width: number;
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  constructor(height: number, width = height) {
    this.height = height;
    this.width = width;
  }

  static diagonal(size: number, entry: (index: number) => number = () => 1): SparseMatrix {
    const matrix = new SparseMatrix(size);
    for (let k = 0; k < size; k++) matrix.add(k, k, entry(k));
    return matrix;
  }

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  /** Adds `scale` times the block, with its corner at this row and column. */
  addBlock(row: number, column: number, block: SparseMatrix, scale = 1): this {
    const { rows, columns, values } = block;
    for (let e = 0; e < values.length; e++) this.add(row + rows[e], column + columns[e], scale * values[e]);
    return this;
  }

  scaled(scale: number): SparseMatrix {
    return new SparseMatrix(this.height, this.width).addBlock(0, 0, this, scale);
  }

  transposed(): SparseMatrix {
    const transposed = new SparseMatrix(this.width, this.height);
    for (let e = 0; e < this.values.length; e++)
      transposed.add(this.columns[e], this.rows[e], this.values[e]);
    return transposed;
  }

  /** For each row, the positions of its entries in the lists. */
  entriesByRow(): number[][] {
    const entries = Array.from({ length: this.height }, (): number[] => []);
    for (let e = 0; e < this.rows.length; e++) entries[this.rows[e]].push(e);
    return entries;
  }

  times(right: SparseMatrix): SparseMatrix {
    const product = new SparseMatrix(this.height, right.width);
    const entries = right.entriesByRow();
    for (let e = 0; e < this.values.length; e++) {
      for (const f of entries[this.columns[e]]) {
        product.add(this.rows[e], right.columns[f], this.values[e] * right.values[f]);
      }
    }
    return product;
  }
}

import { IntList, type Allocate } from "@farfield/core/internal";

/** Sums of shifted rows. The first rows are the waves of `sources`, and each sum adds a row. */
export interface ShiftProgram {
  readonly sources: Int32Array;
  /** Sum s has the terms `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  /** For each term: a row, and its shift as an index into `waveShifts`. */
  readonly terms: Int32Array;
  readonly targets: Int32Array;
  /** The row that each target receives. */
  readonly results: Int32Array;
}

/** The row of a sum of nothing. */
export const NO_ROW = -(2 ** 29);

/** The sources are not counted until the end, so until then sum s is known as row ~s. */
function numberSums(rows: Int32Array, stride: number, sourceCount: number): void {
  for (let k = 0; k < rows.length; k += stride) {
    // With no branch, as the two kinds of row come in no order.
    const sign = rows[k] >> 31;
    rows[k] = (rows[k] ^ sign) + (sourceCount & sign);
  }
}

/** Writes one program after another. */
export class ProgramWriter {
  readonly #sources = new IntList();
  readonly #starts = new IntList();
  readonly #terms = new IntList();
  readonly #targets = new IntList();
  readonly #results = new IntList();
  /** The shift that moves nothing. */
  readonly #still: number;

  constructor(dim: number) {
    this.#still = (5 ** (dim - 1)) >> 1;
    this.#starts.push(0);
  }

  source(box: number): number {
    this.#sources.push(box);
    return this.#sources.length - 1;
  }

  term(row: number, offset: number): void {
    if (row !== NO_ROW) this.#terms.pushPair(row, this.#still + offset);
  }

  /** The row for the terms written since the last sum. */
  sum(): number {
    const terms = this.#terms;
    const first = 2 * this.#starts.items[this.#starts.length - 1];
    if (terms.length === first) return NO_ROW;
    if (terms.length === first + 2 && terms.items[first + 1] === this.#still) {
      terms.length = first;
      return terms.items[first];
    }
    this.#starts.push(terms.length >> 1);
    return ~(this.#starts.length - 2);
  }

  target(box: number, row: number): void {
    this.#targets.push(box);
    this.#results.push(row);
  }

  close(allocate: Allocate): ShiftProgram {
    const parts = [this.#sources, this.#starts, this.#terms, this.#targets, this.#results];
    // One array serves all five, since each shared array is costly to make and to pass on.
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const whole = allocate(Int32Array, length);
    let end = 0;
    const [sources, starts, terms, targets, results] = parts.map((part) => {
      whole.set(part.items.subarray(0, part.length), end);
      return whole.subarray(end, (end += part.length));
    });
    numberSums(terms, 2, sources.length);
    numberSums(results, 1, sources.length);
    for (const part of parts) part.length = 0;
    this.#starts.push(0);
    return { sources, starts, terms, targets, results };
  }
}

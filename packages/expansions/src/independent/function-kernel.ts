// A user's functions of the offset, as a real matrix that takes a source's strength to a target's fields.
import { FarfieldError } from "@farfield/core";
import { checkFlag, checkFunction, invalidArgument } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import type { PairList, Points, Shape, Widths } from "../operators.js";
import { countOf, type PointKernel } from "./point-kernel.js";

/**
 * A function of r, the target's position less the source's. It fills `out`, which starts as zeros, or returns the one
 * number that would fill it. It must not keep or change r, and must give the same values every time.
 */
export type KernelFunction = (r: Float64Array, out: Float64Array) => number | void;

export interface KernelFunctions {
  /** For messages. */
  readonly name?: string;
  /** The kernel's entries, row by row. A complex entry is its real part and then its imaginary part. */
  readonly evaluate: KernelFunction;
  /** The derivatives in r: those of the whole matrix along the first axis, then along the second and third. */
  readonly gradient?: KernelFunction;
  /** By default it is never evaluated at r = 0, and adds nothing there. Say false if it is finite there. */
  readonly singular?: boolean;
}

export interface Layout {
  readonly dim: number;
  readonly rows: number;
  readonly columns: number;
  readonly isComplex: boolean;
  /** It is 0 from this distance on. */
  readonly cutoff: number;
  /** Multiplies it. */
  readonly factor: number;
}

export function checkFunctions({ name, evaluate, gradient, singular }: KernelFunctions): void {
  if (name !== undefined && typeof name !== "string") throw invalidArgument("name", name, "a string");
  checkFunction("evaluate", evaluate);
  if (gradient !== undefined) checkFunction("gradient", gradient);
  checkFlag("singular", singular);
}

const isZero = (value: number): boolean => value === 0;

export class FunctionKernel implements PointKernel {
  readonly name: string;
  readonly dim: number;
  readonly widths: Widths;
  readonly isSingular: boolean;
  readonly isElliptic = false;
  readonly pairCost: number;
  readonly decayLength: number | undefined;
  readonly #functions: KernelFunctions;
  readonly #layout: Layout;
  readonly #r: Float64Array;
  /** What the two functions fill: views of `#entries`. */
  readonly #values: Float64Array;
  readonly #slopes: Float64Array;
  readonly #entries: Float64Array;
  /** Row by row. A real kernel's is `#entries` itself. */
  readonly #matrix: Float64Array;

  constructor(name: string, functions: KernelFunctions, layout: Layout, decayLength?: number) {
    const { dim, rows, columns, isComplex } = layout;
    const parts = isComplex ? 2 : 1;
    const [size, matrices] = [parts * rows * columns, functions.gradient ? 1 + dim : 1];
    this.name = name;
    this.dim = dim;
    const fields = functions.gradient ? [parts * rows, parts * rows * dim] : [parts * rows];
    this.widths = { charge: parts * columns, dipole: 0, fields, isComplex };
    this.isSingular = functions.singular ?? true;
    this.pairCost = 50 + 6 * parts * size * matrices;
    this.decayLength = decayLength;
    this.#functions = functions;
    this.#layout = layout;
    this.#r = new Float64Array(dim);
    this.#entries = new Float64Array(size * matrices);
    this.#values = this.#entries.subarray(0, size);
    this.#slopes = this.#entries.subarray(size);
    this.#matrix = isComplex ? new Float64Array(2 * size * matrices) : this.#entries;
  }

  #call(key: "evaluate" | "gradient", out: Float64Array): void {
    for (let k = 0; k < out.length; k++) out[k] = 0;
    const returned: unknown = (this.#functions[key] as KernelFunction)(this.#r, out);
    // An arrow function that assigns to `out` returns a number too, which is ignored if there are several.
    if (typeof returned === "number" && out.length === 1) out[0] = returned;
    else if (returned !== undefined && typeof returned !== "number" && returned !== out)
      throw invalidArgument(
        `what ${key} of the kernel ${this.name} returned`,
        returned,
        "a number, or nothing with its second argument filled",
      );
    else if (typeof returned === "number" && returned !== 0 && out.every(isZero))
      throw invalidArgument(
        `what ${key} of the kernel ${this.name} returned`,
        returned,
        `its ${out.length} numbers, written to its second argument`,
      );
    for (let k = 0; k < out.length; k++) {
      if (Number.isFinite(out[k])) continue;
      const message = `${key} of the kernel ${this.name} gave ${out[k]} at r = (${this.#r.join(", ")}); expected a finite number`;
      throw new FarfieldError("INVALID_ARGUMENT", message);
    }
  }

  /** Each complex entry a + ib becomes the rows (a, −b) and (b, a). */
  #makeReal(fieldWidth: number): void {
    const [entries, matrix, width] = [this.#entries, this.#matrix, this.widths.charge];
    for (let row = 0, from = 0; row < fieldWidth; row += 2) {
      for (let at = row * width; at < (row + 1) * width; at += 2, from += 2) {
        matrix[at] = matrix[at + width + 1] = entries[from];
        matrix[at + width] = entries[from + 1];
        matrix[at + 1] = -entries[from + 1];
      }
    }
  }

  /** Fills the matrix for target i and source j, unless they add nothing to each other. */
  #meet(targets: Float64Array, i: number, sources: Float64Array, j: number, fieldWidth: number): boolean {
    const { dim, cutoff, isComplex } = this.#layout;
    let squared = 0;
    for (let axis = 0; axis < dim; axis++) {
      const step = targets[i * dim + axis] - sources[j * dim + axis];
      this.#r[axis] = step;
      squared += step * step;
    }
    if (squared >= cutoff * cutoff || (squared === 0 && this.isSingular)) return false;
    this.#call("evaluate", this.#values);
    if (fieldWidth > this.widths.fields[0]) this.#call("gradient", this.#slopes);
    if (isComplex) this.#makeReal(fieldWidth);
    return true;
  }

  /** A row of the matrix times the strength that starts at `first`. */
  #field(row: number, strengths: Float64Array, first: number): number {
    const width = this.widths.charge;
    let sum = 0;
    for (let k = 0; k < width; k++) sum += this.#matrix[row * width + k] * strengths[first + k];
    return this.#layout.factor * sum;
  }

  #addPair(
    { vectors, strengthWidth, fieldWidth }: Shape,
    sources: Points,
    j: number,
    targets: Points,
    i: number,
  ): void {
    if (!this.#meet(targets.positions, i, sources.positions, j, fieldWidth)) return;
    for (let v = 0, at = i * vectors * fieldWidth; v < vectors; v++) {
      for (let row = 0; row < fieldWidth; row++)
        targets.values[at++] += this.#field(row, sources.values, (j * vectors + v) * strengthWidth);
    }
  }

  /** Whether a source is within the cutoff of a box, given by its least and then its greatest coordinates. */
  #reaches(box: Float64Array, positions: Float64Array, j: number): boolean {
    const { dim, cutoff } = this.#layout;
    let squared = 0;
    for (let axis = 0; axis < dim; axis++) {
      const x = positions[j * dim + axis];
      squared += Math.max(box[axis] - x, x - box[dim + axis], 0) ** 2;
    }
    return !(squared >= cutoff * cutoff);
  }

  addPairs(_tolerance: number, shape: Shape, pairs: PairList, sources: Points, targets: Points): void {
    const { blocks, starts, ranges, mutual } = pairs;
    const { dim } = this;
    const box = new Float64Array(2 * dim);
    for (let b = 0; 2 * b < blocks.length; b++) {
      const [begin, end] = [blocks[2 * b], blocks[2 * b + 1]];
      if (begin === end) continue;
      loops().columnRanges({
        values: targets.positions.subarray(begin * dim, end * dim),
        width: dim,
        ranges: box,
      });
      for (let r = starts[b]; r < starts[b + 1]; r++) {
        for (let j = ranges[2 * r]; j < ranges[2 * r + 1]; j++) {
          if (!this.#reaches(box, sources.positions, j)) continue;
          for (let i = begin; i < end; i++) {
            this.#addPair(shape, sources, j, targets, i);
            if (mutual) this.#addPair(shape, sources, i, targets, j);
          }
        }
      }
    }
  }

  fillMatrix(targets: Points, sources: Points, entries: Float64Array): void {
    const { dim } = this;
    const { positions, values: weights } = targets;
    const rows = countOf(targets, dim);
    const fieldWidth = weights.length / rows;
    // A grid has a run of nodes at each point.
    const repeats = Uint8Array.from({ length: rows }, (_, i) =>
      Number(
        positions.subarray(i * dim, (i + 1) * dim).every((x, axis) => x === positions[(i - 1) * dim + axis]),
      ),
    );
    for (let j = 0, at = 0; j < countOf(sources, dim); j++) {
      for (let i = 0, meets = false; i < rows; i++) {
        if (!repeats[i]) meets = this.#meet(positions, i, sources.positions, j, fieldWidth);
        let entry = 0;
        for (let row = 0; meets && row < fieldWidth; row++)
          entry += weights[i * fieldWidth + row] * this.#field(row, sources.values, j * this.widths.charge);
        entries[at++] = entry;
      }
    }
  }
}

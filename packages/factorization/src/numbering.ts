import { joinInto, type Allocate, type TaskContext } from "@farfield/core/internal";
import { scratchIndices } from "./indices.js";

/** Numbers a few of the matrix's unknowns 0, 1, 2, … Emptying it costs nothing (Briggs and Torczon 1993). */
export class Numbering {
  count = 0;
  readonly #unknowns: Int32Array;
  readonly #places: Int32Array;
  readonly #answer: Int32Array;

  /** Its arrays are the context's work buffers, so it spoils any earlier one. They may hold anything at first. */
  constructor(size: number, context: TaskContext) {
    this.#unknowns = scratchIndices(context, "numbering.unknowns", size);
    this.#places = scratchIndices(context, "numbering.places", size);
    this.#answer = scratchIndices(context, "numbering.answer", size);
  }

  has(unknown: number): boolean {
    const place = this.#places[unknown];
    return place >= 0 && place < this.count && this.#unknowns[place] === unknown;
  }

  placeOf(unknown: number): number {
    return this.#places[unknown];
  }

  /** Gives the next numbers to those of `unknowns[begin..end)` that have none. */
  add(unknowns: Int32Array, begin = 0, end = unknowns.length): void {
    for (let k = begin; k < end; k++) {
      const unknown = unknowns[k];
      if (this.has(unknown)) continue;
      this.#places[unknown] = this.count;
      this.#unknowns[this.count++] = unknown;
    }
  }

  /** Numbers these unknowns and no others. */
  reset(unknowns: Int32Array): this {
    this.count = 0;
    this.add(unknowns);
    return this;
  }

  /** A copy of the unknowns in the order of their numbers. */
  list(): Int32Array {
    return this.#unknowns.slice(0, this.count);
  }

  /** The same, for the output of a task. */
  toArray(allocate: Allocate): Int32Array {
    return joinInto(allocate(Int32Array, this.count), [this.#unknowns.subarray(0, this.count)]);
  }

  /** The numbers of the unknowns, at the start of a longer array that the next call overwrites. */
  placesOf(unknowns: Int32Array): Int32Array {
    for (let k = 0; k < unknowns.length; k++) this.#answer[k] = this.#places[unknowns[k]];
    return this.#answer;
  }
}

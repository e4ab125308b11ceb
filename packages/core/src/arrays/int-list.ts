import { allocatePlain, type Allocate } from "../jobs/task.js";

/** A list of 32-bit integers that grows as they are pushed. */
export class IntList {
  length = 0;
  /** The first `length` of these. The array is replaced when it is full. */
  items = new Int32Array(0);

  constructor() {
    // Growing once now shows V8 that `items` changes, so that it does not compile callers on the bet that it won't.
    this.#grow();
  }

  #grow(): void {
    const larger = new Int32Array(Math.max(256, 4 * this.items.length));
    larger.set(this.items);
    this.items = larger;
  }

  push(item: number): void {
    if (this.length === this.items.length) this.#grow();
    this.items[this.length++] = item;
  }

  pushPair(first: number, second: number): void {
    if (this.length + 2 > this.items.length) this.#grow();
    this.items[this.length] = first;
    this.items[this.length + 1] = second;
    this.length += 2;
  }

  toArray(allocate: Allocate = allocatePlain): Int32Array {
    const array = allocate(Int32Array, this.length);
    array.set(this.items.subarray(0, this.length));
    return array;
  }
}

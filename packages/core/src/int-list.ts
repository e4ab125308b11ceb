import { allocatePlain, type Allocate } from "./task.js";

/** A list of 32-bit integers that grows as they are pushed. */
export class IntList {
  length = 0;
  /** The first `length` of these. The array is replaced when it is full. */
  items = new Int32Array(256);

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }

  pushPair(first: number, second: number): void {
    this.push(first);
    this.push(second);
  }

  toArray(allocate: Allocate = allocatePlain): Int32Array {
    const array = allocate(Int32Array, this.length);
    array.set(this.items.subarray(0, this.length));
    return array;
  }
}

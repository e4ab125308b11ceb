/** A binary heap of integers below a bound, least key first, in which an item's key can be lowered. */
export class Heap {
  length = 0;
  readonly #items: Int32Array;
  readonly #keys: Float64Array;
  /** Where each item is, counted from 1. It is 0 for an item that is not in the heap. */
  readonly #places: Int32Array;

  constructor(bound: number) {
    this.#items = new Int32Array(bound + 1);
    this.#keys = new Float64Array(bound + 1);
    this.#places = new Int32Array(bound);
  }

  keyOf(item: number): number {
    return this.#keys[this.#places[item]];
  }

  /** Adds an item, or lowers its key. */
  offer(item: number, key: number): void {
    let place = this.#places[item] || ++this.length;
    for (; place > 1 && this.#keys[place >> 1] > key; place >>= 1) {
      this.#put(place, this.#items[place >> 1], this.#keys[place >> 1]);
    }
    this.#put(place, item, key);
  }

  pop(): number {
    const keys = this.#keys;
    const least = this.#items[1];
    const item = this.#items[this.length];
    const key = keys[this.length];
    const length = --this.length;
    let place = 1;
    for (let child = 2; child <= length; child = 2 * place) {
      if (child < length && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      this.#put(place, this.#items[child], keys[child]);
      place = child;
    }
    this.#put(place, item, key);
    this.#places[least] = 0;
    return least;
  }

  clear(): void {
    for (; this.length > 0; this.length--) this.#places[this.#items[this.length]] = 0;
  }

  #put(place: number, item: number, key: number): void {
    this.#items[place] = item;
    this.#keys[place] = key;
    this.#places[item] = place;
  }
}

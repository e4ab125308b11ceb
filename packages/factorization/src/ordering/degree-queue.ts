/** Vertices in doubly linked lists by a small integer score. Of those with the least, the newest comes first. */
export class DegreeQueue {
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  /** The vertex before each, or ~score for the first of a list. */
  readonly #previous: Int32Array;
  #least = 0;

  /** For vertices below `capacity`. Greater scores count as `capacity`. */
  constructor(capacity: number) {
    this.#heads = new Int32Array(capacity + 1).fill(-1);
    this.#next = new Int32Array(capacity);
    this.#previous = new Int32Array(capacity);
  }

  insert(vertex: number, score: number): void {
    const list = Math.min(score, this.#next.length);
    const head = this.#heads[list];
    this.#next[vertex] = head;
    this.#previous[vertex] = ~list;
    if (head >= 0) this.#previous[head] = vertex;
    this.#heads[list] = vertex;
    if (list < this.#least) this.#least = list;
  }

  remove(vertex: number): void {
    const next = this.#next[vertex];
    const previous = this.#previous[vertex];
    if (next >= 0) this.#previous[next] = previous;
    if (previous >= 0) this.#next[previous] = next;
    else this.#heads[~previous] = next;
  }

  /** The queue must not be empty. */
  pop(): number {
    while (this.#heads[this.#least] < 0) this.#least++;
    const vertex = this.#heads[this.#least];
    this.remove(vertex);
    return vertex;
  }
}

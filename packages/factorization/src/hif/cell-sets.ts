/** Sets of cells, each under one number, so that unknowns held by the same cells are found by comparing numbers. */
export class CellSets {
  /** The cells of each set, ascending. */
  readonly members: (readonly number[])[] = [];
  readonly #numbers = new Map<string, number>();

  /** The number of the set of these cells, which may come in any order and with repeats. */
  of(cells: readonly number[]): number {
    const members = cells.toSorted((a, b) => a - b).filter((cell, k, all) => k === 0 || cell !== all[k - 1]);
    const key = members.join();
    let number = this.#numbers.get(key);
    if (number === undefined) {
      number = this.members.push(members) - 1;
      this.#numbers.set(key, number);
    }
    return number;
  }

  union(sets: Iterable<number>): number {
    return this.of([...sets].flatMap((set) => this.members[set]));
  }

  /** The first cell that two sets share. */
  common(first: number, second: number): number | undefined {
    const [a, b] = [this.members[first], this.members[second]];
    return first === second ? a[0] : a.find((cell) => b.includes(cell));
  }
}

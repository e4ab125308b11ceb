import type { RowSource } from "@farfield/core/internal";

export interface Strengths {
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
}

/**
 * The energy ½ Σ (q u + p·∇u) of particles in their own field, added up as the results pass by. The terms of a
 * neutral system nearly cancel, so the sum is compensated (Neumaier 1974).
 */
export class Energy {
  readonly #strengths: Strengths;
  readonly #width: number;
  #sum = 0;
  #lost = 0;

  /** A row of results has `width` numbers: u, and then ∇u if there are dipoles. */
  constructor(strengths: Strengths, width: number) {
    this.#strengths = strengths;
    this.#width = width;
  }

  get value(): number {
    return (this.#sum + this.#lost) / 2;
  }

  add(first: number, rows: Float64Array): void {
    const width = this.#width;
    const count = rows.length / width;
    const charges = this.#strengths.charges?.read(first, first + count);
    const dipoles = this.#strengths.dipoles?.read(first, first + count);
    let sum = this.#sum;
    let lost = this.#lost;
    for (let i = 0; i < count; i++) {
      let term = charges === undefined ? 0 : charges[i] * rows[i * width];
      if (dipoles !== undefined) {
        for (let axis = 0; axis < 3; axis++) term += dipoles[3 * i + axis] * rows[i * width + 1 + axis];
      }
      const next = sum + term;
      lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
      sum = next;
    }
    this.#sum = sum;
    this.#lost = lost;
  }
}

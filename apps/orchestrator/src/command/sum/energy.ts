import type { RowSource } from "@farfield/core/internal";
import type { Problem } from "./problem.js";

/** The terms of a neutral system nearly cancel, so their sum is compensated (Neumaier 1974). */
class Total {
  #sum = 0;
  #lost = 0;

  get value(): number {
    return this.#sum + this.#lost;
  }

  /** Adds `sign` times the products of every `aStep`th of `a` with every `bStep`th of `b`. */
  addProducts(sign: number, a: Float64Array, aStep: number, b: Float64Array, bStep: number): void {
    let sum = this.#sum;
    let lost = this.#lost;
    for (let i = 0, j = 0; i < a.length; i += aStep, j += bStep) {
      const term = sign * a[i] * b[j];
      const next = sum + term;
      lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
      sum = next;
    }
    this.#sum = sum;
    this.#lost = lost;
  }
}

/** Whether each strength has a result of its own shape to be multiplied by. */
export function hasEnergy({ targets, dipoles, widths }: Problem): boolean {
  const [potential, gradient] = widths.fields;
  return (
    targets === undefined &&
    widths.charge === potential &&
    (dipoles === undefined || widths.dipole === gradient)
  );
}

/** The energy ½ Σ (q·u + p·∇u) of particles in their own field, with no conjugate, added up as the results pass by. */
export class Energy {
  readonly #problem: Problem;
  readonly #real = new Total();
  readonly #imaginary = new Total();

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** For a complex kernel, its real and imaginary parts. */
  get value(): number | [number, number] {
    const [real, imaginary] = [this.#real.value / 2, this.#imaginary.value / 2];
    return this.#problem.widths.isComplex ? [real, imaginary] : real;
  }

  add(first: number, rows: Float64Array): void {
    const { charges, dipoles, widths, fieldWidth } = this.#problem;
    const read = (strengths: RowSource): Float64Array =>
      strengths.read(first, first + rows.length / fieldWidth);
    if (charges) this.#addProducts(read(charges), widths.charge, rows);
    if (dipoles) this.#addProducts(read(dipoles), widths.dipole, rows.subarray(widths.fields[0]));
  }

  #addProducts(strengths: Float64Array, width: number, fields: Float64Array): void {
    const { widths, fieldWidth } = this.#problem;
    const add = (total: Total, sign: number, column: number, field: number): void =>
      total.addProducts(sign, strengths.subarray(column), width, fields.subarray(field), fieldWidth);
    for (let k = 0; k < width; k += widths.isComplex ? 2 : 1) {
      add(this.#real, 1, k, k);
      if (!widths.isComplex) continue;
      add(this.#real, -1, k + 1, k + 1);
      add(this.#imaginary, 1, k, k + 1);
      add(this.#imaginary, 1, k + 1, k);
    }
  }
}

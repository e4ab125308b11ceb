/** A plane rotation [c s; -s̄ c], with c real. */
interface Rotation {
  readonly c: number;
  readonly sReal: number;
  readonly sImaginary: number;
}

/** Rotates entries k and k + 1 of a complex vector. */
function rotate({ c, sReal, sImaginary }: Rotation, vector: Float64Array | number[], k: number): void {
  const [aReal, aImaginary, bReal, bImaginary] = vector.slice(2 * k, 2 * k + 4);
  vector[2 * k] = c * aReal + sReal * bReal - sImaginary * bImaginary;
  vector[2 * k + 1] = c * aImaginary + sReal * bImaginary + sImaginary * bReal;
  vector[2 * k + 2] = c * bReal - sReal * aReal - sImaginary * aImaginary;
  vector[2 * k + 3] = c * bImaginary - sReal * aImaginary + sImaginary * aReal;
}

/**
 * Minimizes ‖beta·e₁ − Hy‖ while the Hessenberg matrix H grows by columns, by Givens rotations. Its numbers are
 * always complex, interleaved: they are few, and real ones stay real.
 */
export class HessenbergLeastSquares {
  readonly #triangle: Float64Array[] = [];
  readonly #rotations: Rotation[] = [];
  readonly #rhs: number[];

  constructor(beta: number) {
    this.#rhs = [beta, 0];
  }

  get residual(): number {
    return Math.hypot(...this.#rhs.slice(-2));
  }

  /** Takes over column k, of k + 2 entries of which the last is real, and returns the modulus of its pivot. */
  addColumn(column: Float64Array): number {
    const k = this.#triangle.length;
    this.#rotations.forEach((rotation, i) => rotate(rotation, column, i));
    const [real, imaginary, below] = column.subarray(2 * k);
    const diagonal = Math.hypot(real, imaginary);
    const pivot = Math.hypot(diagonal, below);
    const [phaseReal, phaseImaginary] = diagonal === 0 ? [1, 0] : [real / diagonal, imaginary / diagonal];
    const sine = below / pivot;
    const rotation = { c: diagonal / pivot, sReal: phaseReal * sine, sImaginary: phaseImaginary * sine };
    this.#rhs.push(0, 0);
    rotate(rotation, column, k);
    rotate(rotation, this.#rhs, k);
    this.#rotations.push(rotation);
    this.#triangle.push(column);
    return pivot;
  }

  /** The minimizer, by back substitution. */
  solve(): Float64Array {
    const y = Float64Array.from(this.#rhs.slice(0, -2));
    for (let k = this.#triangle.length - 1; k >= 0; k--) {
      const column = this.#triangle[k];
      const pivot = Math.hypot(column[2 * k], column[2 * k + 1]);
      const [phaseReal, phaseImaginary] = [column[2 * k] / pivot, column[2 * k + 1] / pivot];
      const real = (y[2 * k] * phaseReal + y[2 * k + 1] * phaseImaginary) / pivot;
      const imaginary = (y[2 * k + 1] * phaseReal - y[2 * k] * phaseImaginary) / pivot;
      y.set([real, imaginary], 2 * k);
      for (let i = 0; i < k; i++) {
        y[2 * i] -= column[2 * i] * real - column[2 * i + 1] * imaginary;
        y[2 * i + 1] -= column[2 * i] * imaginary + column[2 * i + 1] * real;
      }
    }
    return y;
  }
}

/**
 * The "exponential of a semicircle", exp(β (√(1 - z²) - 1)) for |z| <= 1, which ties points to a grid that is
 * twice as fine as the modes need (Barnett, Magland and af Klinteberg 2019). For one accuracy it is about half
 * as wide as a Gaussian.
 */
export class Window {
  /** The cells that it covers. */
  readonly width: number;
  readonly #beta: number;
  readonly #halfSteps: Float64Array;

  constructor(width: number) {
    this.width = width;
    this.#beta = 2.3 * width;
    this.#halfSteps = Float64Array.from({ length: width }, (_, j) => this.#at(j / 2));
  }

  /** The narrowest that meets `eps` even for the highest mode alone, in two dimensions. */
  static forTolerance(eps: number): Window {
    return new Window(Math.ceil(2.2 - 1.06 * Math.log10(eps)));
  }

  #at(cells: number): number {
    const z = (2 * cells) / this.width;
    const square = Math.min(1, z * z);
    return Math.exp((-this.#beta * square) / (1 + Math.sqrt(1 - square)));
  }

  /** Its values at `offset`, `offset` + 1, … cells from its centre. */
  sample(offset: number, values: Float64Array): void {
    for (let j = 0; j < values.length; j++) values[j] = this.#at(offset + j);
  }

  /** Its Fourier transform at `angle` radians a cell, by the trapezoidal rule and Clenshaw's sum of cosines. */
  spectrum(angle: number): number {
    const samples = this.#halfSteps;
    const cosine = Math.cos(angle / 2);
    let current = 0;
    let previous = 0;
    for (let j = samples.length - 1; j > 0; j--) {
      const next = samples[j] + 2 * cosine * current - previous;
      previous = current;
      current = next;
    }
    return samples[0] / 2 + cosine * current - previous;
  }
}

import { memoize } from "@farfield/core/internal";
import { chebyshevPolynomials, MAX_WINDOW } from "@farfield/simd";

/** The coefficients, lowest power first, of the polynomial that meets f at the n Chebyshev nodes of [-1, 1]. */
function interpolatingPolynomial(f: (t: number) => number, n: number): number[] {
  const angles = Array.from({ length: n }, (_, j) => (Math.PI * (j + 0.5)) / n);
  const samples = angles.map((angle) => f(Math.cos(angle)));
  const coefficients = new Array<number>(n).fill(0);
  chebyshevPolynomials(n - 1).forEach((chebyshev, k) => {
    const sum = samples.reduce((total, sample, j) => total + sample * Math.cos(k * angles[j]), 0);
    chebyshev.forEach((c, power) => (coefficients[power] += (c * sum * (k === 0 ? 1 : 2)) / n));
  });
  return coefficients;
}

/**
 * The "exponential of a semicircle", exp(β (√(1 - z²) - 1)) for |z| <= 1, which ties points to a grid that is
 * twice as fine as the modes need (Barnett, Magland and af Klinteberg 2019). For one accuracy it is about half
 * as wide as a Gaussian.
 */
export class Window {
  /** The cells that it covers. */
  readonly width: number;
  /** A polynomial on [-1, 1] for each cell's width of it, as the gridding loops take them. */
  readonly polynomials: Float64Array;
  readonly #beta: number;
  readonly #halfSteps: Float64Array;

  constructor(width: number) {
    this.width = width;
    this.#beta = 2.3 * width;
    this.#halfSteps = Float64Array.from({ length: width }, (_, j) => this.#at(j / 2));
    const terms = width + 2;
    this.polynomials = new Float64Array(terms * MAX_WINDOW);
    for (let cell = 0; cell < width; cell++) {
      const piece = interpolatingPolynomial((t) => this.#at(cell + (t + 1 - width) / 2), terms);
      piece.reverse().forEach((c, row) => (this.polynomials[row * MAX_WINDOW + cell] = c));
    }
  }

  #at(cells: number): number {
    const z = (2 * cells) / this.width;
    const square = Math.min(1, z * z);
    return Math.exp((-this.#beta * square) / (1 + Math.sqrt(1 - square)));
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

const windowOfWidth = memoize(MAX_WINDOW, (width: number) => new Window(width));

/** The narrowest window that meets `eps` even for the highest mode alone, in two dimensions. */
export function windowFor(eps: number): Window {
  return windowOfWidth(Math.ceil(2.2 - 1.06 * Math.log10(eps)));
}

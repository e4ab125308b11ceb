import { binaryExponent, timesPowerOfTwo } from "./binary.js";

const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);

/**
 * Arithmetic to any precision: the `bigint` a stands for a / 2^bits. Sums, and products with whole numbers, use
 * the language's own operators. Errors are absolute, so the caller allows bits for small numbers.
 */
export class FixedPoint {
  readonly one: bigint;
  readonly #bits: bigint;

  constructor(bits: number) {
    this.#bits = BigInt(Math.ceil(bits));
    this.one = 1n << this.#bits;
  }

  from(x: number): bigint {
    const exponent = binaryExponent(x) - 54;
    return BigInt(timesPowerOfTwo(x, -exponent)) << (this.#bits + BigInt(exponent));
  }

  /** The nearest double. */
  toNumber(a: bigint): number {
    const excess = Math.max(0, 4 * a.toString(16).length - 256);
    return timesPowerOfTwo(Number(a >> BigInt(excess)), excess - Number(this.#bits));
  }

  multiply(a: bigint, b: bigint): bigint {
    return (a * b) >> this.#bits;
  }

  divide(a: bigint, b: bigint): bigint {
    return (a << this.#bits) / b;
  }

  /** Of a positive number. */
  sqrt(a: bigint): bigint {
    let root = this.from(Math.sqrt(this.toNumber(a)));
    for (let right = 50; right < this.#bits; right *= 2) root = (root + this.divide(a, root)) >> 1n;
    return root;
  }

  exp(a: bigint): bigint {
    const halvings = 12 + Math.max(0, binaryExponent(this.toNumber(a)));
    const small = a >> BigInt(halvings);
    let sum = 0n;
    for (let k = 1n, term = this.one; term !== 0n; k++) {
      sum += term;
      term = this.multiply(term, small) / k;
    }
    for (let k = 0; k < halvings; k++) sum = this.multiply(sum, sum);
    return sum;
  }

  /** Of a positive number. A double's logarithm leaves log(1 - r) for a tiny r. */
  log(a: bigint): bigint {
    let sum = this.from(Math.log(this.toNumber(a)));
    const r = this.one - this.multiply(a, this.exp(-sum));
    for (let k = 1n, power = r; magnitude(power) > 1n; k++) {
      sum -= power / k;
      power = this.multiply(power, r);
    }
    return sum;
  }

  /** By Euler's series, which gains at least a bit a term for |a| <= 1. */
  atan(a: bigint): bigint {
    const square = this.multiply(a, a);
    const ratio = this.divide(square, this.one + square);
    let sum = 0n;
    for (let k = 2n, term = this.divide(a, this.one + square); term !== 0n; k += 2n) {
      sum += term;
      term = (this.multiply(term, ratio) * k) / (k + 1n);
    }
    return sum;
  }

  /** Solves a square system by elimination with row pivoting. Each row ends with its right-hand side, and is spoilt. */
  solve(rows: bigint[][]): bigint[] {
    const n = rows.length;
    for (let k = 0; k < n; k++) {
      for (let i = k + 1; i < n; i++) {
        if (magnitude(rows[i][k]) > magnitude(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
      }
      const pivot = rows[k];
      for (let j = n; j >= k; j--) pivot[j] = this.divide(pivot[j], pivot[k]);
      for (const row of rows.slice(k + 1)) {
        for (let j = k + 1; j <= n; j++) row[j] -= this.multiply(row[k], pivot[j]);
      }
    }
    const x = rows.map((row) => row[n]);
    for (let k = n - 1; k > 0; k--) {
      for (let i = 0; i < k; i++) x[i] -= this.multiply(rows[i][k], x[k]);
    }
    return x;
  }
}

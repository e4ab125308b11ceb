/**
 * Beylkin (1992, section 6) compresses a kernel K(x, x - z) in x and z, where it is smooth in x. Separating those two
 * variables first leaves a few convolutions, each times a function of x, which apply in O(N) and not O(N log N).
 */
import { checkFunction, invalidArgument } from "@farfield/core/internal";
import { ifft } from "@farfield/linalg";
import { addScaled, multiplyBy } from "@farfield/linalg/internal";
import type { Complex } from "@farfield/special";
import { allocate } from "../../memory.js";
import { compositeOperator, type Composition } from "../composite.js";
import { coarsenColumn, compressCirculant, type Tolerance } from "../non-standard/compress-circulant.js";
import { gridOf, type CompressionOptions, type Grid } from "../grid.js";
import { fromTelescope } from "../non-standard/non-standard-form.js";
import type { Operator } from "../operator.js";
import { levelStart, type PeriodicBasis } from "../periodic-basis.js";
import { separate, type SymbolTable, type Term } from "./separation.js";

export interface PseudodifferentialOptions extends CompressionOptions {
  /**
   * σ(x, ξ), real or complex. It is asked for at x = 0, h, 2h, … and 0 ≤ ξ ≤ 2π/h.
   * The operator is real, so σ(x, -ξ) is the conjugate.
   */
  readonly symbol: (x: number, xi: number) => number | Complex;
}

/** A function of x, as its significant wavelet coefficients, times a convolution. */
interface Factors {
  readonly places: Int32Array;
  readonly coefficients: Float64Array;
  readonly convolution: Operator;
}

function tableOf(symbol: PseudodifferentialOptions["symbol"], { basis, spacing }: Grid): SymbolTable {
  checkFunction("symbol", symbol);
  const step = (2 * Math.PI) / (basis.size * spacing);
  return (i, column) => {
    const x = i * spacing;
    const xi = (column >> 1) * step;
    const value = symbol(x, xi);
    const parts = typeof value === "number" ? { re: value, im: 0 } : value;
    const found = column % 2 === 0 ? parts?.re : parts?.im;
    if (Number.isFinite(found)) return found;
    throw invalidArgument(`symbol(${x}, ${xi})`, found, "a finite number, or { re, im }");
  };
}

/**
 * The first column of the convolution with this symbol. Cutting the symbol off at π/h would leave a kernel that
 * oscillates without end, so it is laid on a grid twice as fine, and projected from there with an error of order 2M.
 */
function columnOf({ wavelet, size }: PeriodicBasis, symbol: Float64Array): Float64Array {
  const spectrum = new Float64Array(4 * size);
  spectrum.set(symbol);
  for (let k = 1; k < size; k++) {
    spectrum[4 * size - 2 * k] = symbol[2 * k];
    spectrum[4 * size - 2 * k + 1] = -symbol[2 * k + 1];
  }
  const kernel = ifft(spectrum);
  const realParts = new Float64Array(2 * size).map((_, l) => kernel[2 * l]);
  return coarsenColumn(wavelet, realParts);
}

function compressTerm(basis: PeriodicBasis, { u, v, share }: Term, tolerance: Tolerance): Factors {
  const { size, levels } = basis;
  const all = basis.forward(u);
  const places: number[] = [];
  for (let level = 1; level <= levels; level++) {
    // A wavelet's height is about 2^(-j/2), and every level adds its error.
    const threshold = ((tolerance.eps / share) * 2 ** (level / 2)) / (2 * levels);
    const end = level === levels ? size : levelStart(size, level + 1);
    for (let p = levelStart(size, level); p < end; p++) if (Math.abs(all[p]) > threshold) places.push(p);
  }
  return {
    places: Int32Array.from(places),
    coefficients: Float64Array.from(places, (p) => all[p]),
    convolution: fromTelescope(basis, compressCirculant(basis, columnOf(basis, v), tolerance)),
  };
}

/** Σ_r u_r · (K_r x), or Σ_r K_r (u_r · x) in a transpose. */
function sumOfProducts(basis: PeriodicBasis, terms: readonly Factors[], isTransposed: boolean): Composition {
  const { size } = basis;
  function apply(x: Float64Array): Float64Array {
    const sum = allocate(size);
    const all = allocate(size);
    for (const { places, coefficients, convolution } of terms) {
      all.fill(0);
      places.forEach((place, k) => (all[place] = coefficients[k]));
      const u = basis.inverse(all);
      const image = isTransposed ? convolution.apply(multiplyBy(u, x)) : multiplyBy(u, convolution.apply(x));
      addScaled(sum, 1, image);
    }
    return sum;
  }
  const mirror = (term: Factors): Factors => ({ ...term, convolution: term.convolution.transpose() });
  return {
    entryCount: terms.reduce((count, term) => count + term.places.length + term.convolution.entryCount, 0),
    apply,
    transpose: () => sumOfProducts(basis, terms.map(mirror), !isTransposed),
  };
}

/**
 * (Tf)(x) = Σ_ξ σ(x, ξ) f̂(ξ) exp(iξx), for periodic f. With R separated terms, set-up costs O(RN log N), storage
 * O(R log N), and an application O(RN).
 */
export function pseudodifferential(options: PseudodifferentialOptions): Operator {
  const grid = gridOf(options, ["spacing", "eps", "symbol"]);
  const { terms, magnitudeUpTo } = separate(tableOf(options.symbol, grid), grid.basis.size, grid.eps / 2);
  // A term's own norm would not do: a small term is mostly the rounding error of the large ones.
  const tolerance = { eps: grid.eps / terms.length, normAt: (period: number) => magnitudeUpTo(period / 4) };
  const factors = terms.map((term) => compressTerm(grid.basis, term, tolerance));
  return compositeOperator(grid.basis, sumOfProducts(grid.basis, factors, false));
}

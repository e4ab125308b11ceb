import { polynomialPower, polynomialProduct } from "./fixed-point.js";
import { COSINE, halfbandRoots, minimumPhaseFactor, roundFilter } from "./halfband.js";

/**
 * For each root of P, from left to right, whether the symlet takes the reciprocals of the zeros that Daubechies'
 * filter takes. Any choice gives an orthogonal filter. These are the nearly symmetric ones that the names stand for in
 * MATLAB and PyWavelets, which also fix each filter's direction.
 */
const SYMLET_REFLECTIONS: Readonly<Record<number, string>> = {
  2: "0",
  3: "0",
  4: "01",
  5: "10",
  6: "101",
  7: "100",
  8: "0101",
  9: "0110",
  10: "10101",
  11: "01100",
  12: "101010",
  13: "001110",
  14: "0011010",
  15: "0011100",
  16: "10011010",
  17: "01110001",
  18: "101100101",
  19: "001011100",
  20: "1010011010",
};

/** A filter h of 2M taps whose squared modulus is the half-band filter. */
function spectralFactor(moments: number, isReflected: (root: number) => boolean): Float64Array {
  const factors = halfbandRoots(moments)
    .map(minimumPhaseFactor)
    .map((factor, root) => (isReflected(root) ? factor.reverse() : factor));
  return roundFilter(polynomialProduct(polynomialPower(COSINE, moments), ...factors));
}

/** The shortest orthogonal filter with M vanishing moments, of minimum phase (Daubechies 1988). */
export function daubechiesFilter(moments: number): Float64Array {
  return spectralFactor(moments, () => false);
}

/** The filter with the same modulus and nearly linear phase. */
export function symletFilter(moments: number): Float64Array {
  return spectralFactor(moments, (root) => SYMLET_REFLECTIONS[moments][root] === "1");
}

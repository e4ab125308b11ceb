// The basis of every expansion of exp(ikr)/r. With the solid harmonics R and I of solid-harmonics.ts, and κ = kh for
// a box of side h, the regular and the outgoing spherical waves at the point ρ, in sides from the centre, are
//
//   Φ_n^m = R_n^m(ρ) (2n + 1)!! j_n(κρ)/(κρ)ⁿ   and   Ψ_n^m = I_n^m(ρ) i (κρ)ⁿ⁺¹ h_n(κρ)/(2n − 1)!!.
//
// They tend to R and I as κ falls, so nothing under- or overflows however small the box. A box stands for the potential
// Σ M_k Ψ_k / h (multipole) or Σ L_k Φ_k / h (local), and exp(ik|x − y|)/|x − y| = Σ Φ_k(y) Ψ_k(x) / h.
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";

/** Expansions in a table, each given by the complex number at which it starts. */
export interface Expansions {
  readonly table: Float64Array;
  readonly places: Int32Array;
  readonly degree: number;
}

export const complexAt = (table: Float64Array, k: number): Complex => ({
  re: table[2 * k],
  im: table[2 * k + 1],
});

/**
 * w_n = κ²/(4n² − 1) for each n up to `degree`. Where ∂R_n = D R_(n−1) in the solid harmonics,
 * ∂Φ_n = D Φ_(n−1) − w_(n+1) Dᵀ Φ_(n+1) and ∂Ψ_n = w_n D Ψ_(n−1) − Dᵀ Ψ_(n+1).
 */
export function couplings(kappa: Complex, degree: number): Float64Array {
  const { re, im } = complex.multiply(kappa, kappa);
  const table = new Float64Array(2 * (degree + 1));
  for (let n = 1; n <= degree; n++) {
    table[2 * n] = re / (4 * n * n - 1);
    table[2 * n + 1] = im / (4 * n * n - 1);
  }
  return table;
}

/** σ_n = (−iκ)ⁿ/(2n + 1)!! for each n up to `degree`, so that exp(−iκ s·ρ) = Σ (2n + 1) σ_n Φ_k(ρ) R_k(s). */
export function planeWaveScales(kappa: Complex, degree: number): Complex[] {
  const scales = [{ re: 1, im: 0 }];
  for (let n = 1; n <= degree; n++)
    scales.push(complex.multiply(scales[n - 1], { re: kappa.im / (2 * n + 1), im: -kappa.re / (2 * n + 1) }));
  return scales;
}

import type { Form } from "@farfield/linalg/internal";

/** What a factorization takes its matrix to be. */
export interface Algebra {
  readonly complex: boolean;
  /** A real symmetric matrix is "symmetric". */
  readonly symmetry: "symmetric" | "hermitian" | "general";
}

/** The form M* that takes a lower factor, as it is stored, to an upper one. */
export function mirrorOf({ symmetry }: Algebra): Form {
  return symmetry === "hermitian" ? "adjoint" : "transpose";
}

/** An unsymmetric matrix has a second of everything: rows and columns, L and Uᵀ. */
export function sidesOf({ symmetry }: Algebra): 1 | 2 {
  return symmetry === "general" ? 2 : 1;
}

/** Whether it is real symmetric or Hermitian. Only then has it an inertia, and may it be definite. */
export function isSelfAdjoint({ complex, symmetry }: Algebra): boolean {
  return symmetry === (complex ? "hermitian" : "symmetric");
}

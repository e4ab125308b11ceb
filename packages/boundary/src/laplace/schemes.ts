// The three ways to make a matrix of an integral equation (O'Neil 2017, eq. 3.3). All take their integrals with the
// same quadrature, and differ in what stands before and after it.
import { checkChoice, checkInteger, invalidArgument } from "@farfield/core/internal";
import { analysis, mapPanels, ORDER, resampling, synthesis } from "../curves/legendre.js";

export interface SchemeOptions {
  /** The default is "nystrom". The others have Legendre coefficients as unknowns, and need panels and GMRES. */
  readonly scheme?: "nystrom" | "collocation" | "galerkin";
  /** For those: the degree on each panel, from 0 to 15. The default is 11. */
  readonly degree?: number;
}

export interface Scheme {
  /** The unknowns for each 16 nodes. */
  readonly terms: number;
  /** From unknowns to values at the nodes. */
  expand(unknowns: Float64Array): Float64Array;
  /** From values at the nodes to equations. It undoes `expand`, so the identity stays the identity. */
  test(values: Float64Array): Float64Array;
}

export const NYSTROM: Scheme = { terms: ORDER, expand: (unknowns) => unknowns, test: (values) => values };

/** Collocation is at Gauss points, and Galerkin's inner product is that of each panel's parameter. */
export function schemeOf({ scheme = "nystrom", degree }: SchemeOptions): Scheme {
  if (checkChoice("scheme", scheme, ["nystrom", "collocation", "galerkin"]) === "nystrom") {
    if (degree === undefined) return NYSTROM;
    throw invalidArgument("degree", degree, 'none, unless scheme is "collocation" or "galerkin"');
  }
  const terms = 1 + checkInteger("degree", degree ?? 11, 0, ORDER - 1);
  return {
    terms,
    expand: (unknowns) => mapPanels(synthesis(terms), unknowns),
    test: (values) =>
      scheme === "galerkin"
        ? mapPanels(analysis(ORDER, terms), values)
        : mapPanels(analysis(terms, terms), mapPanels(resampling(terms), values)),
  };
}

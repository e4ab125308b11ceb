// The record of the Helmholtz kernel, and what its operators in the plane and in space share.
import { checkOptions, invalidArgument } from "@farfield/core/internal";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import type { Kernel } from "../kernels.js";
import type { KernelMathematics } from "../operators.js";

export interface HelmholtzKernel extends Kernel {
  readonly wavenumber: Complex;
}

/** Within this range of sizes, the squares that the loops form stay finite. */
const [SMALLEST, LARGEST] = [1e-50, 1e50];

function checkWavenumber(value: unknown): Complex {
  const { re, im } = (typeof value === "number" ? { re: value, im: 0 } : (value ?? {})) as Partial<Complex>;
  if (typeof re !== "number" || typeof im !== "number")
    throw invalidArgument("wavenumber", value, "a number, or a complex one as { re, im }");
  const size = complex.abs({ re, im });
  if (size === 0) throw invalidArgument("wavenumber", 0, "one that is not 0, or the kernel laplace");
  if (!(size >= SMALLEST && size <= LARGEST))
    throw invalidArgument("the size of wavenumber", size, `a number from ${SMALLEST} to ${LARGEST}`);
  if (im < 0) throw invalidArgument("wavenumber.im", im, "at least 0, for a wave that does not grow");
  // Adding 0 turns −0 into 0, which would otherwise pick the lower side of the logarithm's cut.
  return { re: re + 0, im: im + 0 };
}

/**
 * exp(ikr)/(4πr) in space and (i/4) H₀(kr) in the plane: the outgoing Green's function of −Δ − k², for a `wavenumber` k
 * that is real, of either sign, or complex with Im k ≥ 0, for the time factor exp(−iωt). Every strength and result is
 * complex, a real part followed by an imaginary one. The phase kr is rounded like any double, which leaves an error of
 * about 3e-16 times the number of wavelengths.
 */
export function helmholtz(options: { readonly wavenumber: number | Complex }): Kernel {
  checkOptions("options", options, ["wavenumber"]);
  const kernel: HelmholtzKernel = { name: "helmholtz", wavenumber: checkWavenumber(options.wavenumber) };
  return kernel;
}

/** A record may have been written by hand, so it is checked again. */
export const wavenumberOf = (kernel: HelmholtzKernel): Complex => checkWavenumber(kernel.wavenumber);

/** An order counts thirds of a digit. Each level finds its own number of terms from it. */
export const toleranceOf = (order: number): number => 10 ** (-order / 3);
export const LARGEST_ORDER = 45;

/** The kernel is evaluated at its decay length, whose square must therefore be finite. */
const LONGEST_DECAY = 1e100;

type Traits = "dim" | "widths" | "farLists" | "isSingular" | "decayLength" | "largestOrder";

/** The part of its mathematics that is alike in both dimensions. */
export function helmholtzTraits(k: Complex, dim: number): Pick<KernelMathematics, Traits> {
  return {
    dim,
    widths: { charge: 2, dipole: 2 * dim, fields: [2, 2 * dim], isComplex: true },
    farLists: "transfers",
    isSingular: true,
    decayLength: k.im > 0 ? Math.min(1 / k.im, LONGEST_DECAY) : undefined,
    largestOrder: LARGEST_ORDER,
  };
}

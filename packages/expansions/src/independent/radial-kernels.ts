// The built-in kernels that go through the kernel-independent method. Their loops are vectorised.
import { checkNumber, checkOptions, memoize } from "@farfield/core/internal";
import { elementarySeries, loops, RADIAL_FORMS, type RadialKernel } from "@farfield/simd";
import type { Kernel } from "../kernels.js";
import { pairArguments } from "../lists.js";
import type { KernelMathematics } from "../operators.js";
import { besselSeries, NO_BESSEL_SERIES } from "./bessel-series.js";
import { kernelIndependent } from "./mathematics.js";
import { countOf, type PointKernel } from "./point-kernel.js";
import { skeletons } from "./skeleton.js";

type Name = Exclude<keyof typeof RADIAL_FORMS, "gauss">;

/** Within this range, the squares and cubes that the loops form stay finite. */
const checkScale = (name: string, value: unknown): number => checkNumber(name, value, 1e-50, 1e50);

interface RadialRecord extends Kernel {
  readonly parameter: number;
}

const recordOf = (name: Name, parameter: number): RadialRecord => ({ name, parameter });

/** exp(−κr)/(4πr) in space and K₀(κr)/(2π) in the plane, the Green's function of κ² − Δ, for a `wavenumber` κ > 0. */
export function yukawa(options: { readonly wavenumber: number }): Kernel {
  checkOptions("options", options, ["wavenumber"]);
  return recordOf("yukawa", checkScale("wavenumber", options.wavenumber));
}

/**
 * The Stokeslet: (I/r + d dᵀ/r³)/(8πμ) in space, and (−I log r + d dᵀ/r²)/(4πμ) in the plane, for a `viscosity` μ, by
 * default 1. A sum's charges are then forces and its potentials velocities, of `dim` numbers each.
 */
export function stokes(options: { readonly viscosity?: number } = {}): Kernel {
  checkOptions("options", options, ["viscosity"]);
  return recordOf("stokes", checkScale("viscosity", options.viscosity ?? 1));
}

/** `coulomb` at the distance √(r² + ε²), for a `softening` ε > 0. It is finite at 0, so a source adds to its own potential. */
export function plummer(options: { readonly softening: number }): Kernel {
  checkOptions("options", options, ["softening"]);
  return recordOf("plummer", checkScale("softening", options.softening));
}

/** Nanoseconds for a pair in the plane and in space. */
const PAIR_COSTS = { yukawa: [4, 1.5], stokes: [1.6, 1.4], plummer: [1.5, 1.1] };

function radialKernel(name: Name, dim: number, parameter: number): PointKernel {
  const isScalar = name !== "stokes";
  function loopArguments(tolerance: number, fieldWidth: number): RadialKernel {
    const { rsqrt, exponential, logarithm } = elementarySeries(tolerance);
    const { ascending, descending } = name === "yukawa" && dim === 2 ? besselSeries() : NO_BESSEL_SERIES;
    return {
      form: RADIAL_FORMS[name],
      dim,
      parameter,
      fieldWidth,
      rsqrt,
      exponential,
      logarithm,
      ascending,
      descending,
    };
  }
  return {
    name,
    dim,
    widths: isScalar ? { charge: 1, dipole: 0, fields: [1, dim] } : { charge: dim, dipole: 0, fields: [dim] },
    isSingular: name !== "plummer",
    isElliptic: name !== "plummer",
    pairCost: PAIR_COSTS[name][dim - 2],
    degree: name === "stokes" && dim === 3 ? -1 : undefined,
    decayLength: name === "yukawa" ? 1 / parameter : undefined,
    addPairs(tolerance, shape, pairs, sources, targets) {
      const args = pairArguments(shape, pairs, sources, targets);
      loops().radialSums(Object.assign(args, loopArguments(tolerance, shape.fieldWidth)));
    },
    fillMatrix(targets, sources, entries) {
      const ends = { sources: sources.positions, strengths: sources.values, targets: targets.positions };
      const fieldWidth = targets.values.length / countOf(targets, dim);
      loops().radialMatrix(
        Object.assign(loopArguments(0, fieldWidth), ends, { weights: targets.values, entries }),
      );
    },
  };
}

/** The mathematics keeps its tables, so the latest few are kept in turn. */
function radialFamily(
  name: Name,
  factorOf: (dim: number, parameter: number) => number,
): Record<number, (kernel: RadialRecord) => KernelMathematics> {
  const make = memoize(2, (dim: number, parameter: number) =>
    kernelIndependent(radialKernel(name, dim, parameter), skeletons, factorOf(dim, parameter)),
  );
  const inDimension =
    (dim: number) =>
    (kernel: RadialRecord): KernelMathematics =>
      make(dim, checkScale(`the parameter of ${name}`, kernel.parameter));
  return { 2: inDimension(2), 3: inDimension(3) };
}

/** The surface of the unit sphere or circle. */
const surface = (dim: number): number => 2 * Math.PI * (dim - 1);

export const radialFamilies = {
  yukawa: radialFamily("yukawa", (dim) => 1 / surface(dim)),
  stokes: radialFamily("stokes", (dim, viscosity) => 1 / (2 * surface(dim) * viscosity)),
  plummer: radialFamily("plummer", () => 1),
};

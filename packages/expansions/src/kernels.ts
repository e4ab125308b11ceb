import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { gaussFamily } from "./gauss/kernel.js";
import { wavenumberOf } from "./helmholtz/kernel.js";
import { planeHelmholtz } from "./helmholtz/plane/operators.js";
import { spaceHelmholtz } from "./helmholtz/space/operators.js";
import { radialFamilies } from "./independent/radial-kernels.js";
import { inverseDistance } from "./laplace/operators.js";
import type { LatticeMathematics } from "./lattice/lattice.js";
import type { KernelMathematics } from "./operators.js";
import { complexReciprocal, logarithm } from "./plane/operators.js";
import { registeredKernel, versionOf } from "./registered-kernels.js";

/** A Green's function. It is a plain record, so that it can travel to workers. */
export interface Kernel {
  readonly name: string;
  /** The dimension of its points. Most kernels leave it to the sum's `dim`. */
  readonly dim?: number;
}

/** A kernel that brings its own mathematics. Code does not travel, so it runs only inline unless it is registered. */
export interface InlineKernel extends Kernel {
  /** A function makes it for the sum's dimension. */
  readonly mathematics: KernelMathematics | ((dim: number) => KernelMathematics);
}

/** Stands for a registered kernel in the inputs of tasks. */
interface KernelReference extends Kernel {
  readonly version: string;
}

/** 1/r, or −log r in the plane: electrostatics in Gaussian units, and gravity. */
export function coulomb(): Kernel {
  return { name: "coulomb" };
}

/** 1/(4πr), or −log(r)/(2π) in the plane: the Green's function of −Δ. */
export function laplace(): Kernel {
  return { name: "laplace" };
}

/**
 * 1/(z − y) in the complex plane, and p/(z − y)² for a dipole p. Strengths and results are complex, each a real part
 * followed by an imaginary one; `gradient` and `hessian` are the first and second derivatives in z.
 */
export function cauchy(): Kernel {
  return { name: "cauchy", dim: 2 };
}

/** The mathematics of a kernel's record, in each dimension that it has. Tables are built later, and cached. */
type Family = Readonly<Partial<Record<number, (kernel: never) => KernelMathematics>>>;

const builtIn = new Map<string, Family>([
  ["coulomb", { 2: () => logarithm(1), 3: () => inverseDistance(1) }],
  ["laplace", { 2: () => logarithm(1 / (2 * Math.PI)), 3: () => inverseDistance(1 / (4 * Math.PI)) }],
  ["cauchy", { 2: complexReciprocal }],
  ["gauss", gaussFamily],
  [
    "helmholtz",
    { 2: (own) => planeHelmholtz(wavenumberOf(own)), 3: (own) => spaceHelmholtz(wavenumberOf(own)) },
  ],
  ...Object.entries(radialFamilies),
]);

/** The record with its dimension settled: the sum's, or its own, or 3. */
export function inDimension(kernel: Kernel, dim: number | undefined): Kernel {
  if (typeof kernel !== "object" || kernel === null) throw unknownKernel(kernel);
  const { mathematics } = kernel as Partial<InlineKernel>;
  const own = kernel.dim ?? (typeof mathematics === "object" ? mathematics.dim : undefined);
  if (own !== undefined && dim !== undefined && own !== dim)
    throw invalidArgument("dim", dim, `${own}, the dimension of the kernel ${kernel.name}`);
  const version = mathematics && versionOf(mathematics);
  const record: Kernel | KernelReference = version === undefined ? kernel : { name: kernel.name, version };
  return { ...record, dim: dim ?? own ?? 3 };
}

/** Why a pool cannot take a kernel that has been through {@link inDimension}, if it cannot. */
export function whyInline(kernel: Kernel): string | undefined {
  if (!("mathematics" in kernel)) return undefined;
  const expected = "a call of sum, or a kernel exported by the kernelModule that the pool was started with";
  return `the kernel ${kernel.name} is a function, which cannot travel to threads or workers; expected ${expected}`;
}

function unknownKernel(kernel: unknown): Error {
  const known = [...builtIn.keys()].map((name) => `${name}()`);
  return invalidArgument("kernel", kernel, `the result of ${known.join(" or ")}`);
}

/** Throws if the kernel is unknown, or does not have its `dim`. */
export function mathematicsOf(kernel: Kernel): KernelMathematics {
  const { name, dim = 3, version, mathematics } = kernel as Kernel & Partial<InlineKernel & KernelReference>;
  const own = version === undefined ? mathematics : registeredKernel(name, version);
  if (own) return typeof own === "function" ? own(dim) : own;
  const family = builtIn.get(name);
  if (family === undefined) throw unknownKernel(kernel);
  const make = family[dim];
  if (make) return make(kernel as never);
  throw invalidArgument("dim", dim, `${Object.keys(family).join(" or ")}, for the kernel ${name}`);
}

/** Throws if the kernel has none. */
export function latticeOf(kernel: Kernel): LatticeMathematics {
  const { lattice } = mathematicsOf(kernel);
  if (lattice) return lattice;
  const message = `the kernel ${kernel.name} has no periodic cells or walls; expected coulomb or laplace`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

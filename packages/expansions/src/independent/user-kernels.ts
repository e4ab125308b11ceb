import {
  checkChoice,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  invalidArgument,
  memoize,
} from "@farfield/core/internal";
import { inDimension, mathematicsOf, type InlineKernel, type Kernel } from "../kernels.js";
import type { KernelMathematics, Operators } from "../operators.js";
import { checkFunctions, FunctionKernel, type KernelFunctions } from "./function-kernel.js";
import { chebyshevGrids } from "./grids.js";
import { kernelIndependent } from "./mathematics.js";
import { skeletons } from "./skeleton.js";

const FUNCTION_KEYS = ["name", "evaluate", "gradient", "singular"];
const MOST_COMPONENTS = 16;
const compressions = { skeleton: skeletons, chebyshev: chebyshevGrids };

export interface CustomKernelOptions extends KernelFunctions {
  /** 1, 2 or 3. */
  readonly dim: number;
  /** A complex kernel takes complex charges. */
  readonly complex?: boolean;
  /** The components of a potential, and of a charge. Both default to 1, and are at most 16. */
  readonly rows?: number;
  readonly columns?: number;
  /** For a kernel that falls off exponentially. It makes sums faster, and lets fields that are almost nothing pass. */
  readonly decayLength?: number;
  /**
   * How far blocks are compressed: by interpolative decompositions, the default, or on Chebyshev grids. Those are as good
   * on the line, slower in the plane and much slower in space.
   */
  readonly compression?: "skeleton" | "chebyshev";
}

/**
 * Any kernel K(x − y) that is smooth away from 0 and does not oscillate much, for the kernel-independent method of
 * Martinsson and Tygert (2013). Its sums run inline, unless it comes from a pool's `kernelModule`.
 */
export function customKernel(options: CustomKernelOptions): Kernel {
  checkOptions("options", options, [
    ...FUNCTION_KEYS,
    "dim",
    "complex",
    "rows",
    "columns",
    "decayLength",
    "compression",
  ]);
  checkFunctions(options);
  const { name = "custom", rows = 1, columns = 1, decayLength, compression = "skeleton" } = options;
  const layout = {
    dim: checkInteger("dim", options.dim, 1, 3),
    rows: checkInteger("rows", rows, 1, MOST_COMPONENTS),
    columns: checkInteger("columns", columns, 1, MOST_COMPONENTS),
    isComplex: checkFlag("complex", options.complex),
    cutoff: Infinity,
    factor: 1,
  };
  if (decayLength !== undefined) checkNumber("decayLength", decayLength, 1e-100, 1e100);
  const chosen = compressions[checkChoice("compression", compression, ["skeleton", "chebyshev"] as const)];
  const mathematics = kernelIndependent(
    new FunctionKernel(name, { ...options }, layout, decayLength),
    chosen,
  );
  const kernel: InlineKernel = { name, dim: layout.dim, mathematics };
  return kernel;
}

export interface ShortRangeOptions extends KernelFunctions {
  /** The term is added where the distance is less than this. It need not be smooth, nor vanish there. */
  readonly cutoff: number;
}

/** No leaf is made smaller than the cutoff, so every pair within it is in the near field. */
function addTerm(base: KernelMathematics, name: string, options: ShortRangeOptions): KernelMathematics {
  const { dim, widths } = base;
  const layout = { dim, rows: widths.fields[0], columns: widths.charge, isComplex: false };
  const term = new FunctionKernel(name, options, {
    ...layout,
    cutoff: options.cutoff,
    factor: 1 / base.factor,
  });
  // The term may cancel the base's singularity, and then the base needs all its digits.
  const directSum: KernelMathematics["directSum"] = (shape, pairs, sources, targets) => {
    base.directSum(shape, pairs, sources, targets);
    term.addPairs(0, shape, pairs, sources, targets);
  };
  return {
    ...base,
    widths: { ...widths, dipole: 0, fields: widths.fields.slice(0, term.widths.fields.length) },
    isSingular: base.isSingular && term.isSingular,
    smallestSide: Math.max(options.cutoff, base.smallestSide ?? 0),
    translationError: undefined,
    lattice: undefined,
    directSum,
    costs(order) {
      const costs = base.costs(order);
      return { ...costs, pair: costs.pair + 3 };
    },
    operators(settings, context): Operators {
      const far = base.operators(settings, context);
      return {
        rowSize: far.rowSize,
        p2p: (pairs, sources, targets) => directSum(settings, pairs, sources, targets),
        p2m: far.p2m.bind(far),
        p2l: far.p2l.bind(far),
        m2m: far.m2m.bind(far),
        m2l: far.m2l.bind(far),
        l2l: far.l2l.bind(far),
        m2p: far.m2p.bind(far),
        l2p: far.l2p.bind(far),
      };
    },
  };
}

/**
 * A kernel plus a term that acts only within a cutoff, such as Lennard-Jones's or the core of a vortex blob. The term
 * is a real matrix with the base's shape, in which a complex number counts as two components. The time grows with the
 * pairs within about twice the cutoff. Its sums run inline, unless it comes from a pool's `kernelModule`.
 */
export function withShortRange(base: Kernel, options: ShortRangeOptions): Kernel {
  if (typeof base?.name !== "string") throw invalidArgument("base", base, "a kernel, such as coulomb()");
  checkOptions("options", options, [...FUNCTION_KEYS, "cutoff"]);
  checkFunctions(options);
  const term = { ...options, cutoff: checkNumber("cutoff", options.cutoff, 1e-100, 1e100) };
  const { name = `${base.name} with a short range` } = options;
  const mathematics = memoize(3, (dim: number) => addTerm(mathematicsOf(inDimension(base, dim)), name, term));
  const kernel: InlineKernel = { name, dim: base.dim, mathematics };
  return kernel;
}

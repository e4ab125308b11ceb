import { checkChoice, checkEps, checkInteger, type Numbers } from "@farfield/core/internal";
import {
  coulomb,
  inDimension,
  latticeOf,
  mathematicsOf,
  type Kernel,
  type Widths,
} from "@farfield/expansions/internal";
import { checkBoundary, type Boundary, type Domain } from "../periodic/domain.js";

export const SMALLEST_EPS = 1e-12;
const MOST_PARTITIONS = 4096;

/** What a sum computes, and how. */
export interface Method {
  /** The default is `coulomb()`. */
  readonly kernel?: Kernel;
  /** The coordinates of each point: 1, 2 or 3. The default is 3, unless the kernel has only one dimension. */
  readonly dim?: number;
  /** A periodic cell or walls, for `coulomb` and `laplace`. The default is free space. */
  readonly boundary?: Boundary;
  /** The relative l2 error allowed in the potential and in the gradient, from 1e-12 to 0.5. The default is 1e-6. */
  readonly eps?: number;
  /** 0 for the potential alone, 1 (the default) with its gradient, 2 with its Hessian too. */
  readonly derivatives?: 0 | 1 | 2;
  /** The default, "auto", takes whichever a cost model finds faster. */
  readonly method?: "auto" | "fmm" | "direct";
  /**
   * The most parts that the work is cut into, up to 4,096. The default is the least power of two that leaves at most
   * 125,000 points in each, up to 512. A direct sum is cut by its pairs.
   */
  readonly partitions?: number;
}

export interface PlanOptions extends Method {
  /** x0 y0 z0 x1 … */
  readonly sources: Numbers;
  /** The default is the sources themselves. A source adds nothing at exactly its own position. */
  readonly targets?: Numbers;
}

/** A charge, a dipole or both at each source. A dipole p at y gives the potential p·∇_y G(x, y). */
export interface Strengths {
  readonly charges?: Numbers;
  readonly dipoles?: Numbers;
}

/** Several vectors of strengths on the same points, which share much of the work. */
export interface ManyStrengths {
  readonly charges?: readonly Numbers[];
  readonly dipoles?: readonly Numbers[];
}

/** What was chosen for a sum. A direct sum has order and leaf size 0. */
export interface SumSettings {
  readonly method: "fmm" | "direct";
  /**
   * The degree of the expansions for `coulomb`, `laplace` and `cauchy`, and along each axis for `gauss`. For other
   * kernels it counts thirds of a digit, from which each level of the tree finds its own number of terms.
   */
  readonly order: number;
  /** The most points in a leaf. For `helmholtz` it holds far below a wavelength, and larger boxes hold more. */
  readonly leafSize: number;
  readonly partitions: number;
  /** The charge that was spread evenly over a closed cell to make it neutral, if it needed any. */
  readonly background?: number;
}

/** Row by row in the order of the targets. What was not asked for is empty. */
export interface Fields {
  readonly potential: Float64Array;
  /** The field is its negative. */
  readonly gradient: Float64Array;
  /** xx xy xz yy yz zz, or xx xy yy in the plane, to 10 `eps`. */
  readonly hessian: Float64Array;
}

export interface SumResult extends Fields {
  readonly settings: SumSettings;
}

export const METHOD_KEYS = ["kernel", "dim", "boundary", "eps", "derivatives", "method", "partitions"];

export interface CheckedMethod {
  /** It carries `dim`. */
  readonly kernel: Kernel;
  readonly dim: number;
  readonly domain: Domain | undefined;
  readonly eps: number;
  /** The kernel's, with only the fields that were asked for. */
  readonly widths: Widths;
  /** The total of those fields. */
  readonly fieldWidth: number;
  readonly method: "auto" | "fmm" | "direct";
  readonly partitions: number | undefined;
}

/** Fills in the defaults, and refuses what a sum would refuse whatever its points. */
export function checkSumOptions(options: Method): CheckedMethod {
  const { kernel: given = coulomb(), eps = 1e-6, method = "auto", partitions } = options;
  const kernel = inDimension(
    given,
    options.dim === undefined ? undefined : checkInteger("dim", options.dim, 1, 3),
  );
  const { dim, widths } = mathematicsOf(kernel);
  const { derivatives = Math.min(1, widths.fields.length - 1) } = options;
  const fields = widths.fields.slice(
    0,
    1 + checkChoice("derivatives", derivatives, [...widths.fields.keys()]),
  );
  checkEps(eps, SMALLEST_EPS);
  const domain = options.boundary === undefined ? undefined : checkBoundary(options.boundary, dim);
  // It refuses a kernel that has no cells or walls.
  if (domain) latticeOf(kernel);
  return {
    kernel,
    dim,
    domain,
    eps,
    widths: { ...widths, fields },
    fieldWidth: fields.reduce((sum, width) => sum + width),
    method: checkChoice("method", method, ["auto", "fmm", "direct"] as const),
    partitions:
      partitions === undefined ? undefined : checkInteger("partitions", partitions, 1, MOST_PARTITIONS),
  };
}

import type { Numbers } from "@farfield/core";
import { checkFinite, checkFlag, checkInteger, invalidArgument, toFloat64 } from "@farfield/core/internal";
import { compressCirculant } from "../non-standard/compress-circulant.js";
import { gridOf, KERNEL_OPTIONS, type Grid, type KernelOptions } from "../grid.js";
import { onePointRule, refinedRule, type Kernel } from "./kernel-quadrature.js";
import { fromTelescope } from "../non-standard/non-standard-form.js";
import type { Operator } from "../operator.js";
import type { PeriodicBasisOptions } from "../periodic-basis.js";
import { stencilAt, wrapStencil, type Stencil } from "./stencil.js";
import { toeplitzOperator } from "./toeplitz.js";

export interface ConvolutionOptions extends KernelOptions {
  /**
   * A function K, for ∫ K(x - y) f(y) dy. If f is periodic, K is taken on the period about 0.
   * Or a stencil, for Σ_l values[l - first] f_{i-l}, whatever the spacing.
   */
  readonly kernel: Kernel | { readonly first: number; readonly values: Numbers };
  /** K has a kink, a jump or an integrable singularity at 0. The default is whether K(0) is infinite or NaN. */
  readonly singular?: boolean;
}

export interface IntegerShiftOptions extends PeriodicBasisOptions {
  /** The delay in samples, of either sign. */
  readonly shift: number;
}

/** A period that no grid reaches. */
const NO_PERIOD = 2 ** 60;

function checkOffset(name: string, value: unknown): number {
  return checkInteger(name, value, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

function checkStencil(kernel: unknown): Stencil {
  if (typeof kernel !== "object" || kernel === null || !("first" in kernel && "values" in kernel)) {
    throw invalidArgument("kernel", kernel, "a function, or a stencil { first, values }");
  }
  const values = toFloat64("kernel.values", kernel.values);
  checkFinite("kernel.values", values);
  return { first: checkOffset("kernel.first", kernel.first), values };
}

function circulantOperator({ basis, eps }: Grid, column: Float64Array): Operator {
  return fromTelescope(basis, compressCirculant(basis, column, { eps }));
}

/** Any convolution, in non-standard form. Set-up is O(N), and storage O(log N) if the kernel is smooth away from 0. */
export function convolution(options: ConvolutionOptions): Operator {
  const grid = gridOf(options, [...KERNEL_OPTIONS, "kernel", "singular"]);
  const { basis, spacing, isPeriodic } = grid;
  const { kernel } = options;
  if (typeof kernel !== "function") {
    const stencil = checkStencil(kernel);
    if (isPeriodic) return circulantOperator(grid, wrapStencil(stencil, basis.size));
    return toeplitzOperator(grid, (l) => stencilAt(stencil, l));
  }
  const isSingular = checkFlag("singular", options.singular ?? !Number.isFinite(kernel(0)));
  const period = isPeriodic ? basis.size : NO_PERIOD;
  const t = isSingular
    ? refinedRule(kernel, spacing, period, basis.wavelet)
    : onePointRule(kernel, spacing, period);
  if (!isPeriodic) return toeplitzOperator(grid, t);
  const column = new Float64Array(basis.size).map((_, l) => t(l));
  return circulantOperator(grid, column);
}

/** The circular shift y_i = x_{i-shift}, in non-standard form with O(L log N) entries (Beylkin 1992, 6.1 and 6.2). */
export function integerShift(options: IntegerShiftOptions): Operator {
  const grid = gridOf(options, ["shift"]);
  const impulse = { first: checkOffset("shift", options.shift), values: Float64Array.of(1) };
  return circulantOperator({ ...grid, eps: 0 }, wrapStencil(impulse, grid.basis.size));
}

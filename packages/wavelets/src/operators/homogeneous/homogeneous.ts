/** The operators that commute with shifts and dilations: derivatives of any real order, and kernels that are powers. */
import { checkChoice, checkInteger, invalidArgument } from "@farfield/core/internal";
import { gamma } from "@farfield/special";
import type { Wavelet, WaveletInput } from "../../filters/wavelet.js";
import { derivativeStencil } from "./derivative-stencil.js";
import { gridOf, KERNEL_OPTIONS, type Grid, type GridOptions, type KernelOptions } from "../grid.js";
import { fromTelescope } from "../non-standard/non-standard-form.js";
import type { Operator } from "../operator.js";
import { compressHomogeneous } from "./periodize.js";
import { coefficientOf, regularize, type HomogeneousStencil } from "./regularization.js";
import { excessGain, MOST_EXCESS_GAIN } from "./roughness.js";
import { toeplitzOperator } from "../convolutions/toeplitz.js";

export interface HomogeneousOperator extends Operator {
  /** t_l, where (Tu)_i = Σ_l t_l u_{i-l} on an endless grid of the same spacing. */
  coefficient(l: number): number;
}

export interface DerivativeOptions extends GridOptions {
  /** From 0, the identity, to 2M - 1. The default is 1. */
  readonly order?: number;
}

export interface FractionalOptions extends KernelOptions {
  /**
   * From -4 to under 10, and under 2M. A negative order integrates. At a distance d from a whole order the coefficients
   * lose the digits of 1/d, and within 1e-8 the whole order's stencil is used.
   */
  readonly order: number;
}

export interface SingularOperatorOptions extends KernelOptions {
  /** The p of the kernel 1/|x|^p, from -3 to under 11, and under 2M + 1. */
  readonly power: number;
  /** An odd kernel has the factor sign(x). The default is "even". */
  readonly parity?: "even" | "odd";
}

/** Beyond these, periodic sums and the two-scale system lose too many digits to cancellation. */
const LEAST_ORDER = -4;
const ORDER_LIMIT = 10;

/** So near an integer order, the integer's stencil is as accurate as the nearly singular system's solution. */
const NEARLY_INTEGER = 1e-8;

function homogeneousOperator(grid: Grid, stencil: HomogeneousStencil): HomogeneousOperator {
  const { basis, spacing, eps, isPeriodic } = grid;
  const factor = spacing ** -stencil.order;
  if (!(factor > 1e-200 && factor < 1e200)) {
    throw invalidArgument(
      "spacing",
      spacing,
      `a number whose power ${stencil.order} is from 1e-200 to 1e200`,
    );
  }
  const t = (l: number): number => factor * coefficientOf(stencil, l);
  const operator = isPeriodic
    ? fromTelescope(basis, compressHomogeneous(basis, stencil, eps, factor))
    : toeplitzOperator(grid, t);
  return { ...operator, coefficient: (l) => t(checkInteger("l", l, -Number.MAX_SAFE_INTEGER)) };
}

/** The order α of an operator, where the argument is α + `offset`. */
function checkOrder(name: string, value: unknown, offset: number, wavelet: Wavelet): number {
  const representable = 2 * wavelet.vanishingMoments;
  const [least, limit] = [LEAST_ORDER + offset, Math.min(representable, ORDER_LIMIT) + offset];
  if (typeof value === "number" && value >= least && value < limit) return value - offset;
  const cause = representable < ORDER_LIMIT ? `, which ${wavelet.name} can represent` : "";
  throw invalidArgument(name, value, `a number from ${least} to under ${limit}${cause}`);
}

/** Refuses an order at which the wavelet is too rough. The argument `name`, which set it, was `value`. */
function checkSmoothEnough(
  name: string,
  value: number,
  wavelet: Wavelet,
  stencil: HomogeneousStencil,
): HomogeneousStencil {
  const excess = stencil.order > 0 ? excessGain(wavelet, stencil) : 1;
  if (excess <= MOST_EXCESS_GAIN) return stencil;
  const cause = `${wavelet.name} is too rough there, and would make some waves ${excess.toFixed(1)} times too large`;
  throw invalidArgument(name, value, `another ${name} or a wavelet with more vanishing moments: ${cause}`);
}

function integerOrder(wavelet: WaveletInput, order: number): HomogeneousStencil {
  return { order, near: derivativeStencil(wavelet, order), tails: [] };
}

/** dⁿ/dxⁿ of periodic functions, in non-standard form with O(L log N) entries. Only rounding errors are dropped. */
export function derivative(options: DerivativeOptions): HomogeneousOperator {
  const grid = gridOf(options, ["spacing", "order"]);
  return homogeneousOperator({ ...grid, eps: 0 }, integerOrder(options.wavelet, options.order ?? 1));
}

/**
 * ∫ (x - y)₊^(-α-1) f(y) dy / Γ(-α), whose symbol is (iξ)^α (Beylkin 1992, 5.20). It is Weyl's derivative or integral
 * for periodic functions, where it ignores the mean, and that of Riemann and Liouville with a zero boundary.
 */
export function fractionalDerivative(options: FractionalOptions): HomogeneousOperator {
  const grid = gridOf(options, [...KERNEL_OPTIONS, "order"]);
  const { wavelet } = grid.basis;
  const order = checkOrder("order", options.order, 0, wavelet);
  const nearest = Math.abs(Math.round(order));
  if (Math.abs(order - nearest) < NEARLY_INTEGER) {
    return homogeneousOperator(grid, integerOrder(options.wavelet, nearest));
  }
  const stencil = regularize(wavelet, order, 1 / gamma(-order), 0);
  return homogeneousOperator(grid, checkSmoothEnough("order", order, wavelet, stencil));
}

/**
 * p.v. ∫ f(y) / (π (x - y)) dy, which turns cos into sin. Beylkin (1992, 5.12) has the opposite sign. A tight `eps` is
 * cheaper with more moments: at 1e-10 a level keeps 1,923 diagonals with db4, 343 with db6, 167 with db8 and 102 with db12.
 */
export function hilbertTransform(options: KernelOptions): HomogeneousOperator {
  const grid = gridOf(options, KERNEL_OPTIONS);
  return homogeneousOperator(grid, regularize(grid.basis.wavelet, 0, 1 / Math.PI, -1 / Math.PI));
}

/**
 * Hadamard's finite part of ∫ f(y) / |x - y|^p dy, or of that with sign(x - y) (Cramer 1996, chapter 5). An even kernel
 * with p = 1, 3, … has none that is the same on all scales, nor has an odd one with p = 2, 4, …
 */
export function singularOperator(options: SingularOperatorOptions): HomogeneousOperator {
  const grid = gridOf(options, [...KERNEL_OPTIONS, "power", "parity"]);
  const { wavelet } = grid.basis;
  const order = checkOrder("power", options.power, 1, wavelet);
  const isEven = checkChoice("parity", options.parity ?? "even", ["even", "odd"]) === "even";
  const stencil = regularize(wavelet, order, 1, isEven ? 1 : -1);
  return homogeneousOperator(grid, checkSmoothEnough("power", options.power, wavelet, stencil));
}

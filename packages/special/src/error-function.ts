import { invalidArgument } from "@farfield/core/internal";
import * as dd from "./precision/double-double.js";
import { timesExp } from "./precision/elementary.js";

/** The step of the trapezoidal rule below, whose error is exp(-π²/h²) = 7e-18. */
const STEP = 0.5;
const gaussians = Float64Array.from({ length: 13 }, (_, n) => Math.exp(-((n * STEP) ** 2)));

/** Below this erf is found first, and above it erfc, so that neither subtraction from 1 cancels. */
const CROSSOVER = 0.5;

function erfBySeries(x: number): number {
  let sum = 0;
  for (let n = 13; n >= 0; n--) sum = 1 / (2 * n + 1) - (sum * x * x) / (n + 1);
  return (2 / Math.sqrt(Math.PI)) * x * sum;
}

/**
 * The trapezoidal rule on erfc x = (x/π) exp(-x²) ∫ exp(-t²) / (t² + x²) dt, corrected for the poles at ±ix
 * (Chiarella and Reichel 1968).
 */
function erfcByIntegral(x: number): number {
  if (x > 28) return 0;
  let sum = 0;
  for (let n = gaussians.length - 1; n > 0; n--) sum += gaussians[n] / ((n * STEP) ** 2 + x * x);
  const rule = timesExp(((STEP * x) / Math.PI) * (1 / (x * x) + 2 * sum), dd.product(-x, x));
  return x < Math.PI / STEP ? rule - 2 / Math.expm1((2 * Math.PI * x) / STEP) : rule;
}

function checkArgument(x: number): void {
  if (typeof x !== "number" || Number.isNaN(x)) throw invalidArgument("x", x, "a number");
}

/** The error function, (2/√π) times the integral of exp(-t²) from 0 to x. */
export function erf(x: number): number {
  checkArgument(x);
  return Math.abs(x) < CROSSOVER ? erfBySeries(x) : Math.sign(x) * (1 - erfcByIntegral(Math.abs(x)));
}

/** 1 - erf x, to full relative accuracy until it underflows near x = 27. */
export function erfc(x: number): number {
  checkArgument(x);
  if (Math.abs(x) < CROSSOVER) return 1 - erfBySeries(x);
  return x > 0 ? erfcByIntegral(x) : 2 - erfcByIntegral(-x);
}

/** Checks of the functions that callers give, and of each value that they return. */
import type { Numbers } from "@farfield/core";
import { checkFinite, checkFunction, invalidArgument, toFloat64 } from "@farfield/core/internal";

/** For the row at x, the places t where the kernel is singular, jumps or has a narrow peak. */
export type Singularities = (x: number) => Numbers;

export function finiteFunction(name: string, f: (x: number) => number): (x: number) => number {
  checkFunction(name, f);
  return (x) => {
    const value = f(x);
    if (!Number.isFinite(value)) throw invalidArgument(`${name}(${x})`, value, "a finite number");
    return value;
  };
}

export function finiteKernel(
  name: string,
  kernel: (x: number, t: number) => number,
): (x: number, t: number) => number {
  checkFunction(name, kernel);
  return (x, t) => {
    const value = kernel(x, t);
    if (!Number.isFinite(value)) throw invalidArgument(`${name}(${x}, ${t})`, value, "a finite number");
    return value;
  };
}

/** The same places, ascending. */
export function sortedSingularities(singularities: Singularities): (x: number) => Float64Array {
  checkFunction("singularities", singularities);
  return (x) => {
    const places = toFloat64("the result of singularities", singularities(x));
    if (!places.every(Number.isFinite)) checkFinite(`singularities(${x})`, places);
    return places.length > 1 ? places.slice().sort() : places;
  };
}

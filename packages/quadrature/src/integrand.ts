import { FarfieldError } from "@farfield/core";
import { checkFunction, invalidArgument } from "@farfield/core/internal";

export type Integrand = (x: number) => number;

/** A caller's function, made to throw where it has no finite value. `advice` says what to do about an infinite one. */
export function guarded(name: string, f: Integrand, advice: string): Integrand {
  checkFunction(name, f);
  return (x) => {
    const value = f(x);
    if (Number.isFinite(value)) return value;
    if (value !== Infinity && value !== -Infinity) throw invalidArgument(`${name}(${x})`, value, "a number");
    throw new FarfieldError(
      "NOT_CONVERGED",
      `${name}(${x}) is ${value}; expected a finite number: ${advice}`,
    );
  };
}

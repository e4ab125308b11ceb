import { FarfieldError } from "@farfield/core";
import { invalidArgument, rowsOf, toFloat64, type RowSource } from "@farfield/core/internal";
import type { CheckedMethod, ManyStrengths, Strengths } from "./options.js";
import type { Evaluation } from "./problem.js";

interface Named {
  readonly name: string;
  readonly rows: RowSource;
}

/** One vector of strengths. */
export interface Vector {
  readonly charges?: Named;
  readonly dipoles?: Named;
}

const isMany = (values: unknown): values is readonly unknown[] =>
  Array.isArray(values) && typeof values[0] === "object";

export function checkKinds(
  given: { charges?: unknown; dipoles?: unknown },
  { kernel, widths }: CheckedMethod,
): void {
  if (given.dipoles !== undefined && widths.dipole === 0) {
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `the kernel ${kernel.name} has no dipoles; expected charges alone`,
    );
  }
  if (given.charges === undefined && given.dipoles === undefined) {
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      "neither charges nor dipoles were given; expected one or both",
    );
  }
}

/** The caller's vectors with their lengths checked, and whether they came as a list. */
export function checkStrengths(
  given: Strengths | ManyStrengths,
  problem: CheckedMethod & { readonly sources: Pick<RowSource, "count"> },
): { vectors: Vector[]; isList: boolean } {
  checkKinds(given, problem);
  const { widths } = problem;
  const { count } = problem.sources;
  const isList = isMany(given.charges) || isMany(given.dipoles);
  function check(key: "charges" | "dipoles", width: number): Named[] {
    const values: unknown = given[key];
    if (values === undefined) return [];
    if (isList && !isMany(values))
      throw invalidArgument(key, values, "a list of vectors, like the other strengths");
    return (isMany(values) ? values : [values]).map((vector, v) => {
      const name = isList ? `${key}[${v}]` : key;
      const numbers = toFloat64(name, vector);
      if (numbers.length === count * width) return { name, rows: rowsOf(numbers, width) };
      throw invalidArgument(
        `the length of ${name}`,
        numbers.length,
        `${count * width}, for ${count} sources`,
      );
    });
  }
  const [charges, dipoles] = [check("charges", widths.charge), check("dipoles", widths.dipole)];
  if (charges.length > 0 && dipoles.length > 0 && charges.length !== dipoles.length) {
    throw invalidArgument(
      "the number of vectors of dipoles",
      dipoles.length,
      `${charges.length}, as of charges`,
    );
  }
  const length = Math.max(charges.length, dipoles.length);
  return {
    vectors: Array.from({ length }, (_, v) => ({ charges: charges[v], dipoles: dipoles[v] })),
    isList,
  };
}

/** Lays the vectors out side by side in each point's row. */
export function layOut(
  vectors: readonly Vector[],
  { widths, fieldWidth }: CheckedMethod,
): Pick<Evaluation, "shape" | "strengths"> {
  const strengthWidth = widths.charge + (vectors[0].dipoles ? widths.dipole : 0);
  const strengths = vectors.flatMap(({ charges, dipoles }, v) => [
    ...(charges ? [{ ...charges, column: v * strengthWidth, width: widths.charge }] : []),
    ...(dipoles ? [{ ...dipoles, column: v * strengthWidth + widths.charge, width: widths.dipole }] : []),
  ]);
  return { shape: { vectors: vectors.length, strengthWidth, fieldWidth }, strengths };
}

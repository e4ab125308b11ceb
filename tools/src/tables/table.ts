import { FixedPoint } from "@farfield/special/internal";

/** The arithmetic of the generators, with bits to spare for their ill-conditioned systems and cancelling series. */
export const fixed = new FixedPoint(640);

/** A generated source file. */
export interface Table {
  /** Relative to the repository. */
  readonly path: string;
  readonly source: () => string;
}

export function constant(comment: string, name: string, values: readonly number[]): string {
  return `/** ${comment} */\nexport const ${name}: readonly number[] = [${values.join()}];\n`;
}

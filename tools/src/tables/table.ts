/** A generated source file. */
export interface Table {
  /** Relative to the repository. */
  readonly path: string;
  readonly source: () => string;
}

export function constant(comment: string, name: string, values: readonly number[]): string {
  return `/** ${comment} */\nexport const ${name}: readonly number[] = [${values.join()}];\n`;
}

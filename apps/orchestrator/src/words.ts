// Numbers as summaries, messages and pictures put them.
export { counted } from "@farfield/formats/text";

export const AXES: readonly string[] = ["x", "y", "z"];

/** To that many significant digits. It prints with no trailing zeros. */
export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** As in "1.25 GB". */
export function describeBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = units.findLastIndex((_, k) => k === 0 || bytes >= 1000 ** k);
  return `${rounded(bytes / 1000 ** power, 3)} ${units[power]}`;
}

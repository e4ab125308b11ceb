import type { TypedArray, TypedArrayType } from "../jobs/task.js";

export function totalLength(parts: readonly ArrayLike<number>[]): number {
  return parts.reduce((length, part) => length + part.length, 0);
}

/** Copies the parts, one after another, to the start of `whole`. */
export function joinInto<T extends TypedArray>(whole: T, parts: readonly ArrayLike<number>[]): T {
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}

/** The parts, of which there is at least one, in a new array of their type. */
export function join<T extends TypedArray>(parts: readonly T[]): T {
  const type = parts[0].constructor as TypedArrayType<T>;
  return joinInto(new type(totalLength(parts)), parts);
}

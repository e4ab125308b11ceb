// The inputs and outputs of tasks: typed arrays and primitives, nested in plain arrays and records.
import { isExcerpt, type TypedArray } from "@farfield/core/internal";

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value);
}

/**
 * Rebuilds nested arrays and records. `replace` sees each part before its own parts, and either returns
 * what takes its place or `undefined` to go on into it.
 */
export function mapParts(value: unknown, replace: (part: unknown) => unknown): unknown {
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (typeof value !== "object" || value === null || isTypedArray(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapParts(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, mapParts(field, replace)]));
}

/** The bytes in a value's typed arrays. An excerpt's array counts as another value's. */
export function sizeOf(value: unknown): number {
  if (isTypedArray(value)) return value.byteLength;
  if (typeof value !== "object" || value === null || isExcerpt(value)) return 0;
  return Object.values(value).reduce((bytes: number, part) => bytes + sizeOf(part), 0);
}

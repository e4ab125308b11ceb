import { readFileSync } from "node:fs";

/** High-precision values, made by fixtures/make.py. */
export const reference = JSON.parse(readFileSync(new URL("fixtures/values.json", import.meta.url), "utf8"));

/** The error over a scale. Values out of range must overflow or underflow too. */
export function relativeError(found, exact, scale = Math.abs(exact)) {
  return found === exact ? 0 : Math.abs(found - exact) / Math.max(scale, 1e-300);
}

/** The rows whose error is not below the bound, each with its error, so that a failure names them all. */
export function misses(rows, bound, errorOf) {
  return rows.map((row) => [errorOf(row), ...row.slice(0, 3)]).filter(([error]) => !(error <= bound));
}

export const distance = ({ re, im }, [exactRe, exactIm]) => Math.hypot(re - exactRe, im - exactIm);

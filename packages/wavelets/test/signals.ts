import { seededRandom } from "@farfield/core/internal";

export const MODES = [
  "zero",
  "constant",
  "symmetric",
  "periodic",
  "smooth",
  "periodization",
  "reflect",
  "antisymmetric",
  "antireflect",
];

export function uniform(length, seed = 1) {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => 2 * random() - 1);
}

export function normal(length, seed = 1) {
  const random = seededRandom(seed);
  return new Float64Array(length).map(
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
}

export function dot(a, b) {
  return a.reduce((sum, x, i) => sum + x * b[i], 0);
}

/** The largest difference; infinite if the lengths differ. */
export function distance(found, exact) {
  let most = found.length === exact.length ? 0 : Infinity;
  for (let i = 0; i < exact.length; i++) most = Math.max(most, Math.abs(found[i] - exact[i]));
  return most;
}

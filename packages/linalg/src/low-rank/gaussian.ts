import type { Random } from "@farfield/core/internal";

/** Fills the array with standard normal numbers (Box and Muller 1958). */
export function fillGaussian(array: Float64Array, random: Random): Float64Array {
  for (let i = 0; i < array.length; i += 2) {
    const radius = Math.sqrt(-2 * Math.log(1 - random()));
    const angle = 2 * Math.PI * random();
    array[i] = radius * Math.cos(angle);
    if (i + 1 < array.length) array[i + 1] = radius * Math.sin(angle);
  }
  return array;
}

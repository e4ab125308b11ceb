/**
 * Where a plane-wave rule must hold, and how its error is measured. Lengths are in box sides, and the region
 * 1 <= z <= 4, |x|, |y| <= 4 is that of Cheng, Greengard and Rokhlin (1999), eq. 25.
 */
export const halfWidth = 4;

/** Past this in both |x| and |y| lies a corner, which only the far corners of two far boxes reach. */
export const cornerStart = 3.5;

/** The planes on which errors are sampled. They crowd at z = 1, where the short waves have not yet decayed. */
export const heights: readonly number[] = [
  1, 1.03, 1.07, 1.12, 1.2, 1.3, 1.4, 1.5, 1.8, 2.15, 2.5, 2.9, 3.4, 4,
];

/** The weight of an error at height z. It is lower where pairs of points are rare. */
export function importance(z: number, inCorner: boolean): number {
  return Math.min(1, 0.2 + 1.6 * (z - 1)) / (inCorner ? 5 : 1);
}

/** A gradient's relative error counts for this much of a potential's. */
export const gradientShare = 1 / 4;

/** Large arrays, on huge pages where the system has them. Mapping fresh memory costs more than a short filter does. */
import { adviseHugePages } from "@farfield/simd";

/** A huge page, less the 16 bytes by which the C library's large blocks follow a page boundary. */
const MARGIN = 2 ** 18 - 2;

export function allocate(length: number): Float64Array {
  return adviseHugePages(new Float64Array(length));
}

/**
 * A large array as a view with a huge page to spare at each end, so that none of it lies on small pages, which take
 * several times as long to map. Margins that are never touched take no memory.
 */
export function allocateWithMargins(length: number): Float64Array {
  if (length < 4 * MARGIN) return allocate(length);
  return allocate(length + 2 * MARGIN).subarray(MARGIN, MARGIN + length);
}

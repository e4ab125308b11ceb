import { denseLoops, type Dense, type ProductOptions } from "@farfield/simd";

/** C = beta C + alpha left(A) right(B), in 2mnk flops, or half of them for a lower triangle. C overlaps neither. */
export function product(c: Dense, a: Dense, b: Dense, options: ProductOptions = {}): void {
  denseLoops().product(c, a, b, options);
}

import { MAX_RADIX } from "@farfield/simd";

/** The least length of at least n with no prime factor above 5. */
export function smoothLength(n: number): number {
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let length = odd;
      while (length < n) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** Whether butterflies alone can transform this length. */
export function hasSmallFactors(n: number): boolean {
  for (let factor = 2; factor <= MAX_RADIX && n > 1; factor++) {
    while (n % factor === 0) n /= factor;
  }
  return n === 1;
}

/** The largest divisor of n that is at most its square root. */
export function middleDivisor(n: number): number {
  let divisor = Math.floor(Math.sqrt(n));
  while (n % divisor !== 0) divisor--;
  return divisor;
}

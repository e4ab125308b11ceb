/** One complex number. Arrays of them interleave the two parts. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function times(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a / b, with no squares that could leave the range of doubles. */
export function divide(a: Complex, b: Complex): Complex {
  const size = Math.max(Math.abs(b.re), Math.abs(b.im));
  const re = b.re / size;
  const im = b.im / size;
  const square = re * re + im * im;
  return { re: (a.re * re + a.im * im) / square / size, im: (a.im * re - a.re * im) / square / size };
}

export function abs({ re, im }: Complex): number {
  return re === 0 || im === 0 ? Math.abs(re + im) : Math.hypot(re, im);
}

/** The principal root of a number that is not zero. The negative axis belongs to the upper side. */
export function sqrt(z: Complex): Complex {
  const size = abs(z);
  const larger = Math.sqrt(size) * Math.sqrt((1 + Math.abs(z.re) / size) / 2);
  const smaller = Math.abs(z.im) / (2 * larger);
  const sign = z.im < 0 ? -1 : 1;
  return z.re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}

/** exp(i angle). */
export function cis(angle: number): Complex {
  return { re: Math.cos(angle), im: Math.sin(angle) };
}

/** exp(iπ x), exact at multiples of one half, and as accurate for large x as for small. */
export function cisPi(x: number): Complex {
  const quarters = Math.round(2 * x);
  const { re, im } = cis(Math.PI * (x - quarters / 2));
  const quadrant = quarters & 3;
  if (quadrant === 0) return { re, im };
  if (quadrant === 1) return { re: -im, im: re };
  return quadrant === 2 ? { re: -re, im: -im } : { re: im, im: -re };
}

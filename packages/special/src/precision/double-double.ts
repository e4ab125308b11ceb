// Arithmetic to about 32 digits on unevaluated sums of two doubles (Dekker 1971). Factors must be below 1e300.

/** The number hi + lo, where lo is at most half a unit in the last place of hi. */
export interface DoubleDouble {
  readonly hi: number;
  readonly lo: number;
}

const SPLITTER = 2 ** 27 + 1;

export function from(x: number): DoubleDouble {
  return { hi: x, lo: 0 };
}

/** a b - product exactly, where `product` is a b rounded. JavaScript has no fused multiply-add to give it. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** a + b, exactly. */
export function sum(a: number, b: number): DoubleDouble {
  const hi = a + b;
  const fromB = hi - a;
  return { hi, lo: a - (hi - fromB) + (b - fromB) };
}

/** a b, exactly. */
export function product(a: number, b: number): DoubleDouble {
  const hi = a * b;
  return { hi, lo: productError(a, b, hi) };
}

export function negate(a: DoubleDouble): DoubleDouble {
  return { hi: -a.hi, lo: -a.lo };
}

export function plus(a: DoubleDouble, b: number): DoubleDouble {
  const { hi, lo } = sum(a.hi, b);
  return sum(hi, lo + a.lo);
}

export function add(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const { hi, lo } = sum(a.hi, b.hi);
  return sum(hi, lo + (a.lo + b.lo));
}

export function subtract(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const { hi, lo } = sum(a.hi, -b.hi);
  return sum(hi, lo + (a.lo - b.lo));
}

export function times(a: DoubleDouble, b: number): DoubleDouble {
  const hi = a.hi * b;
  return sum(hi, productError(a.hi, b, hi) + a.lo * b);
}

export function multiply(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const hi = a.hi * b.hi;
  return sum(hi, productError(a.hi, b.hi, hi) + (a.hi * b.lo + a.lo * b.hi));
}

export function divide(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const quotient = a.hi / b.hi;
  const back = quotient * b.hi;
  const rest = a.hi - back - productError(quotient, b.hi, back) + (a.lo - quotient * b.lo);
  return sum(quotient, rest / b.hi);
}

export function sqrt(a: DoubleDouble): DoubleDouble {
  const root = Math.sqrt(a.hi);
  const square = root * root;
  const rest = a.hi - square - productError(root, root, square) + a.lo;
  return sum(root, root === 0 ? 0 : rest / (2 * root));
}

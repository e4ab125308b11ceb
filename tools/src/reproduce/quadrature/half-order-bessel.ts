import { FixedPoint } from "@farfield/special/internal";

const fixed = new FixedPoint(128);

/** `count` terms of f_(k+1) = (2 ν_k / x) f_k - f_(k-1), where ν_1 = `order` and each order is `step` past the last. */
function recur(start: readonly number[], order: number, step: 1 | -1, count: number, x: number): number[] {
  const reciprocal = fixed.divide(fixed.one, fixed.from(x));
  const terms = start.map((value) => fixed.from(value));
  for (let k = 1; terms.length < count; k++) {
    terms.push(fixed.multiply(BigInt(2 * (order + step * (k - 1))) * reciprocal, terms[k]) - terms[k - 1]);
  }
  return terms.map((term) => fixed.toNumber(term));
}

/**
 * J and Y at the orders 1/2, 3/2, …, from their closed forms at ±1/2 and the recurrence in extended precision: upward
 * for Y, and downward for J by Miller's method. It shares no formula with the library's own start values.
 */
export function halfOrderBessel(count: number, x: number): { j: number[]; y: number[] } {
  const amplitude = Math.sqrt(2 / (Math.PI * x));
  const [sine, cosine] = [amplitude * Math.sin(x), amplitude * Math.cos(x)];
  const y = recur([sine, -cosine], 0.5, 1, count + 1, x).slice(1);
  const top = count + Math.ceil(10 * Math.cbrt(x));
  const [below, ...multiples] = recur([0, 1], top + 0.5, -1, top + 3, x).reverse();
  const scale = Math.abs(sine) > Math.abs(cosine) ? sine / multiples[0] : cosine / below;
  return { j: multiples.slice(0, count).map((multiple) => scale * multiple), y };
}

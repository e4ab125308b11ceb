/** to_i ← to_i · factors_i. */
export function multiplyBy(to: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < to.length; i++) to[i] *= factors[i];
  return to;
}

/** to ← factor · to. */
export function scaleBy(to: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < to.length; i++) to[i] *= factor;
  return to;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Remembers the last few results of a pure function of numbers. They are shared, so no one may modify them. */
export function memoize<Arguments extends readonly (number | boolean)[], Result>(
  capacity: number,
  compute: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  const results = new Map<string, Result>();
  return (...args) => {
    const key = args.join();
    const result = results.get(key) ?? compute(...args);
    results.delete(key);
    results.set(key, result);
    if (results.size > capacity) results.delete(results.keys().next().value as string);
    return result;
  };
}

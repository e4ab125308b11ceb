export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** `steps` whole numbers from `first` to `last`, in a constant ratio. */
export function geometricSizes(first: number, last: number, steps: number): number[] {
  return Array.from({ length: steps }, (_, i) => Math.round(first * (last / first) ** (i / (steps - 1))));
}

/**
 * Runs the contenders in turn, `repeats` times over, so that a change in the machine's speed meets them all.
 * Returns each one's run of median time, the faster of two if the count is even.
 */
export async function alternate<Run extends { readonly seconds: number }>(
  contenders: readonly (() => Run | Promise<Run>)[],
  repeats: number,
): Promise<Run[]> {
  const runs = contenders.map((): Run[] => []);
  for (let round = 0; round < repeats; round++) {
    for (const [i, contender] of contenders.entries()) runs[i].push(await contender());
  }
  return runs.map((own) => own.toSorted((a, b) => a.seconds - b.seconds)[(repeats - 1) >> 1]);
}

export function timed<Result>(work: () => Result): { seconds: number; result: Result } {
  const start = performance.now();
  const result = work();
  return { seconds: (performance.now() - start) / 1000, result };
}

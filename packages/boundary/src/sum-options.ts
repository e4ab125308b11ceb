// What the solvers must know of the options that they pass on to their sums.
import { checkInteger } from "@farfield/core/internal";

/** The least `eps` that a sum accepts. */
export const FINEST_SUM = 1e-12;

/** Refuses a bad value now, where a sum would do so only after the set-up. */
export function checkPartitions(partitions: unknown): number | undefined {
  return partitions === undefined ? undefined : checkInteger("partitions", partitions, 1);
}
